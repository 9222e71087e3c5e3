//! The four allpasses a side that follow the combs.

use fearless_simd::prelude::*;

use super::allpass::circulate;
use super::controls::Controls;
use super::lengths::Lengths;
use super::line::{Line, Tap};
use super::step::{Step, vectors};
use crate::reverb::tuning::{self, ALLPASS_SAMPLES, Stage};

const PER_SIDE: usize = ALLPASS_SAMPLES.len();

pub struct Chain {
    lines: [Line; 2 * PER_SIDE],
    lengths: Lengths<{ 2 * PER_SIDE }>,
    feedback: Step,
    delayed_gain: Step,
    direct_gain: Step,
}

impl Chain {
    pub fn new(sample_rate_hz: f32) -> Self {
        let lengths = Lengths::new(tuning::both_sides(&ALLPASS_SAMPLES), sample_rate_hz);
        Self {
            lines: lengths.longest_samples().map(Line::new),
            lengths,
            feedback: Step::ZERO,
            delayed_gain: Step::ZERO,
            direct_gain: Step::ZERO,
        }
    }

    pub fn aim(&mut self, controls: &Controls) {
        let stage = Stage::new(controls.diffusion, controls.trueness);
        self.feedback.continue_to(stage.feedback);
        self.delayed_gain.continue_to(stage.delayed);
        self.direct_gain.continue_to(stage.direct);
        self.lengths.aim(controls.delay);
    }

    pub fn finish_glides(&mut self) {
        self.lengths.finish();
    }

    pub fn clear(&mut self) {
        self.lines.iter_mut().for_each(Line::clear);
    }

    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, sides: &mut [Step; 2]) {
        let gliding = self.lengths.advance();
        for (side, output) in sides.iter_mut().enumerate() {
            let mut signal = *output;
            for stage in side * PER_SIDE..(side + 1) * PER_SIDE {
                let (line, tap) = (&mut self.lines[stage], self.lengths.tap(stage));
                let delayed = if gliding {
                    circulate(simd, line, tap, &signal, &self.feedback)
                } else {
                    circulate(simd, line, Tap::fixed(tap.whole), &signal, &self.feedback)
                };
                for at in vectors::<S>() {
                    let direct = signal.get(simd, at) * self.direct_gain.get(simd, at);
                    signal.set(
                        at,
                        delayed
                            .get(simd, at)
                            .mul_sub(self.delayed_gain.get(simd, at), direct),
                    );
                }
            }
            *output = signal;
        }
    }
}
