//! The short true allpasses ahead of the combs, which turn each echo into a burst.

use fearless_simd::prelude::*;

use super::allpass::Series;
use super::controls::Controls;
use super::step::{SILENCE, Step, peak, vectors};
use super::tap::Tap;
use crate::reverb::mixer::mix_gains;
use crate::reverb::tuning::{self, DIFFUSER_SAMPLES, DIFFUSER_STAGE};

const STAGES: usize = DIFFUSER_SAMPLES.as_flattened().len();

pub struct Diffusers {
    series: Series<STAGES>,
    lengths_samples: [i32; STAGES],
    /// The input's share fades with Density, so that an empty line never meets a sudden start.
    entry_gain: Step,
    plain_gain: Step,
    holds_sound: bool,
}

impl Diffusers {
    pub fn new(sample_rate_hz: f32) -> Self {
        let scale = tuning::rate_scale(sample_rate_hz);
        let lengths_samples: [i32; STAGES] = std::array::from_fn(|stage| {
            tuning::whole_samples(DIFFUSER_SAMPLES.as_flattened()[stage], scale)
        });
        Self {
            series: Series::new(lengths_samples.into_iter().fold(0, i32::max) as f32),
            lengths_samples,
            entry_gain: Step::ZERO,
            plain_gain: Step::ZERO,
            holds_sound: false,
        }
    }

    pub fn aim(&mut self, controls: &Controls) {
        self.series.aim(DIFFUSER_STAGE);
        let [plain, diffused] = mix_gains(controls.density);
        // Their powers add, but for the share of the plain sound that passes every stage at once.
        let shared = (-DIFFUSER_STAGE.direct).powi(STAGES as i32 / 2);
        let make_up = (1.0 + 2.0 * plain * diffused * shared).sqrt().recip();
        self.entry_gain.continue_to(diffused * make_up);
        self.plain_gain.continue_to(plain * make_up);
    }

    pub fn clear(&mut self) {
        self.series.clear();
        self.holds_sound = false;
    }

    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, sides: &mut [Step; 2]) {
        let entering = !self.entry_gain.rests_at_zero();
        if !(entering || self.holds_sound) {
            return;
        }
        let mut diffused = *sides;
        for side in &mut diffused {
            side.scale(simd, &self.entry_gain);
        }
        let tap = |line: usize| Tap::fixed(self.lengths_samples[line]);
        self.series.process(simd, tap, &mut diffused);
        for (plain, diffused) in sides.iter_mut().zip(&diffused) {
            for at in vectors::<S>() {
                let (gain, diffused) = (self.plain_gain.get(simd, at), diffused.get(simd, at));
                plain.set(at, plain.get(simd, at).mul_add(gain, diffused));
            }
        }
        self.holds_sound = true;
        if !entering && peak(simd, &diffused) < SILENCE {
            self.clear();
        }
    }
}
