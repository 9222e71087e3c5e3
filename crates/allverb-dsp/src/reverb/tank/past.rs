//! Reading what a group of delay lines holds.

use fearless_simd::prelude::*;

use super::interpolation::{self, TAPS};
use super::step::{STEP, Step, vectors};
use super::tap::{Run, Tap};

const WIDEST_VECTOR: usize = 16;
/// A tap that moves no further than this in a step is read as one run.
const ONE_RUN_SAMPLES: f32 = 0.5;

/// A view of [`super::lines::Lines`] that is small enough to stay in registers over many reads.
pub struct Past<'a> {
    pub samples: &'a [f32],
    pub line_samples: i32,
    pub ring_samples: i32,
    pub head_sample: i32,
}

impl Past<'_> {
    /// `LENGTH` samples in a row, starting `back_samples` before the head.
    #[inline(always)]
    fn window<const LENGTH: usize>(&self, line: usize, back_samples: i32) -> &[f32] {
        let start = self.head_sample - back_samples;
        let wrap = if start < 0 { self.ring_samples } else { 0 };
        let start = (line as i32 * self.line_samples + wrap + start) as u32 as usize;
        &self.samples[start..start + LENGTH]
    }

    #[inline(always)]
    pub fn read_fixed(&self, line: usize, delay_samples: i32) -> Step {
        let mut output = Step::ZERO;
        output
            .0
            .copy_from_slice(self.window::<STEP>(line, delay_samples));
        output
    }

    #[inline(always)]
    pub fn read_run<S: Simd>(&self, simd: S, line: usize, run: Run) -> Step {
        let window = self.window::<{ STEP + TAPS - 1 }>(line, run.back_samples);
        let mut output = Step::ZERO;
        for at in vectors::<S>() {
            let fraction = Step::INDICES.get(simd, at).mul_add(run.slope, run.fraction);
            output.set(at, interpolation::between(simd, &window[at..], fraction));
        }
        output
    }

    /// Reads a tap that may move at any speed.
    #[inline(always)]
    pub fn read<S: Simd>(&self, simd: S, line: usize, tap: Tap) -> Step {
        if tap.is_fixed() {
            self.read_fixed(line, tap.whole)
        } else if (tap.to - tap.from).abs() <= ONE_RUN_SAMPLES {
            self.read_run(simd, line, tap.run())
        } else {
            self.read_in_runs(simd, line, tap)
        }
    }

    /// Starts a new run wherever the delay passes a whole number. Each run overwrites the excess of
    /// the one before.
    #[inline(always)]
    fn read_in_runs<S: Simd>(&self, simd: S, line: usize, tap: Tap) -> Step {
        let slope = tap.run().slope;
        let samples_per_whole = slope.abs().recip();
        let mut runs = [0.0; STEP + WIDEST_VECTOR];
        let mut at = 0;
        while at < STEP {
            let run = tap.run_around(tap.from - slope * at as f32, at);
            let window = self.window::<{ WIDEST_VECTOR + TAPS - 1 }>(line, run.back_samples);
            let fraction = Step::INDICES.get(simd, 0).mul_add(slope, run.fraction);
            interpolation::between(simd, window, fraction)
                .store_slice(&mut runs[at..at + S::f32s::LEN]);
            let room = if slope > 0.0 {
                1.0 - run.fraction
            } else {
                run.fraction
            };
            at += 1 + ((room * samples_per_whole) as usize).min(S::f32s::LEN - 1);
        }
        let mut output = Step::ZERO;
        output.0.copy_from_slice(&runs[..STEP]);
        output
    }
}
