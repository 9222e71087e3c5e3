//! The preset file: flat TOML with a few keys about the preset and one for each changed parameter.
//!
//! Reading goes bytes → [`decode`] → [`tidy`] → TOML → [`parse`].

mod assign;
mod decode;
mod error;
mod parse;
mod tidy;
mod write;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use error::Cause;
pub use error::ReadError;
pub(crate) use write::with_name;

use crate::Preset;

/// The version of the file format that this build writes, and the newest that it reads.
pub const FORMAT: u32 = 1;

/// A preset is under 2 kB, so a file past this size is something else.
pub(crate) const MAX_BYTES: usize = 1_000_000;

impl Preset {
    /// Reads a preset file. One that gives no name takes the file's.
    pub fn read(path: &Path) -> Result<Self, ReadError> {
        let file_stem = path.file_stem().unwrap_or_default().to_string_lossy();
        let text = read_text(path)?;
        parse::parse(&text, &file_stem)
            .map_err(|error| error.in_file(path).named(parse::name(&text)))
    }

    /// Reads the contents of a preset file.
    pub fn parse(bytes: &[u8]) -> Result<Self, ReadError> {
        parse::parse(&to_text(bytes)?, "Untitled")
    }
}

/// A file's contents, decoded and tidied.
pub(crate) fn read_text(path: &Path) -> Result<String, ReadError> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MAX_BYTES as u64 + 1).read_to_end(&mut bytes))
        .map_err(|error| Cause::Io(error).into())
        .and_then(|_| to_text(&bytes))
        .map_err(|error| error.in_file(path))
}

fn to_text(bytes: &[u8]) -> Result<String, ReadError> {
    if bytes.len() > MAX_BYTES {
        return Err(Cause::TooLarge.into());
    }
    Ok(tidy::tidy(&decode::decode(bytes).ok_or(Cause::NotText)?))
}
