//! The exchange of sound between all sixteen combs.
//!
//! Four rounds of rotations pair the combs at distances 1, 2, 4 and 8. Rotations keep energy at
//! every angle: at 0 the combs are Freeverb's, and at 45° each feeds all of them equally.

use fearless_simd::prelude::*;

use super::side::{PER_SIDE, Side};
use super::step::Step;

pub struct Exchange {
    /// The tangent of the angle within a side, and between the sides.
    tangents: [Step; 2],
    /// The rotations leave out their cosines, which halves their cost. This is what they owe, and
    /// the caller folds it into the feedback.
    pub make_up: Step,
}

impl Exchange {
    pub fn new() -> Self {
        Self {
            tangents: [Step::ZERO; 2],
            make_up: Step::ONE,
        }
    }

    pub fn aim(&mut self, radians: [f32; 2]) {
        for (tangents, radians) in self.tangents.iter_mut().zip(radians) {
            tangents.continue_to(radians.tan());
        }
        let [within, between] = &self.tangents;
        for (i, make_up) in self.make_up.0.iter_mut().enumerate() {
            let (within, between) = (1.0 + within.0[i].powi(2), 1.0 + between.0[i].powi(2));
            *make_up = (within.powi(3) * between).sqrt().recip();
        }
    }

    #[inline(always)]
    pub fn is_open(&self) -> bool {
        !self.tangents[0].rests_at_zero()
    }

    /// The first three rounds.
    #[inline(always)]
    pub fn within<S: Simd>(&self, simd: S, at: usize, side: &mut Side<S>) {
        let tangent = self.tangents[0].get(simd, at);
        for distance in [1, 2, 4] {
            for pair in 0..PER_SIDE / 2 {
                let first = pair / distance * 2 * distance + pair % distance;
                let second = first + distance;
                [side[first], side[second]] = rotate::<S>(side[first], side[second], tangent);
            }
        }
    }

    /// The last round.
    #[inline(always)]
    pub fn between<S: Simd>(&self, simd: S, at: usize, left: &mut Side<S>, right: &mut Side<S>) {
        let mut tangent = self.tangents[1].get(simd, at);
        for (left, right) in left.iter_mut().zip(right) {
            [*left, *right] = rotate::<S>(*left, *right, tangent);
            // Turning every pair the same way would tip what the sides share towards one of them.
            tangent = -tangent;
        }
    }
}

#[inline(always)]
fn rotate<S: Simd>(a: S::f32s, b: S::f32s, tangent: S::f32s) -> [S::f32s; 2] {
    [b.mul_add(tangent, a), a.mul_add(-tangent, b)]
}
