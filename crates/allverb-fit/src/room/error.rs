//! Why a file cannot be matched.

use super::recording::{LONGEST_SECONDS, RATES_HZ};
use crate::progress::Cancelled;

/// Why there is no match. Its text follows "cannot match FILE: ".
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The file cannot be read.
    #[error(transparent)]
    Unreadable(#[from] allverb_audio::Error),
    /// Some of the audio is lost or is not numbers. The text is the whole message.
    #[error("{0}")]
    Damaged(String),
    /// The sample rate, in Hz, is too low to hold a room or too high to be true.
    #[error(
        "its sample rate of {0} Hz is outside {low} to {high} kHz",
        low = RATES_HZ.start() / 1000,
        high = RATES_HZ.end() / 1000
    )]
    SampleRate(u32),
    /// It lasts over a minute.
    #[error("it is over {LONGEST_SECONDS} s long, which is too long for an impulse response")]
    TooLong,
    /// It holds nothing, or only faint hiss.
    #[error("it is silent")]
    Silent,
    /// It is music, speech or noise.
    #[error(
        "it is not an impulse response: it sounds like a song, speech or steady noise, \
         not like one click that dies away"
    )]
    NotAnImpulse,
    /// It is the sweep from which an impulse response is made.
    #[error("it is a sine sweep; deconvolve it into an impulse response first")]
    Sweep,
    /// It is a click with nothing after it but noise.
    #[error("it holds a click, but no reverb that stands above its noise")]
    NoReverb,
    /// [`Progress::cancel`](crate::Progress::cancel) was called.
    #[error("the match was cancelled")]
    Cancelled,
}

impl From<Cancelled> for Error {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}
