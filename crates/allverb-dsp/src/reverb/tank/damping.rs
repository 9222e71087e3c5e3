//! The low-pass in each comb's loop, and on the later reflections.
//!
//! `u[n] = y[n] + d u[n-1]` looks serial, but it is a prefix sum with weights: adding shifted
//! copies at distances 1, 2, 4 and 8 finishes a whole vector at once.

use fearless_simd::prelude::*;

use super::step::{STEP, Step};

/// Smaller powers of the pole are inaudible, and their products would be denormal.
const NEGLIGIBLE: f32 = 1e-9;
/// Keeps `u` from sinking into denormals. It is too small to survive the way into a line.
const FLOOR: f32 = 1e-25;

pub struct Damping<const LINES: usize> {
    /// `d`, `d²`, `d³` and so on.
    powers: Step,
    /// Each line's last vector of `u`. Its last lane carries over, and is cheaper to fetch from
    /// here than from a register.
    latest: [Step; LINES],
}

impl<const LINES: usize> Damping<LINES> {
    pub fn new() -> Self {
        Self {
            powers: Step::ZERO,
            latest: [Step::ZERO; LINES],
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
        for latest in &mut self.latest {
            latest.0[..STEP / 2].iter_mut().for_each(|u| *u *= rescale);
        }
    }

    pub fn clear(&mut self) {
        self.latest = [Step::ZERO; LINES];
    }

    /// Filters the next vector of `N` lines. Each round goes over them all, so that they work
    /// while the others wait for their results.
    #[inline(always)]
    pub fn process<S: Simd, const N: usize>(
        &mut self,
        simd: S,
        lines: &[Step; LINES],
        first: usize,
        at: usize,
    ) -> [S::f32s; N] {
        let mut sums = [S::f32s::splat(simd, 0.0); N];
        for (sum, line) in sums.iter_mut().zip(&lines[first..]) {
            *sum = line.get(simd, at);
        }
        self.add_shifted::<S, 1>(&mut sums);
        self.add_shifted::<S, 2>(&mut sums);
        self.add_shifted::<S, 4>(&mut sums);
        self.add_shifted::<S, 8>(&mut sums);
        let powers = self.powers.get(simd, 0);
        for (sum, latest) in sums.iter_mut().zip(&mut self.latest[first..]) {
            *sum = powers.mul_add(latest.0[S::f32s::LEN - 1], *sum);
            latest.set(0, *sum + FLOOR);
        }
        sums
    }

    #[inline(always)]
    fn add_shifted<S: Simd, const DISTANCE: usize>(&self, sums: &mut [S::f32s]) {
        if DISTANCE < S::f32s::LEN {
            for sum in sums {
                let shifted = sum.shift_elements_right::<DISTANCE>(0.0);
                *sum = shifted.mul_add(self.powers.0[DISTANCE - 1], *sum);
            }
        }
    }
}
