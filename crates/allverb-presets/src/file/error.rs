//! Why a preset could not be read.

use std::path::{Path, PathBuf};
use std::{fmt, io};

use allverb_params::{ParseError, UnknownParam, Values};

use super::FORMAT;
use crate::Preset;

/// Why a preset could not be read. Its message names the file, the line and the cause.
#[derive(Debug)]
pub struct ReadError {
    path: Option<PathBuf>,
    /// The name that the file gives itself, if that much can be read.
    name: Option<Box<str>>,
    line: Option<usize>,
    cause: Box<Cause>,
}

#[derive(Debug, thiserror::Error)]
pub(super) enum Cause {
    #[error("{0}")]
    Io(io::Error),
    #[error("the file is over 1 MB, which is too large for a preset")]
    TooLarge,
    #[error("the file is not plain text")]
    NotText,
    #[error("the file sets nothing")]
    Empty,
    #[error("{0}; a line should read like: feedback = \"84 %\"")]
    Syntax(String),
    #[error("format {0} needs a newer Allverb; this one reads up to format {FORMAT}")]
    NewerFormat(f64),
    #[error("the format must be a whole number from 1, as in: format = {FORMAT}")]
    BadFormat,
    #[error("a preset has no sections or lists, only lines like: feedback = \"84 %\"")]
    NotOneValue,
    #[error("{key} is already set on line {first_line}")]
    Repeated {
        key: &'static str,
        first_line: usize,
    },
    #[error("there is no key {typed:?}; did you mean \"{meant}\"?")]
    MisspeltHeading { typed: String, meant: &'static str },
    #[error("{0:?} is not a time; a decay reads like \"2.5 s\"")]
    NotATime(String),
    #[error(
        "a decay of {wanted_seconds} s is out of range; with these settings the nearest is {nearest_seconds:.2} s"
    )]
    DecayOutOfRange {
        wanted_seconds: f32,
        nearest_seconds: f32,
    },
    #[error(transparent)]
    Key(#[from] UnknownParam),
    #[error(transparent)]
    Value(#[from] ParseError),
}

impl Cause {
    pub fn on_line(self, line: usize) -> ReadError {
        ReadError {
            line: Some(line),
            ..self.into()
        }
    }
}

impl ReadError {
    /// Whether the file that could not be read would go by this name, as in [`Preset::is_named`].
    pub fn is_named(&self, name: &str) -> bool {
        let file_stem = self
            .path
            .as_deref()
            .and_then(Path::file_stem)
            .unwrap_or_default();
        let own = self
            .name
            .as_deref()
            .map_or(file_stem.to_string_lossy(), Into::into);
        Preset::new(&own, &Values::default()).is_named(name)
    }

    pub(super) fn named(self, name: Option<String>) -> Self {
        Self {
            name: name.map(Into::into),
            ..self
        }
    }

    pub(crate) fn io(error: io::Error, path: &Path) -> Self {
        Self::from(Cause::Io(error)).in_file(path)
    }

    pub(super) fn in_file(self, path: &Path) -> Self {
        Self {
            path: Some(path.into()),
            ..self
        }
    }
}

impl From<Cause> for ReadError {
    fn from(cause: Cause) -> Self {
        Self {
            path: None,
            name: None,
            line: None,
            cause: Box::new(cause),
        }
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (&self.path, self.line) {
            (Some(path), Some(line)) => write!(f, "{}, line {line}: ", path.display())?,
            (Some(path), None) => write!(f, "{}: ", path.display())?,
            (None, Some(line)) => write!(f, "line {line}: ")?,
            (None, None) => {}
        }
        self.cause.fmt(f)
    }
}

impl std::error::Error for ReadError {}
