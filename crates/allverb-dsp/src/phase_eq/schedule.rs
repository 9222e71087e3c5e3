//! A band's coefficients through a chunk.

use fearless_simd::Simd;

use crate::chunk::CHUNK_SAMPLES;
use crate::filters::kernel::{COEFFICIENT_COUNT, Coefficients, Lanes};

/// The lanes of the widest vector.
pub(super) const WIDEST: usize = 16;

/// Each coefficient has a row of its own, so that a wavefront loads a vector of them.
pub(super) struct Schedule {
    /// Sample `n` is at `WIDEST - 1 + n`, which leaves room for the lanes outside the chunk.
    rows: [[f32; CHUNK_SAMPLES + 2 * WIDEST]; COEFFICIENT_COUNT],
    moving: bool,
}

impl Schedule {
    pub const EMPTY: Self = Self {
        rows: [[0.0; _]; _],
        moving: false,
    };

    pub fn hold(&mut self, coefficients: Coefficients) {
        self.moving = false;
        self.set(0, coefficients);
    }

    #[inline(always)]
    pub fn fill(&mut self, samples: usize, mut next: impl FnMut() -> Coefficients) {
        self.moving = true;
        (0..samples).for_each(|n| self.set(n, next()));
    }

    /// Unless it is, the coefficients of the first sample hold throughout.
    #[inline(always)]
    pub fn is_moving(&self) -> bool {
        self.moving
    }

    #[inline(always)]
    pub fn first(&self) -> Coefficients {
        std::array::from_fn(|index| self.rows[index][WIDEST - 1])
    }

    /// The coefficients of sample `n` in every lane.
    #[inline(always)]
    pub fn of_sample<S: Simd, V: Lanes<S>>(&self, simd: S, n: usize) -> Coefficients<V> {
        let mut vectors = [V::splat(simd, 0.0); COEFFICIENT_COUNT];
        for (vector, row) in vectors.iter_mut().zip(&self.rows) {
            *vector = V::splat(simd, row[WIDEST - 1 + n]);
        }
        vectors
    }

    /// The coefficients of sample `n` in the top lane, and of earlier samples in those below.
    #[inline(always)]
    pub fn up_to_sample<S: Simd, V: Lanes<S>>(&self, simd: S, n: usize) -> Coefficients<V> {
        let end = WIDEST + n.min(CHUNK_SAMPLES + WIDEST);
        let mut vectors = [V::splat(simd, 0.0); COEFFICIENT_COUNT];
        for (vector, row) in vectors.iter_mut().zip(&self.rows) {
            *vector = V::from_slice(simd, &row[end - V::LEN..end]);
        }
        vectors
    }

    #[inline(always)]
    fn set(&mut self, n: usize, coefficients: Coefficients) {
        for (row, coefficient) in self.rows.iter_mut().zip(coefficients) {
            row[WIDEST - 1 + n] = coefficient;
        }
    }
}
