//! The exchange of sound between all sixteen combs.
//!
//! Four rounds of rotations pair the combs at distances 1, 2, 4 and 8. Rotations keep energy at
//! every angle: at 0 the combs are Freeverb's, and at 45° each feeds all of them equally.

use fearless_simd::prelude::*;

use super::combs::COMBS;
use super::step::{STEP, Step, vectors};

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
            make_up: Step([1.0; STEP]),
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
        self.tangents[0].0[0] != 0.0 || self.tangents[0].0[STEP - 1] != 0.0
    }

    #[inline(always)]
    pub fn process<S: Simd>(&self, simd: S, combs: &mut [Step; COMBS]) {
        for at in vectors::<S>() {
            let (within, between) = (
                self.tangents[0].get(simd, at),
                self.tangents[1].get(simd, at),
            );
            let mut column = [within; COMBS];
            for (vector, comb) in column.iter_mut().zip(&*combs) {
                *vector = comb.get(simd, at);
            }
            rotate::<S, 1>(&mut column, within);
            rotate::<S, 2>(&mut column, within);
            rotate::<S, 4>(&mut column, within);
            rotate::<S, 8>(&mut column, between);
            for (vector, comb) in column.iter().zip(&mut *combs) {
                comb.set(at, *vector);
            }
        }
    }
}

#[inline(always)]
fn rotate<S: Simd, const DISTANCE: usize>(column: &mut [S::f32s; COMBS], tangent: S::f32s) {
    for pair in 0..COMBS / 2 {
        let first = pair / DISTANCE * 2 * DISTANCE + pair % DISTANCE;
        let (a, b) = (column[first], column[first + DISTANCE]);
        column[first] = b.mul_add(tangent, a);
        column[first + DISTANCE] = a.mul_add(-tangent, b);
    }
}
