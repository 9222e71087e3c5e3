//! The bytes of a file or a pipe, with a look ahead.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;

const READ_BYTES: usize = 1 << 16;

pub struct Source {
    input: Input,
    buffer: Vec<u8>,
    /// How much of the buffer has been consumed.
    start: usize,
    position: u64,
}

enum Input {
    File { file: File, bytes: u64 },
    Stream(Box<dyn Read + Send>),
}

impl Source {
    pub fn open(path: &Path) -> io::Result<Self> {
        if path.is_dir() {
            return Err(io::Error::new(
                io::ErrorKind::IsADirectory,
                "it is a folder",
            ));
        }
        let file = File::open(path)?;
        Ok(match file.metadata() {
            Ok(metadata) if metadata.is_file() => Self::new(Input::File {
                file,
                bytes: metadata.len(),
            }),
            _ => Self::from_stream(file),
        })
    }

    pub fn from_stream(stream: impl Read + Send + 'static) -> Self {
        Self::new(Input::Stream(Box::new(stream)))
    }

    /// The next bytes, which stay unread. They are fewer than asked for only at the end.
    pub fn peek(&mut self, bytes: usize) -> io::Result<&[u8]> {
        if self.buffer.len() - self.start < bytes {
            self.buffer.drain(..self.start);
            self.start = 0;
            // Twice as much, so that creeping forward does not move the buffer at every step.
            let wanted = (2 * bytes).max(READ_BYTES) - self.buffer.len();
            let input: &mut dyn Read = match &mut self.input {
                Input::File { file, .. } => file,
                Input::Stream(stream) => stream,
            };
            input.take(wanted as u64).read_to_end(&mut self.buffer)?;
        }
        let ahead = &self.buffer[self.start..];
        Ok(&ahead[..bytes.min(ahead.len())])
    }

    /// Like [`Self::peek`], but the end of the file is an error.
    pub fn peek_exact(&mut self, bytes: usize) -> io::Result<&[u8]> {
        let ahead = self.peek(bytes)?;
        ahead
            .get(..bytes)
            .ok_or(io::ErrorKind::UnexpectedEof.into())
    }

    /// Moves on, and returns how far, which is less than asked for only at the end.
    pub fn skip(&mut self, bytes: u64) -> io::Result<u64> {
        let from = self.position;
        let to = from.saturating_add(bytes.min(self.bytes_left().unwrap_or(bytes)));
        if self.bytes_left().is_some() && to - from > (self.buffer.len() - self.start) as u64 {
            self.seek(to)?;
        }
        while self.position < to {
            let step = self
                .peek((to - self.position).min(READ_BYTES as u64) as usize)?
                .len();
            if step == 0 {
                break;
            }
            self.start += step;
            self.position += step as u64;
        }
        Ok(self.position - from)
    }

    pub fn position(&self) -> u64 {
        self.position
    }

    /// Known for a file, and not for a pipe.
    pub fn bytes_left(&self) -> Option<u64> {
        match self.input {
            Input::File { bytes, .. } => Some(bytes.saturating_sub(self.position)),
            Input::Stream(_) => None,
        }
    }

    pub fn seek(&mut self, position: u64) -> io::Result<()> {
        let Input::File { file, .. } = &mut self.input else {
            return Err(io::ErrorKind::NotSeekable.into());
        };
        self.position = file.seek(SeekFrom::Start(position))?;
        self.buffer.clear();
        self.start = 0;
        Ok(())
    }

    /// Copies the rest of a pipe to a file with no name, whose positions start again from 0.
    pub fn make_seekable(&mut self) -> io::Result<()> {
        if let Input::Stream(stream) = &mut self.input {
            let mut file = tempfile::tempfile()?;
            file.write_all(&self.buffer[self.start..])?;
            io::copy(stream, &mut file)?;
            let bytes = file.stream_position()?;
            self.input = Input::File { file, bytes };
            self.seek(0)?;
        }
        Ok(())
    }

    /// The file, at the present position.
    pub fn into_file(mut self) -> io::Result<File> {
        self.make_seekable()?;
        self.seek(self.position)?;
        match self.input {
            Input::File { file, .. } => Ok(file),
            Input::Stream(_) => Err(io::ErrorKind::NotSeekable.into()),
        }
    }

    fn new(input: Input) -> Self {
        Self {
            input,
            buffer: Vec::new(),
            start: 0,
            position: 0,
        }
    }
}

/// The number in up to eight bytes, with the most significant first.
pub fn big_endian(bytes: &[u8]) -> u64 {
    bytes
        .iter()
        .fold(0, |number, byte| number << 8 | u64::from(*byte))
}

/// The number in up to eight bytes, with the least significant first.
pub fn little_endian(bytes: &[u8]) -> u64 {
    bytes
        .iter()
        .rfold(0, |number, byte| number << 8 | u64::from(*byte))
}
