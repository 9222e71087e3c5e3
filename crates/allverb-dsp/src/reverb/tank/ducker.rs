//! Ducking: the input pushes the wet signal down.

use fearless_simd::prelude::*;

use super::controls::Controls;
use super::step::{STEP, Step};

const DEEPEST_DB: f32 = 24.0;
/// Ducking starts at the first input level and is full at the second.
const KNEE_DBFS: [f32; 2] = [-48.0, -18.0];
const ATTACK_SECONDS: f32 = 0.008;
/// The envelope falls through the knee in about a third of a second.
const RELEASE_SECONDS: f32 = 0.1;

pub struct Ducker {
    amount: f32,
    envelope: f32,
    /// How far through the knee the input is, smoothed.
    push: f32,
    gain: Step,
    attack_retention: f32,
    release_retention: f32,
}

impl Ducker {
    pub fn new(sample_rate_hz: f32) -> Self {
        let retention = |seconds: f32| (-(STEP as f32) / (seconds * sample_rate_hz)).exp();
        Self {
            amount: 0.0,
            envelope: 0.0,
            push: 0.0,
            gain: Step::ONE,
            attack_retention: retention(ATTACK_SECONDS),
            release_retention: retention(RELEASE_SECONDS),
        }
    }

    pub fn aim(&mut self, controls: &Controls) {
        self.amount = controls.ducking;
    }

    pub fn clear(&mut self) {
        self.envelope = 0.0;
        self.push = 0.0;
        self.gain = Step::ONE;
    }

    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, input_peak: f32, wet: &mut [Step; 2]) {
        if self.amount == 0.0 && self.gain.0[0] == 1.0 {
            return;
        }
        // The floors keep both decays clear of denormals.
        self.envelope = input_peak
            .max(self.envelope * self.release_retention)
            .max(1e-6);
        let [start_dbfs, full_dbfs] = KNEE_DBFS;
        let push = ((20.0 * self.envelope.log10() - start_dbfs) / (full_dbfs - start_dbfs))
            .clamp(1e-12, 1.0);
        self.push = push + (self.push - push) * self.attack_retention;
        self.gain
            .continue_to(crate::gain::from_db(-DEEPEST_DB * self.amount * self.push));
        for side in wet {
            side.scale(simd, &self.gain);
        }
    }
}
