//! How the combs are counted: the left side's eight, then the right side's.

use fearless_simd::Simd;

use crate::reverb::tuning::COMB_SAMPLES;

pub const PER_SIDE: usize = COMB_SAMPLES.len();
pub const COMBS: usize = 2 * PER_SIDE;

/// One vector from each comb of a side.
pub type Side<S> = [<S as Simd>::f32s; PER_SIDE];
