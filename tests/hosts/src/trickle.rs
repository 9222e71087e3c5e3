//! The bytes of a state on their way to or from the plugin.

use std::io::{self, Cursor, ErrorKind, Read, Seek, SeekFrom, Write};

use crate::Quirks;

/// A stream that may move only a few bytes a call, and then cannot seek either.
pub struct Trickle {
    bytes: Cursor<Vec<u8>>,
    most_bytes: Option<usize>,
}

impl Trickle {
    pub fn new(bytes: &[u8], quirks: Quirks) -> Self {
        Self {
            bytes: Cursor::new(bytes.to_vec()),
            most_bytes: quirks.trickles_state.then_some(7),
        }
    }

    pub fn contents(&self) -> Vec<u8> {
        self.bytes.get_ref().clone()
    }

    fn limit(&self, wanted_bytes: usize) -> usize {
        wanted_bytes.min(self.most_bytes.unwrap_or(usize::MAX))
    }
}

impl Read for Trickle {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.limit(buffer.len());
        self.bytes.read(&mut buffer[..length])
    }
}

impl Write for Trickle {
    fn write(&mut self, buffer: &[u8]) -> io::Result<usize> {
        self.bytes.write(&buffer[..self.limit(buffer.len())])
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Seek for Trickle {
    fn seek(&mut self, target: SeekFrom) -> io::Result<u64> {
        match self.most_bytes {
            None => self.bytes.seek(target),
            Some(_) => Err(ErrorKind::NotSeekable.into()),
        }
    }
}
