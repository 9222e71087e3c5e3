//! The exchange of sound between all sixteen combs.
//!
//! Four rounds of rotations pair the combs at distances 1, 2, 4 and 8. Rotations keep energy at
//! every angle: at 0 the combs are Freeverb's, and at 45° each feeds all of them equally. After the
//! first round the even combs and the odd ones no longer meet, and each set fits in the registers.

use fearless_simd::prelude::*;

use super::side::COMBS;
use super::step::{Step, vectors};

/// The number of even combs, and of odd ones.
pub const SET: usize = COMBS / 2;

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

    /// Whether the angle within a side is 45°, at which `FULL` may spare its multiplications.
    #[inline(always)]
    pub fn is_full(&self) -> bool {
        self.tangents[0].rests_at_one()
    }

    /// The first round, on two neighbours.
    #[inline(always)]
    pub fn begin<S: Simd, const FULL: bool>(&self, simd: S, [even, odd]: &mut [Step; 2]) {
        for at in vectors::<S>() {
            let pair = [even.get(simd, at), odd.get(simd, at)];
            let pair = rotate::<S, FULL>(pair, self.tangents[0].get(simd, at));
            even.set(at, pair[0]);
            odd.set(at, pair[1]);
        }
    }

    /// The other rounds, on a vector of each even comb or of each odd one.
    #[inline(always)]
    pub fn finish<S: Simd, const FULL: bool>(
        &self,
        simd: S,
        at: usize,
        is_odd: bool,
        set: &mut [S::f32s; SET],
    ) {
        let (within, between) = (
            self.tangents[0].get(simd, at),
            self.tangents[1].get(simd, at),
        );
        // Turning every pair the same way would tip what the sides share towards one of them.
        let between = if is_odd { -between } else { between };
        round::<S, FULL, 1>(set, within);
        round::<S, FULL, 2>(set, within);
        round::<S, false, 4>(set, between);
    }
}

#[inline(always)]
fn round<S: Simd, const FULL: bool, const DISTANCE: usize>(
    set: &mut [S::f32s; SET],
    tangent: S::f32s,
) {
    for pair in 0..SET / 2 {
        let first = pair / DISTANCE * 2 * DISTANCE + pair % DISTANCE;
        let second = first + DISTANCE;
        [set[first], set[second]] = rotate::<S, FULL>([set[first], set[second]], tangent);
    }
}

#[inline(always)]
fn rotate<S: Simd, const FULL: bool>([a, b]: [S::f32s; 2], tangent: S::f32s) -> [S::f32s; 2] {
    match FULL {
        true => [a + b, b - a],
        false => [b.mul_add(tangent, a), a.mul_add(-tangent, b)],
    }
}
