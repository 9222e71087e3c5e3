//! What the combs hear of the input.

use fearless_simd::prelude::*;

use super::controls::Controls;
use super::step::{Step, vectors};
use crate::reverb::tuning::INPUT_GAIN;

pub struct Intake {
    gain: Step,
    separation: Step,
}

impl Intake {
    pub const CLOSED: Self = Self {
        gain: Step::ZERO,
        separation: Step::ZERO,
    };

    pub fn aim(&mut self, controls: &Controls) {
        self.gain.continue_to(controls.intake * INPUT_GAIN);
        self.separation.continue_to(controls.separation);
    }

    /// Each side hears the sum, plus as much of the difference as Separation asks for.
    #[inline(always)]
    pub fn process<S: Simd>(&self, simd: S, [left, right]: &mut [Step; 2]) {
        for at in vectors::<S>() {
            let gain = self.gain.get(simd, at);
            let (l, r) = (left.get(simd, at) * gain, right.get(simd, at) * gain);
            let own = (l - r) * self.separation.get(simd, at);
            left.set(at, l + r + own);
            right.set(at, l + r - own);
        }
    }
}
