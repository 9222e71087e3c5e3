//! The lengths of a group of lines, which glide when Delay or Attack moves.
//!
//! A glide bends the pitch of the tail as tape does. Crossfading between two lengths would keep
//! the pitch, but lose energy on every trip and so wipe the tail.

use std::ops::Range;

use fearless_simd::Simd;

use super::past::Past;
use super::step::{FLOOR, STEP, Step};
use super::tap::Tap;
use crate::reverb::tuning::{LOWEST_RATE_HZ, rate_scale, whole_samples};

/// The time constant of each of two lags in series. With one, the pitch would jump.
const LAG_SECONDS: f32 = 0.05;
const ARRIVED_SAMPLES: f32 = 1e-3;

pub struct Lengths<const LINES: usize> {
    unscaled_samples: [f32; LINES],
    shortest_samples: i32,
    target_samples: [i32; LINES],
    /// The shortest and the longest target.
    range_samples: [usize; 2],
    /// How far each lag is from the target, so that a glide ends at exactly zero.
    lags: [[f32; LINES]; 2],
    previous_lag: [f32; LINES],
    retention: f32,
    gliding: bool,
}

impl<const LINES: usize> Lengths<LINES> {
    pub fn new(tuned_samples: [f32; LINES], shortest_samples: i32, sample_rate_hz: f32) -> Self {
        let scale = rate_scale(sample_rate_hz);
        Self {
            unscaled_samples: tuned_samples.map(|samples| samples * scale),
            shortest_samples,
            target_samples: [0; LINES],
            range_samples: [0; 2],
            lags: [[0.0; LINES]; 2],
            previous_lag: [0.0; LINES],
            retention: (-(STEP as f32) / (LAG_SECONDS * sample_rate_hz.max(LOWEST_RATE_HZ))).exp(),
            gliding: false,
        }
    }

    /// The most that any length can be.
    pub fn longest_samples(&self) -> f32 {
        let longest_delay = crate::settings::limits::DELAY.end();
        (self.unscaled_samples.into_iter().fold(0.0, f32::max) * longest_delay)
            .max(self.shortest_samples as f32)
            + 1.0
    }

    /// Heads for each line's tuned length times its scale.
    #[inline(always)]
    pub fn aim(&mut self, scale: impl Fn(usize) -> f32) {
        let targets: [i32; LINES] = std::array::from_fn(|line| {
            whole_samples(self.unscaled_samples[line], scale(line)).max(self.shortest_samples)
        });
        if targets == self.target_samples {
            return;
        }
        for lag in &mut self.lags {
            for line in 0..LINES {
                lag[line] -= (targets[line] - self.target_samples[line]) as f32;
            }
        }
        self.target_samples = targets;
        let ends = [targets.iter().min(), targets.iter().max()];
        self.range_samples = ends.map(|end| end.map_or(0, |&samples| samples as usize));
        self.gliding = true;
    }

    /// Jumps to the target.
    pub fn finish(&mut self) {
        self.lags = [[0.0; LINES]; 2];
        self.previous_lag = [0.0; LINES];
        self.gliding = false;
    }

    /// Moves on by one step, and says whether any length is off its target during it.
    #[inline(always)]
    pub fn advance(&mut self) -> bool {
        if self.gliding {
            let [first, second] = &mut self.lags;
            self.previous_lag = *second;
            let mut far = false;
            for (first, second) in first.iter_mut().zip(second) {
                // Held off zero, or a line that has arrived would sink into denormals.
                *first = *first * self.retention + 1e-9;
                *second = *first + (*second - *first) * self.retention;
                far |= first.abs().max(second.abs()) > ARRIVED_SAMPLES;
            }
            if !far {
                self.finish();
            }
        }
        self.gliding
    }

    /// The shortest and the longest length, unless they glide.
    #[inline(always)]
    pub fn still_range_samples(&self) -> Option<[usize; 2]> {
        (!self.gliding).then_some(self.range_samples)
    }

    /// Where each length's coming step starts once it has arrived. Worked out together, they are
    /// vector code.
    #[inline(always)]
    pub fn starts(&self, lines: &Past, line_of: impl Fn(usize) -> usize) -> [u32; LINES] {
        let mut starts = [0; LINES];
        for (length, start) in starts.iter_mut().enumerate() {
            *start = lines.start(line_of(length), self.target_samples[length]);
        }
        starts
    }

    /// The coming step of a sum of taps for each of `groups`, with a line and a gain for each length.
    #[inline(always)]
    pub fn mix<S: Simd, const SUMS: usize>(
        &self,
        simd: S,
        lines: &Past,
        (line_of, gains): (&[u8; LINES], &[f32; LINES]),
        groups: [Range<usize>; SUMS],
    ) -> [Step; SUMS] {
        let mut sums = [Step([FLOOR; STEP]); SUMS];
        let starts = self.starts(lines, |length| line_of[length].into());
        for (sum, group) in sums.iter_mut().zip(groups) {
            if self.gliding {
                for length in group {
                    let tap = lines.read(simd, line_of[length].into(), self.tap(length));
                    sum.add(simd, &tap, gains[length]);
                }
            } else {
                // A sum of its own can stay in registers.
                let mut own = *sum;
                for (&start, &gain) in starts[group.clone()].iter().zip(&gains[group]) {
                    own.add(simd, &lines.step_from(start), gain);
                }
                *sum = own;
            }
        }
        sums
    }

    #[inline(always)]
    pub fn tap(&self, line: usize) -> Tap {
        Tap {
            whole: self.target_samples[line],
            from: self.previous_lag[line],
            to: self.lags[1][line],
        }
    }
}
