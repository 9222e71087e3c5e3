//! Reading between samples: six-point Lagrange interpolation.
//!
//! Its gain never exceeds one, which a feedback loop needs, and it is exact at whole samples.

use fearless_simd::prelude::*;

use super::step::load;

pub const TAPS: usize = 6;

/// How far along the chords through the inner, middle and outer pair of points each read falls.
pub type Places<S> = [<S as Simd>::f32s; 3];

/// The places of reads that fall at `fraction` of the way between the inner points.
#[inline(always)]
pub fn places<S: Simd>(fraction: S::f32s) -> Places<S> {
    [
        fraction,
        fraction.mul_add(1.0 / 3.0, 1.0 / 3.0),
        fraction.mul_add(0.2, 0.4),
    ]
}

/// The places after the fraction has grown by `growth`.
#[inline(always)]
pub fn moved<S: Simd>([inner, middle, outer]: Places<S>, growth: S::f32s) -> Places<S> {
    [
        inner + growth,
        middle + growth * (1.0 / 3.0),
        outer + growth * 0.2,
    ]
}

/// For each lane `i`, the signal between `window[i + 2]` and `window[i + 3]`.
///
/// The polynomial is a blend of the three chords, which takes fewer operations than six weights would.
#[inline(always)]
pub fn between<S: Simd>(simd: S, window: &[f32], places: Places<S>) -> S::f32s {
    let inner = chord(simd, window, [2, 3], places[0]);
    let middle = chord(simd, window, [1, 4], places[1]);
    let outer = chord(simd, window, [0, 5], places[2]);
    // Subtracted, because that takes no negation where there is no fused multiply-add.
    let dip = places[0].mul_sub(places[0], places[0]);
    let from_outer = (outer - middle) * dip.mul_add(1.0 / 24.0, -1.0 / 12.0);
    let bend = (inner - middle).mul_add(dip.mul_add(1.0 / 12.0, -2.0 / 3.0), from_outer);
    bend.mul_add(dip, inner)
}

#[inline(always)]
fn chord<S: Simd>(simd: S, window: &[f32], ends: [usize; 2], along: S::f32s) -> S::f32s {
    let start = load(simd, window, ends[0]);
    (load(simd, window, ends[1]) - start).mul_add(along, start)
}
