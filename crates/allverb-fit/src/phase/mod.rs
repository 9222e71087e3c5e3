//! What the three fits of the phase EQ share.

mod allpass;
mod error;
mod format;
mod grow;

pub(crate) use allpass::{Allpass, set_bands, warp};
pub use error::PhaseError;
pub use format::{Format, Sink};
pub(crate) use format::{SILENCE, cleaned};
pub(crate) use grow::{Candidate, Effort, Job, grow};

/// Frequencies from one end of a range to the other, at least `per_octave` to an octave.
pub(crate) fn log_spaced(
    range_hz: std::ops::RangeInclusive<f64>,
    per_octave: f64,
) -> impl Iterator<Item = f64> {
    let (low_hz, octaves) = (
        *range_hz.start(),
        (range_hz.end() / range_hz.start()).log2(),
    );
    let steps = (octaves * per_octave).ceil().max(1.0);
    (0..=steps as u32).map(move |step| low_hz * (octaves * f64::from(step) / steps).exp2())
}
