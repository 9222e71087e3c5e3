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
    /// It is whole, but of a kind that is not read. The text names the kind.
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
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io(error) => error.fmt(f),
            Self::NotAudio => write!(f, "it is not {} audio", crate::FORMATS),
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
            Self::Truncated { held_seconds, .. } => {
                write!(f, "it is truncated after {held_seconds:.3} s")
            }
            Self::Damaged(how) => write!(f, "it is damaged ({how})"),
            Self::Empty => write!(f, "it holds no samples"),
        }
    }
}

impl std::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::UnexpectedEof => Self::Truncated {
                held_seconds: 0.0,
                stated_seconds: None,
            },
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
        }
    }
}
