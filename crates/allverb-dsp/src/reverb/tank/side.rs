//! How the combs are counted: the left side's eight, then the right side's.

use crate::reverb::tuning::COMB_SAMPLES;

pub const PER_SIDE: usize = COMB_SAMPLES.len();
pub const COMBS: usize = 2 * PER_SIDE;
