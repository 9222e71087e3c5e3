//! Where a delay line is read.

use super::interpolation::TAPS;
use super::step::STEP;

/// The shortest delay at which the coming step can be read, between samples too.
pub const NEAREST_SAMPLES: i32 = (STEP + TAPS) as i32;

/// A delay over one step: `whole` samples, plus an offset that moves from `from` to `to`.
///
/// The offset stands apart because a float has few fractional digits left at thousands of samples.
#[derive(Clone, Copy)]
pub struct Tap {
    pub whole: i32,
    pub from: f32,
    pub to: f32,
}

impl Tap {
    #[inline(always)]
    pub fn is_fixed(&self) -> bool {
        self.from == 0.0 && self.to == 0.0
    }

    /// How many samples can be read before one depends on the step now being written.
    #[inline(always)]
    pub fn reach_samples(&self) -> i32 {
        if self.is_fixed() {
            self.whole
        } else {
            self.whole + self.from.min(self.to) as i32 - 2 - TAPS as i32 / 2
        }
    }

    /// The run of samples around the whole step's reads. They may stray a little past the two in
    /// the middle, where the interpolation is still good.
    #[inline(always)]
    pub fn run(&self) -> Run {
        self.run_around(0.5 * (self.from + self.to), 0)
    }

    /// The run that starts `at` samples into the step, with `offset` between its middle samples.
    #[inline(always)]
    pub fn run_around(&self, offset: f32, at: usize) -> Run {
        // Adding this leaves no fractional digits, and the whole number in the lowest bits. Unlike
        // `ceil` and a cast, that is quick on every vector unit.
        const SHIFT: f32 = 1.5 * (1 << 23) as f32;
        let shifted = offset + 0.5 + SHIFT;
        let above = shifted.to_bits() as i32 - SHIFT.to_bits() as i32;
        let slope = (self.from - self.to) / STEP as f32;
        Run {
            back_samples: self.whole + above + TAPS as i32 / 2 - 1 - at as i32,
            fraction: shifted - SHIFT - self.from + slope * at as f32,
            slope,
        }
    }
}

/// Reads whose neighbours lie in a row, so that they need no gather.
#[derive(Clone, Copy)]
pub struct Run {
    /// How far before the head the first neighbour lies.
    pub back_samples: i32,
    /// Where the first read falls between its two nearest neighbours.
    pub fraction: f32,
    /// How the fraction grows from one read to the next.
    pub slope: f32,
}
