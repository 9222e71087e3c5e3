//! A delay line that is written and read a step at a time.

use fearless_simd::prelude::*;

use super::interpolation::{self, TAPS};
use super::step::{STEP, Step, vectors};

/// The start of the ring is repeated after its end, so that no read has to wrap.
const MIRRORED_STEPS: usize = 2;
const WIDEST_VECTOR: usize = 16;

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
    pub fn fixed(whole: i32) -> Self {
        Self {
            whole,
            from: 0.0,
            to: 0.0,
        }
    }

    #[inline(always)]
    fn is_fixed(&self) -> bool {
        self.from == 0.0 && self.to == 0.0
    }

    /// How many samples can be read before one depends on the step now being written.
    #[inline(always)]
    pub fn reach_samples(&self) -> i32 {
        if self.is_fixed() {
            self.whole
        } else {
            self.whole + self.from.min(self.to) as i32 - 1 - TAPS as i32 / 2
        }
    }
}

pub struct Line {
    steps: Box<[Step]>,
    /// The step now being written, from whose start delays are counted.
    head: usize,
}

impl Line {
    pub fn new(longest_delay_samples: f32) -> Self {
        let ring_steps = (longest_delay_samples as usize + TAPS).div_ceil(STEP) + 2;
        let mut line = Self {
            steps: vec![Step::ZERO; ring_steps + MIRRORED_STEPS].into(),
            head: 0,
        };
        // Touching every page now saves the audio thread the page faults.
        std::hint::black_box(&mut line).clear();
        line
    }

    pub fn clear(&mut self) {
        self.steps.fill(Step::ZERO);
    }

    #[inline(always)]
    fn ring_steps(&self) -> usize {
        self.steps.len() - MIRRORED_STEPS
    }

    #[inline(always)]
    pub fn write(&mut self, step: &Step) {
        self.steps[self.head] = *step;
        if self.head < MIRRORED_STEPS {
            self.steps[self.ring_steps() + self.head] = *step;
        }
    }

    #[inline(always)]
    pub fn advance(&mut self) {
        self.head += 1;
        if self.head == self.ring_steps() {
            self.head = 0;
        }
    }

    /// `LENGTH` samples in a row, starting `back` samples before the head.
    #[inline(always)]
    fn window<const LENGTH: usize>(&self, back: i32) -> &[f32] {
        let ring_samples = (self.ring_steps() * STEP) as isize;
        let start = (self.head * STEP) as isize - back as isize;
        let start = if start < 0 {
            start + ring_samples
        } else {
            start
        } as usize;
        &bytemuck::cast_slice(&self.steps)[start..][..LENGTH]
    }

    #[inline(always)]
    pub fn read_fixed(&self, delay_samples: i32) -> Step {
        let mut output = Step::ZERO;
        output.0.copy_from_slice(self.window::<STEP>(delay_samples));
        output
    }

    #[inline(always)]
    pub fn read<S: Simd>(&self, simd: S, tap: Tap) -> Step {
        if tap.is_fixed() {
            return self.read_fixed(tap.whole);
        }
        let above = tap.from.ceil();
        if tap.to > above || tap.to < above - 1.0 {
            let mut output = Step::ZERO;
            simd.vectorize(
                #[inline(always)]
                || self.read_across_samples(simd, tap, &mut output),
            );
            return output;
        }
        let window = self.window::<{ STEP + TAPS - 1 }>(Self::first_tap(tap.whole, above));
        let (start, slope) = (above - tap.from, (tap.from - tap.to) / STEP as f32);
        let mut output = Step::ZERO;
        for at in vectors::<S>() {
            let fraction = Step::INDICES.get(simd, at).mul_add(slope, start);
            output.set(at, interpolation::between(simd, &window[at..], fraction));
        }
        output
    }

    /// Reads a delay that passes whole numbers, in runs between them: each run is still a row of
    /// neighbours, so it needs no gather. A run overwrites the excess of the one before.
    #[inline(always)]
    fn read_across_samples<S: Simd>(&self, simd: S, tap: Tap, output: &mut Step) {
        let slope = (tap.from - tap.to) / STEP as f32;
        let samples_per_whole = slope.abs().recip();
        let mut runs = [0.0; STEP + WIDEST_VECTOR];
        let mut at = 0;
        while at < STEP {
            let offset = tap.from - slope * at as f32;
            let above = offset.ceil();
            let start = above - offset;
            let back = Self::first_tap(tap.whole, above) - at as i32;
            let window = self.window::<{ WIDEST_VECTOR + TAPS - 1 }>(back);
            let fraction = Step::INDICES.get(simd, 0).mul_add(slope, start);
            interpolation::between(simd, window, fraction)
                .store_slice(&mut runs[at..at + S::f32s::LEN]);
            let room = if slope > 0.0 { 1.0 - start } else { start };
            at += 1 + ((room * samples_per_whole) as usize).min(S::f32s::LEN - 1);
        }
        output.0.copy_from_slice(&runs[..STEP]);
    }

    #[inline(always)]
    fn first_tap(whole: i32, offset_above: f32) -> i32 {
        whole + offset_above as i32 + TAPS as i32 / 2 - 1
    }
}
