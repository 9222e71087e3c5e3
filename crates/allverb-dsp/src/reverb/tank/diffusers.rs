//! The short true allpasses ahead of the combs, which turn each echo into a burst.

use fearless_simd::prelude::*;

use super::allpass::{Form, Series};
use super::controls::Controls;
use super::lengths::Lengths;
use super::step::{SILENCE, Step, peak, vectors};
use crate::reverb::mixer::mix_gains;
use crate::reverb::tuning::{DIFFUSER_SAMPLES, DIFFUSER_STAGE};

const STAGES: usize = DIFFUSER_SAMPLES.as_flattened().len();

pub struct Diffusers {
    series: Series<STAGES>,
    /// The input's share fades with Density, so that an empty line never meets a sudden start.
    entry_gain: Step,
    plain_gain: Step,
    holds_sound: bool,
}

/// A diffuser without the gain on its delayed sound, which the entry gain has instead.
struct Schroeder;

impl Form for Schroeder {
    #[inline(always)]
    fn tick<S: Simd>(&self, _: S, _: usize, input: S::f32s, delayed: S::f32s) -> [S::f32s; 2] {
        [
            delayed.mul_add(DIFFUSER_STAGE.feedback, input),
            input.mul_add(-DIFFUSER_STAGE.direct / DIFFUSER_STAGE.delayed, delayed),
        ]
    }
}

impl Diffusers {
    pub fn new(sample_rate_hz: f32) -> Self {
        let mut lengths = Lengths::new(bytemuck::cast(DIFFUSER_SAMPLES), 0, sample_rate_hz);
        lengths.aim(|_| 1.0);
        lengths.finish();
        let [_, longest_samples] = lengths.still_range_samples().unwrap_or_default();
        Self {
            series: Series::new(lengths, longest_samples as f32),
            entry_gain: Step::ZERO,
            plain_gain: Step::ZERO,
            holds_sound: false,
        }
    }

    pub fn aim(&mut self, controls: &Controls) {
        let [plain, diffused] = mix_gains(controls.density);
        // Their powers add, but for the share of the plain sound that passes every stage at once.
        let shared = (-DIFFUSER_STAGE.direct).powi(STAGES as i32 / 2);
        let make_up = (1.0 + 2.0 * plain * diffused * shared).sqrt().recip();
        let owed = DIFFUSER_STAGE.delayed.powi(STAGES as i32 / 2);
        self.entry_gain.continue_to(diffused * make_up * owed);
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
        self.series.process(simd, &Schroeder, &mut diffused);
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
