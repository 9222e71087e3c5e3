//! Allpasses in series, as the input diffusers and the four after the combs both are.

use fearless_simd::prelude::*;

use super::lines::Lines;
use super::step::{ROUNDING, STEP, Step, vectors};
use super::tap::Tap;
use crate::reverb::tuning::Stage;

/// The left side's stages and then the right side's, all with the same coefficients.
pub struct Series<const COUNT: usize> {
    lines: Lines<COUNT>,
    feedback: Step,
    delayed_gain: Step,
    direct_gain: Step,
}

impl<const COUNT: usize> Series<COUNT> {
    pub fn new(longest_samples: f32) -> Self {
        Self {
            lines: Lines::new(longest_samples),
            feedback: Step::ZERO,
            delayed_gain: Step::ZERO,
            direct_gain: Step::ZERO,
        }
    }

    pub fn aim(&mut self, stage: Stage) {
        self.feedback.continue_to(stage.feedback);
        self.delayed_gain.continue_to(stage.delayed);
        self.direct_gain.continue_to(stage.direct);
    }

    pub fn clear(&mut self) {
        self.lines.clear();
    }

    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, tap: impl Fn(usize) -> Tap, sides: &mut [Step; 2]) {
        for (side, output) in sides.iter_mut().enumerate() {
            let mut signal = *output;
            for line in side * COUNT / 2..(side + 1) * COUNT / 2 {
                let delayed = self.circulate(simd, line, tap(line), &signal);
                for at in vectors::<S>() {
                    let delayed = delayed.get(simd, at) * self.delayed_gain.get(simd, at);
                    let direct_gain = self.direct_gain.get(simd, at);
                    signal.set(at, signal.get(simd, at).mul_add(-direct_gain, delayed));
                }
            }
            *output = signal;
        }
        self.lines.advance();
    }

    /// Runs `v[n] = x + g v[n-N]` for a step, and returns `v[n-N]`.
    #[inline(always)]
    fn circulate<S: Simd>(&mut self, simd: S, line: usize, tap: Tap, input: &Step) -> Step {
        // A line shorter than a step reads what this step writes. Each pass gets another reach right.
        let mut right_samples = 0;
        loop {
            let delayed = self.lines.past().read(simd, line, tap);
            let state = self.lines.head(line);
            for at in vectors::<S>() {
                let lifted = input.get(simd, at) + ROUNDING;
                let feedback = self.feedback.get(simd, at);
                state.set(
                    at,
                    delayed.get(simd, at).mul_add(feedback, lifted) - ROUNDING,
                );
            }
            right_samples += tap.reach_samples().max(1);
            if right_samples >= STEP as i32 {
                return delayed;
            }
            self.lines.publish(line);
        }
    }
}
