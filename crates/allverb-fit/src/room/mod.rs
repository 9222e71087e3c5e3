//! Matches the reverb to a recorded impulse response.
//!
//! `docs/matching.md` has the method, its limits and its errors.

mod analysis;
mod error;
mod fit;
mod recording;
mod report;

use allverb_audio::Reader;
use allverb_dsp::Settings;

pub use error::Error;
pub use report::{Errors, Figures, Match, Octave, Shortfall};

use crate::Progress;
use recording::Recording;

/// Rooms are measured, and the engine is run, at this rate.
const RATE_HZ: u32 = 48_000;
/// Everything after the filters counts time in frames of a millisecond.
const FRAME_SAMPLES: usize = RATE_HZ as usize / 1000;

/// Finds the settings that come nearest to the impulse response in a file.
///
/// They are `present` with another reverb, and with the bands that are off or on Tail Only put to
/// shaping it. Mix and everything else stay. Of more than two channels, the first is used.
pub fn match_reader(
    reader: &mut Reader,
    present: &Settings,
    progress: &Progress,
) -> Result<Match, Error> {
    match_recording(Recording::read(reader, progress)?, present, progress)
}

/// As [`match_reader`], from samples.
pub fn match_samples(
    channels: &[Vec<f32>],
    sample_rate_hz: u32,
    present: &Settings,
    progress: &Progress,
) -> Result<Match, Error> {
    match_recording(Recording::of(channels, sample_rate_hz)?, present, progress)
}

fn match_recording(
    recording: Recording,
    present: &Settings,
    progress: &Progress,
) -> Result<Match, Error> {
    let room = analysis::analyse(recording, progress)?;
    let (settings, ours) = fit::fit(&room, present, progress)?;
    Ok(Match::new(settings, &room, &ours))
}

fn decibels(power: f64) -> f64 {
    10.0 * power.max(1e-30).log10()
}

fn power_of(decibels: f64) -> f64 {
    10f64.powf(decibels / 10.0)
}

/// 0 if there are no values.
fn mean(values: impl IntoIterator<Item = f64>) -> f64 {
    let (sum, count) = (values.into_iter()).fold((0.0, 0usize), |(sum, n), x| (sum + x, n + 1));
    sum / count.max(1) as f64
}
