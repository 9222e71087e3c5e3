//! What can be wrong with a file.

use std::{fmt, io};

/// Why a file cannot be read, or read any further.
///
/// Its text follows "cannot read FILE: ".
#[derive(Debug)]
#[non_exhaustive]
pub enum Error {
    /// The system could not deliver the bytes.
    Io(io::Error),
    /// It is in no format that we know of.
    NotAudio,
    /// It is of a kind that is not read. The text names the kind.
    Unsupported(String),
    /// It ends before it should.
    Truncated {
        /// How much audio is there.
        held_seconds: f64,
        /// How much its header promises, if it does.
        stated_seconds: Option<f64>,
    },
    /// It breaks the rules of its format, in the way that the text says.
    Damaged(String),
    /// It is several recordings joined end to end, or its rate or channels change on the way.
    Joined {
        /// Where the second part starts.
        at_seconds: f64,
    },
    /// It has a header and no audio.
    Empty,
}

/// A fault that the reader went past.
///
/// Its text follows "FILE: ".
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Warning {
    /// Audio is lost. Silence stands in for it, so what follows keeps its place.
    Gap {
        /// Where the silence starts.
        at_seconds: f64,
        /// How long it lasts.
        seconds: f64,
    },
    /// A file that states no length breaks off in the middle of its audio.
    CutShort {
        /// How much audio is there.
        held_seconds: f64,
    },
    /// The header claims many times the audio that is there, as when a recorder lost power.
    Overstated {
        /// How much audio is there.
        held_seconds: f64,
        /// How much the header claims.
        stated_seconds: f64,
    },
    /// Bytes were left out that are neither the stated audio nor tags.
    Stray {
        /// Where in the audio they lie.
        at_seconds: f64,
        /// How many there are.
        bytes: u64,
    },
    /// An MP3 is not what its encoder wrote, though every frame of it can be decoded.
    Altered,
    /// Samples that are infinite or not numbers were read as 0.
    NotFinite {
        /// Where the first is.
        at_seconds: f64,
    },
    /// The sample rate is not a whole number, and was rounded.
    RoundedRate {
        /// The rate in the header.
        stated_hz: f64,
    },
}

impl Error {
    pub(crate) fn damaged(how: impl fmt::Display) -> Self {
        Self::Damaged(how.to_string())
    }

    pub(crate) fn unsupported(kind: impl fmt::Display) -> Self {
        Self::Unsupported(kind.to_string())
    }

    /// For a file that ends inside its header.
    pub(crate) fn ends_early() -> Self {
        Self::Truncated {
            held_seconds: 0.0,
            stated_seconds: None,
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io(error) => error.fmt(f),
            Self::NotAudio => write!(
                f,
                "it is not WAV, AIFF, FLAC, MP3 or any other audio that Allverb knows"
            ),
            Self::Unsupported(kind) => write!(
                f,
                "it is {kind}, which Allverb does not read; convert it to WAV or FLAC, \
                 as with: ffmpeg -i IN -c:a pcm_f32le OUT.wav"
            ),
            Self::Truncated {
                held_seconds,
                stated_seconds: Some(stated),
            } => write!(
                f,
                "it is truncated: it holds {held_seconds:.3} s of the {stated:.3} s that it declares"
            ),
            Self::Truncated {
                held_seconds: 0.0, ..
            } => write!(f, "it is truncated"),
            Self::Truncated { held_seconds, .. } => {
                write!(f, "it is truncated after {held_seconds:.3} s")
            }
            Self::Damaged(how) => write!(f, "it is damaged ({how})"),
            Self::Joined { at_seconds } => write!(
                f,
                "it is several recordings joined end to end, or changes its format, \
                 at {at_seconds:.3} s; use the parts one by one"
            ),
            Self::Empty => write!(f, "it holds no samples"),
        }
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::UnexpectedEof => Self::ends_early(),
            _ => Self::Io(error),
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Gap {
                at_seconds,
                seconds,
            } => write!(
                f,
                "it is damaged at {at_seconds:.3} s, where silence stands in for {seconds:.3} s"
            ),
            Self::CutShort { held_seconds } => write!(
                f,
                "it is cut short or damaged at {held_seconds:.3} s, and its end is missing"
            ),
            Self::Overstated {
                held_seconds,
                stated_seconds,
            } => write!(
                f,
                "it holds {held_seconds:.3} s, though its header claims {stated_seconds:.3} s; \
                 it may be truncated"
            ),
            Self::Stray { at_seconds, bytes } => write!(
                f,
                "{bytes} bytes at {at_seconds:.3} s that its headers do not account for were \
                 left out; audio may be missing there"
            ),
            Self::Altered => write!(
                f,
                "it does not match its checksum, so it was edited or damaged after encoding"
            ),
            Self::NotFinite { at_seconds } => write!(
                f,
                "samples that are infinite or not numbers were read as 0, \
                 the first at {at_seconds:.3} s"
            ),
            Self::RoundedRate { stated_hz } => write!(
                f,
                "its sample rate of {stated_hz:.2} Hz was rounded to a whole number"
            ),
        }
    }
}
