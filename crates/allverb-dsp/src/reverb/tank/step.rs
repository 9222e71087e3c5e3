//! The tank's unit of work: a short, fixed run of samples.

use bytemuck::{Pod, Zeroable};
use fearless_simd::prelude::*;

/// The lanes of AVX-512.
pub const WIDEST_VECTOR: usize = 16;
/// The samples in a step: two of the widest vectors, and shorter than the shortest comb.
pub const STEP: usize = 32;
/// -160 dBFS. Once the tail stays below this, the tank empties itself and stops working.
pub const SILENCE: f32 = 1e-8;
/// Added on the way into a loop, so that what is left in it never sinks into denormals.
pub const FLOOR: f32 = 1e-20;

/// One step of a signal or of a moving coefficient, aligned for the widest vectors.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
pub struct Step(pub [f32; STEP]);

impl Step {
    pub const ZERO: Self = Self([0.0; STEP]);
    pub const ONE: Self = Self([1.0; STEP]);
    /// 0, 1, 2 and so on.
    pub const INDICES: Self = {
        let mut indices = Self::ZERO;
        let mut i = 0;
        while i < STEP {
            indices.0[i] = i as f32;
            i += 1;
        }
        indices
    };

    #[inline(always)]
    pub fn copied_from(samples: &[f32], start: u32) -> Self {
        let mut step = Self::ZERO;
        (step.0).copy_from_slice(&samples[start as usize..start as usize + STEP]);
        step
    }

    #[inline(always)]
    pub fn get<S: Simd>(&self, simd: S, at: usize) -> S::f32s {
        load(simd, &self.0, at)
    }

    #[inline(always)]
    pub fn set<V: SimdBase<S, Element = f32>, S: Simd>(&mut self, at: usize, vector: V) {
        vector.store_slice(&mut self.0[at..at + V::LEN]);
    }

    #[inline(always)]
    pub fn scale<S: Simd>(&mut self, simd: S, gain: &Self) {
        for at in vectors::<S>() {
            self.set(at, self.get(simd, at) * gain.get(simd, at));
        }
    }

    #[inline(always)]
    pub fn add<S: Simd>(&mut self, simd: S, other: &Self, gain: f32) {
        for at in vectors::<S>() {
            self.set(at, other.get(simd, at).mul_add(gain, self.get(simd, at)));
        }
    }

    #[inline(always)]
    pub fn lifted<S: Simd>(mut self, simd: S, by: f32) -> Self {
        for at in vectors::<S>() {
            self.set(at, self.get(simd, at) + by);
        }
        self
    }

    /// Whether this straight line is 1 throughout.
    #[inline(always)]
    pub fn rests_at_one(&self) -> bool {
        self.0[0] == 1.0 && self.0[STEP - 1] == 1.0
    }

    /// Whether this straight line is zero throughout.
    #[inline(always)]
    pub fn rests_at_zero(&self) -> bool {
        self.0[0] == 0.0 && self.0[STEP - 1] == 0.0
    }

    /// Becomes a straight line from its last value to `value`.
    #[inline(always)]
    pub fn continue_to(&mut self, value: f32) {
        let rise = value - self.0[STEP - 1];
        for (sample, index) in self.0.iter_mut().zip(Self::INDICES.0) {
            *sample = value - rise * (((STEP - 1) as f32 - index) / STEP as f32);
        }
    }
}

/// Runs vector code as a function of its own, so that a part that is off does not crowd the
/// registers of the step around it.
#[inline(never)]
pub fn apart<S: Simd>(simd: S, work: impl FnOnce()) {
    simd.vectorize(work);
}

/// Where each vector of a step starts.
#[inline(always)]
pub fn vectors<S: Simd>() -> impl Iterator<Item = usize> {
    (0..STEP / S::f32s::LEN).map(|index| index * S::f32s::LEN)
}

#[inline(always)]
pub fn load<S: Simd>(simd: S, samples: &[f32], at: usize) -> S::f32s {
    S::f32s::from_slice(simd, &samples[at..at + S::f32s::LEN])
}

/// The largest magnitude on either side.
#[inline(always)]
pub fn peak<S: Simd>(simd: S, [left, right]: &[Step; 2]) -> f32 {
    let mut peak = S::f32s::splat(simd, 0.0);
    for at in vectors::<S>() {
        peak = peak.max(left.get(simd, at).abs().max(right.get(simd, at).abs()));
    }
    peak.reduce_max()
}
