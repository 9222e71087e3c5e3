//! Reading what a group of delay lines holds.

use fearless_simd::prelude::*;

use super::interpolation::{TAPS, between, moved, places};
use super::step::{STEP, Step, WIDEST_VECTOR, vectors};
use super::tap::Tap;
use crate::simd::prefetch;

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
    /// Where in `samples` a line holds what is `back_samples` before its head.
    #[inline(always)]
    pub fn start(&self, line: usize, back_samples: i32) -> u32 {
        let start = self.head_sample - back_samples;
        let wrap = if start < 0 { self.ring_samples } else { 0 };
        (line as i32 * self.line_samples + wrap + start) as u32
    }

    #[inline(always)]
    fn window<const LENGTH: usize>(&self, start: u32) -> &[f32] {
        &self.samples[start as usize..start as usize + LENGTH]
    }

    #[inline(always)]
    pub fn step_from(&self, start: u32) -> Step {
        Step::copied_from(self.samples, start)
    }

    /// Asks for the samples that the next step will add to a read from `start`.
    #[inline(always)]
    pub fn prefetch_after(&self, start: u32) {
        const CACHE_LINE_SAMPLES: usize = 16;
        let last = (self.samples.as_ptr()).wrapping_add(start as usize + 2 * STEP + TAPS - 2);
        prefetch(last.wrapping_sub(CACHE_LINE_SAMPLES));
        prefetch(last);
    }

    #[inline(always)]
    pub fn read_fixed(&self, line: usize, delay_samples: i32) -> Step {
        self.step_from(self.start(line, delay_samples))
    }

    /// Reads a [`Run`](super::tap::Run) whose first neighbour is at `start`.
    #[inline(always)]
    pub fn read_run<S: Simd>(&self, simd: S, start: u32, fraction: f32, slope: f32) -> Step {
        let window = self.window::<{ STEP + TAPS - 1 }>(start);
        let slope = S::f32s::splat(simd, slope);
        let mut places = places::<S>(Step::INDICES.get(simd, 0).mul_add(slope, fraction));
        let mut output = Step::ZERO;
        for at in vectors::<S>() {
            output.set(at, between(simd, &window[at..], places));
            places = moved::<S>(places, slope * S::f32s::LEN as f32);
        }
        output
    }

    /// Reads a tap that may move at any speed.
    #[inline(always)]
    pub fn read<S: Simd>(&self, simd: S, line: usize, tap: Tap) -> Step {
        if tap.is_fixed() {
            self.read_fixed(line, tap.whole)
        } else if (tap.to - tap.from).abs() <= ONE_RUN_SAMPLES {
            let run = tap.run();
            let start = self.start(line, run.back_samples);
            self.read_run(simd, start, run.fraction, run.slope)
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
            let window =
                self.window::<{ WIDEST_VECTOR + TAPS - 1 }>(self.start(line, run.back_samples));
            let fraction = Step::INDICES.get(simd, 0).mul_add(slope, run.fraction);
            between(simd, window, places::<S>(fraction))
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
