//! The four allpasses a side that follow the combs.

use fearless_simd::prelude::*;

use super::allpass::Series;
use super::controls::Controls;
use super::lengths::Lengths;
use super::step::Step;
use super::tap::Tap;
use crate::reverb::tuning::{self, ALLPASS_SAMPLES, Stage};

const STAGES: usize = 2 * ALLPASS_SAMPLES.len();

pub struct Chain {
    series: Series<STAGES>,
    lengths: Lengths<STAGES>,
}

impl Chain {
    pub fn new(sample_rate_hz: f32) -> Self {
        let lengths = Lengths::new(tuning::both_sides(&ALLPASS_SAMPLES), 0, sample_rate_hz);
        Self {
            series: Series::new(lengths.longest_samples()),
            lengths,
        }
    }

    pub fn aim(&mut self, controls: &Controls) {
        self.series
            .aim(Stage::new(controls.diffusion, controls.trueness));
        self.lengths.aim(|_| controls.allpass_scale);
    }

    pub fn finish_glides(&mut self) {
        self.lengths.finish();
    }

    pub fn clear(&mut self) {
        self.series.clear();
    }

    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, sides: &mut [Step; 2]) {
        if self.lengths.advance() {
            let tap = |line| self.lengths.tap(line);
            self.series.process(simd, tap, sides);
        } else {
            let tap = |line| Tap::fixed(self.lengths.tap(line).whole);
            self.series.process(simd, tap, sides);
        }
    }
}
