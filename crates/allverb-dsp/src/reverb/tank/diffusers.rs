//! The short true allpasses ahead of the combs, which turn each echo into a burst.

use std::f32::consts::FRAC_PI_2;

use fearless_simd::prelude::*;

use super::allpass::circulate;
use super::controls::Controls;
use super::line::{Line, Tap};
use super::step::{STEP, Step, vectors};
use crate::reverb::tuning::{self, DIFFUSERS};

struct Diffuser {
    line: Line,
    length_samples: i32,
    feedback: f32,
}

pub struct Diffusers {
    sides: [[Diffuser; DIFFUSERS[0].len()]; 2],
    /// The input's share fades with Density, so that an empty line never meets a sudden start.
    entry_gain: Step,
    plain_gain: Step,
    holds_sound: bool,
}

impl Diffusers {
    pub fn new(sample_rate_hz: f32) -> Self {
        let diffuser = |(tuned_samples, feedback)| {
            let length_samples =
                tuning::whole_samples(tuned_samples, tuning::rate_scale(sample_rate_hz));
            Diffuser {
                line: Line::new(length_samples as f32),
                length_samples,
                feedback,
            }
        };
        Self {
            sides: DIFFUSERS.map(|side| side.map(diffuser)),
            entry_gain: Step::ZERO,
            plain_gain: Step::ZERO,
            holds_sound: false,
        }
    }

    pub fn aim(&mut self, controls: &Controls) {
        // The diffused sound has next to nothing in common with the plain, so their powers add.
        self.entry_gain
            .continue_to((controls.density * FRAC_PI_2).sin());
        self.plain_gain
            .continue_to(((1.0 - controls.density) * FRAC_PI_2).sin());
    }

    pub fn clear(&mut self) {
        self.sides
            .as_flattened_mut()
            .iter_mut()
            .for_each(|diffuser| diffuser.line.clear());
        self.holds_sound = false;
    }

    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, sides: &mut [Step; 2]) {
        let entering = self.entry_gain.0[0] != 0.0 || self.entry_gain.0[STEP - 1] != 0.0;
        if !(entering || self.holds_sound) {
            return;
        }
        let mut diffused = [Step::ZERO; 2];
        for ((diffusers, plain), output) in self.sides.iter_mut().zip(sides).zip(&mut diffused) {
            let mut signal = Step::ZERO;
            for at in vectors::<S>() {
                signal.set(at, plain.get(simd, at) * self.entry_gain.get(simd, at));
            }
            for Diffuser {
                line,
                length_samples,
                feedback,
            } in diffusers
            {
                let tap = Tap::fixed(*length_samples);
                let delayed = circulate(simd, line, tap, &signal, &Step([*feedback; STEP]));
                for at in vectors::<S>() {
                    let direct = signal.get(simd, at) * *feedback;
                    signal.set(
                        at,
                        delayed
                            .get(simd, at)
                            .mul_sub(1.0 - feedback.powi(2), direct),
                    );
                }
            }
            for at in vectors::<S>() {
                plain.set(
                    at,
                    plain
                        .get(simd, at)
                        .mul_add(self.plain_gain.get(simd, at), signal.get(simd, at)),
                );
            }
            *output = signal;
        }
        self.holds_sound = true;
        if !entering && super::step::peak(simd, &diffused) < super::SILENCE {
            self.clear();
        }
    }
}
