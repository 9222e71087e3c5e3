//! The low-pass in each comb's loop.
//!
//! `u[n] = y[n] + d u[n-1]` looks serial, but it is a prefix sum with weights: adding shifted
//! copies at distances 1, 2, 4 and 8 finishes a whole vector at once.

use fearless_simd::prelude::*;

use super::combs::COMBS;
use super::step::{STEP, Step, vectors};
use crate::reverb::ROUNDING;

/// Smaller powers of the pole are inaudible, and their products would be denormal.
const NEGLIGIBLE: f32 = 1e-9;

pub struct Damping {
    /// `d`, `d²`, `d³` and so on.
    powers: Step,
    /// Each comb's last `u`.
    carries: [f32; COMBS],
}

impl Damping {
    pub fn new() -> Self {
        Self {
            powers: Step::ZERO,
            carries: [0.0; COMBS],
        }
    }

    /// The factor that makes `u` a low-pass of unity gain. The caller folds it into the feedback.
    #[inline(always)]
    pub fn make_up(&self) -> f32 {
        1.0 - self.powers.0[0]
    }

    pub fn aim(&mut self, pole: f32) {
        if pole == self.powers.0[0] {
            return;
        }
        let old_make_up = self.make_up();
        let mut power = 1.0;
        for slot in &mut self.powers.0[..STEP / 2] {
            power = if power * pole < NEGLIGIBLE {
                0.0
            } else {
                power * pole
            };
            *slot = power;
        }
        let rescale = old_make_up / self.make_up();
        self.carries = self.carries.map(|carry| carry * rescale);
    }

    pub fn clear(&mut self) {
        self.carries = [0.0; COMBS];
    }

    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, comb: usize, input: &Step) -> Step {
        let lanes = S::f32s::LEN;
        let powers = &self.powers.0;
        let mut carry = self.carries[comb];
        let mut output = Step::ZERO;
        for at in vectors::<S>() {
            let mut sum = input.get(simd, at);
            sum = sum.shift_elements_right::<1>(0.0).mul_add(powers[0], sum);
            sum = sum.shift_elements_right::<2>(0.0).mul_add(powers[1], sum);
            if lanes > 4 {
                sum = sum.shift_elements_right::<4>(0.0).mul_add(powers[3], sum);
            }
            if lanes > 8 {
                sum = sum.shift_elements_right::<8>(0.0).mul_add(powers[7], sum);
            }
            sum = self.powers.get(simd, 0).mul_add(carry, sum);
            carry = sum[lanes - 1];
            output.set(at, sum);
        }
        self.carries[comb] = carry;
        output
    }

    /// Keeps denormals out of the carries. Once a step is enough.
    #[inline(always)]
    pub fn round_carries(&mut self) {
        for carry in &mut self.carries {
            *carry = *carry + ROUNDING - ROUNDING;
        }
    }
}
