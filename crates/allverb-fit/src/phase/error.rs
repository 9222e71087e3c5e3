//! Why a fit of the phase EQ leaves the settings as they are.

use super::format::MOST_CHANNELS;
use crate::progress::Cancelled;

/// Why a fit of the phase EQ found no settings. Its text is meant for the user.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each message describes its variant")]
pub enum PhaseError {
    #[error("cancelled")]
    Cancelled,
    #[error("a sample rate of {0} Hz is outside 1 kHz to 768 kHz")]
    SampleRate(u32),
    #[error("the sound has {0} channels, and must have 1 to {MOST_CHANNELS}")]
    Channels(usize),
    #[error("the track is silent")]
    SilentTrack,
    #[error("the reference is silent, or not connected")]
    SilentReference,
    #[error("the side-chain is not connected: send the reference track to it")]
    NotConnected,
    #[error("the two sides of the {0} cancel each other: invert one of them first")]
    SidesCancel(&'static str),
    #[error("the track and the reference are unrelated, or more than a second apart")]
    Unrelated,
    #[error("the reference comes first, by {by_ms:.2} ms: put Allverb on the other track")]
    ReferenceFirst { by_ms: f32 },
    #[error(
        "the reference comes {by_ms:.2} ms later, and Time Shift ends at 50 ms: move the track first"
    )]
    ReferenceTooLate { by_ms: f32 },
    #[error("the response is silent")]
    SilentResponse,
    #[error("this is not an impulse response: most of its sound lies far from its peak")]
    NotAResponse,
    #[error(
        "cannot flatten from {from_hz} to {to_hz} Hz: the range must rise, and lie between 10 Hz \
         and {highest_hz} Hz, which is half the sample rate"
    )]
    Range {
        from_hz: f32,
        to_hz: f32,
        highest_hz: f32,
    },
    #[error("the response passes almost nothing from {from_hz} to {to_hz} Hz")]
    NothingInRange { from_hz: f32, to_hz: f32 },
}

impl From<Cancelled> for PhaseError {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}
