//! Reading between samples: six-point Lagrange interpolation.
//!
//! Its gain never exceeds one, which a feedback loop needs, and it is exact at whole samples.

use fearless_simd::prelude::*;

use super::step::load;

pub const TAPS: usize = 6;

/// For each lane `i`, the signal at `fraction` of the way from `window[i + 2]` to `window[i + 3]`.
///
/// The polynomial is a blend of the chords through the inner, middle and outer pair of points,
/// which takes fewer operations than six weights would.
#[inline(always)]
pub fn between<S: Simd>(simd: S, window: &[f32], fraction: S::f32s) -> S::f32s {
    let inner = chord(simd, window, [2, 3], fraction);
    let middle = chord(simd, window, [1, 4], fraction.mul_add(1.0 / 3.0, 1.0 / 3.0));
    let outer = chord(simd, window, [0, 5], fraction.mul_add(0.2, 0.4));
    let bulge = (-fraction).mul_add(fraction, fraction);
    let outer_weight = bulge * bulge.mul_add(1.0 / 24.0, 1.0 / 12.0);
    let middle_weight = bulge * bulge.mul_add(1.0 / 12.0, 2.0 / 3.0);
    (outer - middle).mul_add(outer_weight, (inner - middle).mul_add(middle_weight, inner))
}

#[inline(always)]
fn chord<S: Simd>(simd: S, window: &[f32], ends: [usize; 2], along: S::f32s) -> S::f32s {
    let start = load(simd, window, ends[0]);
    (load(simd, window, ends[1]) - start).mul_add(along, start)
}
