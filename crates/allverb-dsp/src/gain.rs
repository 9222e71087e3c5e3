//! Changes of level.

use crate::ramp::Ramp;

pub(crate) fn from_db(db: f32) -> f32 {
    (db * (std::f32::consts::LN_10 / 20.0)).exp()
}

/// Multiplies by a ramp, without advancing it.
#[inline(always)]
pub(crate) fn apply(gain: &Ramp, samples: &mut [f32]) {
    if gain.is_moving() {
        for (i, sample) in samples.iter_mut().enumerate() {
            *sample *= gain.value_after(i);
        }
    } else if gain.target() != 1.0 {
        for sample in samples {
            *sample *= gain.target();
        }
    }
}
