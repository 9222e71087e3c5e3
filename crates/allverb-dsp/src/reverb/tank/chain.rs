//! The four allpasses a side that follow the combs.

use fearless_simd::prelude::*;

use super::allpass::{Form, Series};
use super::controls::{Controls, Moving};
use super::lengths::Lengths;
use super::step::Step;
use crate::reverb::tuning::{self, ALLPASS_SAMPLES, Stage};

const STAGES: usize = 2 * ALLPASS_SAMPLES.len();

pub struct Chain {
    series: Series<STAGES>,
    gains: Gains,
}

/// Those of a [`Stage`], with the direct one negated.
struct Gains {
    feedback: Step,
    delayed: Step,
    direct: Step,
}

impl Form for Gains {
    #[inline(always)]
    fn tick<S: Simd>(&self, simd: S, at: usize, input: S::f32s, delayed: S::f32s) -> [S::f32s; 2] {
        let heard = delayed * self.delayed.get(simd, at);
        [
            delayed.mul_add(self.feedback.get(simd, at), input),
            input.mul_add(self.direct.get(simd, at), heard),
        ]
    }
}

impl Chain {
    pub fn new(sample_rate_hz: f32) -> Self {
        let lengths = Lengths::new(tuning::both_sides(&ALLPASS_SAMPLES), 0, sample_rate_hz);
        let longest_samples = lengths.longest_samples();
        Self {
            series: Series::new(lengths, longest_samples),
            gains: Gains {
                feedback: Step::ZERO,
                delayed: Step::ZERO,
                direct: Step::ZERO,
            },
        }
    }

    #[inline(always)]
    pub fn aim(&mut self, controls: &Controls, moving: &Moving) {
        if moving.diffusion || moving.trueness {
            let stage = Stage::new(controls.diffusion, controls.trueness);
            self.gains.feedback.continue_to(stage.feedback);
            self.gains.delayed.continue_to(stage.delayed);
            self.gains.direct.continue_to(-stage.direct);
        }
        if moving.allpass_scale {
            self.series.lengths.aim(|_| controls.allpass_scale);
        }
    }

    pub fn finish_glides(&mut self) {
        self.series.lengths.finish();
    }

    pub fn clear(&mut self) {
        self.series.clear();
    }

    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, sides: &mut [Step; 2]) {
        self.series.process(simd, &self.gains, sides);
    }
}
