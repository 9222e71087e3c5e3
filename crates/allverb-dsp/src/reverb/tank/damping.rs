//! The low-pass in each comb's loop, and on the later reflections.
//!
//! `u[n] = y[n] + d u[n-1]` looks serial, but it is a sum with weights. Adding copies that are 1, 2,
//! 4 and 8 samples late covers the length of a vector, and the vector before holds all the rest.

use bytemuck::{Pod, Zeroable};
use fearless_simd::prelude::*;

use super::step::{Step, WIDEST_VECTOR, load, vectors};

/// Smaller powers of the pole are inaudible, and their products would be denormal.
const NEGLIGIBLE: f32 = 1e-9;
const ROUNDS: usize = WIDEST_VECTOR.ilog2() as usize;

/// A step that is to be damped. Just before it lies the filter's last output, after zeros: an input
/// that would have left the filter as it is.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Damped {
    before: [f32; WIDEST_VECTOR],
    pub step: Step,
}

impl Damped {
    pub const ZERO: Self = Self {
        before: [0.0; _],
        step: Step::ZERO,
    };

    /// The last `u`.
    #[inline(always)]
    pub fn latest(&mut self) -> &mut f32 {
        &mut self.before[WIDEST_VECTOR - 1]
    }
}

#[derive(Clone, Copy)]
pub struct Damping {
    /// `d`, `d²`, `d⁴` and so on.
    powers: [f32; ROUNDS + 1],
}

impl Damping {
    pub const NONE: Self = Self { powers: [0.0; _] };

    #[inline(always)]
    pub fn pole(&self) -> f32 {
        self.powers[0]
    }

    /// The factor that makes `u` a low-pass of unity gain. The caller folds it into the feedback.
    #[inline(always)]
    pub fn make_up(&self) -> f32 {
        1.0 - self.pole()
    }

    pub fn aim(&mut self, pole: f32, lines: &mut [Damped]) {
        if pole == self.pole() {
            return;
        }
        let old_make_up = self.make_up();
        let mut power = pole;
        for slot in &mut self.powers {
            *slot = if power < NEGLIGIBLE { 0.0 } else { power };
            power = *slot * *slot;
        }
        let rescale = old_make_up / self.make_up();
        lines.iter_mut().for_each(|line| *line.latest() *= rescale);
    }

    /// Filters a step of one line.
    #[inline(always)]
    pub fn process<S: Simd>(self, simd: S, line: &mut Damped) -> Step {
        let (lanes, mut output) = (S::f32s::LEN, Step::ZERO);
        let samples = bytemuck::cast_slice(std::slice::from_ref(line));
        let rounds = lanes.ilog2() as usize;
        // What each round made of the vector before.
        let mut before = [load(simd, &line.before, WIDEST_VECTOR - lanes); ROUNDS + 1];
        for at in vectors::<S>() {
            let late = load(simd, samples, WIDEST_VECTOR + at - 1);
            let mut sum = late.mul_add(self.powers[0], line.step.get(simd, at));
            for (round, before) in (1..).zip(&mut before[1..rounds]) {
                let late = later::<S>(std::mem::replace(before, sum), sum, 1 << round);
                sum = late.mul_add(self.powers[round], sum);
            }
            sum = before[rounds].mul_add(self.powers[rounds], sum);
            before[rounds] = sum;
            output.set(at, sum);
        }
        let last_lane = S::f32s::from_fn(simd, |lane| f32::from(lane == lanes - 1));
        (before[rounds] * last_lane).store_slice(&mut line.before[WIDEST_VECTOR - lanes..]);
        output
    }
}

/// The vector `now`, delayed by 2, 4 or 8 samples.
#[inline(always)]
fn later<S: Simd>(before: S::f32s, now: S::f32s, samples: usize) -> S::f32s {
    match S::f32s::LEN - samples {
        2 => before.slide::<2>(now),
        4 => before.slide::<4>(now),
        6 => before.slide::<6>(now),
        8 => before.slide::<8>(now),
        12 => before.slide::<12>(now),
        _ => before.slide::<14>(now),
    }
}
