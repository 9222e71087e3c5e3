//! Puts samples into a file in its container's way.

use std::fs::File;
use std::io::{self, BufWriter, Seek, Write};

use anyhow::Result;
use flac_codec::encode::{FlacSampleWriter, Options};

use super::format::Container;
use super::header::Header;

const BUFFER_BYTES: usize = 1 << 16;

pub enum Sink {
    Plain {
        file: BufWriter<File>,
        /// Whether the header can be written again with the true length.
        can_rewind: bool,
    },
    Flac(Box<FlacSampleWriter<BufWriter<File>>>),
}

impl Sink {
    pub fn new(file: File, can_rewind: bool, header: &Header) -> Result<Self> {
        let file = BufWriter::with_capacity(BUFFER_BYTES, file);
        if header.container != Container::Flac {
            return Ok(Self::Plain { file, can_rewind });
        }
        let mut options = Options::default();
        if let Some(timestamp) = &header.timestamp {
            options = options.tag("TIME_REFERENCE", timestamp.frames);
        }
        let bits = u32::from(header.bits.count());
        let writer = FlacSampleWriter::new(file, options, header.sample_rate_hz, bits, 2, None);
        Ok(Self::Flac(Box::new(writer?)))
    }

    pub fn start(&mut self, header: &Header, frames: Option<u64>) -> io::Result<()> {
        match self {
            Self::Plain { file, .. } => file.write_all(&header.bytes(frames)),
            Self::Flac(_) => Ok(()),
        }
    }

    pub fn write(&mut self, words: &[i32], header: &Header) -> Result<()> {
        let bytes = header.bits.bytes();
        match self {
            Self::Flac(writer) => writer.write(words)?,
            Self::Plain { file, .. } if header.container == Container::Aiff => (words.iter())
                .try_for_each(|word| file.write_all(&word.to_be_bytes()[4 - bytes..]))?,
            Self::Plain { file, .. } => {
                (words.iter()).try_for_each(|word| file.write_all(&word.to_le_bytes()[..bytes]))?
            }
        }
        Ok(())
    }

    pub fn finish(self, header: &Header, frames: u64) -> Result<()> {
        match self {
            Self::Flac(writer) => writer.finalize()?,
            Self::Plain {
                mut file,
                can_rewind: false,
            } => file.flush()?,
            Self::Plain { file, .. } => {
                let mut file = file.into_inner().map_err(io::IntoInnerError::into_error)?;
                let end = file.stream_position()?;
                file.rewind()?;
                file.write_all(&header.bytes(Some(frames)))?;
                // A shell's `>>` sends every write to the end, where a header does not belong.
                if file.stream_position()? > end {
                    file.set_len(end)?;
                }
            }
        }
        Ok(())
    }
}
