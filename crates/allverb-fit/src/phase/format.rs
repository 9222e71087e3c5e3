//! How sound is handed to a fit.

use super::PhaseError;
use crate::resample::RATES_HZ;

pub(super) const MOST_CHANNELS: usize = 64;
/// -120 dBFS. A sound that never swings further is silent.
pub(crate) const SILENCE: f32 = 1e-6;

/// The layout of interleaved samples.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Format {
    /// From 1 kHz to 768 kHz.
    pub sample_rate_hz: u32,
    /// From 1 to 64.
    pub channels: usize,
}

/// Takes the next block of a sound: any number of whole, interleaved frames.
pub type Sink<'a> = dyn FnMut(&[f32]) -> Result<(), PhaseError> + 'a;

impl Format {
    pub(crate) fn check(self) -> Result<(), PhaseError> {
        if !RATES_HZ.contains(&self.sample_rate_hz) {
            Err(PhaseError::SampleRate(self.sample_rate_hz))
        } else if !(1..=MOST_CHANNELS).contains(&self.channels) {
            Err(PhaseError::Channels(self.channels))
        } else {
            Ok(())
        }
    }

    /// The rate divided down to about 48 kHz, so that a high one costs no more to fit.
    pub(crate) fn analysis_rate_hz(self) -> u32 {
        self.sample_rate_hz / ((self.sample_rate_hz + 24_000) / 48_000).max(1)
    }
}

/// As in the engine, what is not finite, over +60 dBFS or nearly denormal counts as silence.
pub(crate) fn cleaned(sample: f32) -> f32 {
    if (1e-15..=1000.0).contains(&sample.abs()) {
        sample
    } else {
        0.0
    }
}
