//! Reads the chunk that holds the audio, and checks that it ends where the header says.

use super::encoding::Encoding;
use super::{Dialect, is_id, starts_common_chunk};
use crate::source::Source;
use crate::timeline::{Format, Opened, Timeline};
use crate::{Error, Warning, tags};

const BLOCK_BYTES: u64 = 1 << 15;

/// How far from the end of audio with no stated length its tags are looked for.
const TRAILER_BYTES: usize = 8192;

/// A header is taken to be wrong, and the file not to be truncated, when it claims at least this
/// much and over ten times what is there. Recorders put such a size until they finish.
const WILD_CLAIM_BYTES: u64 = 1 << 24;

pub struct Data {
    pub source: Source,
    pub dialect: Dialect,
    pub encoding: Encoding,
    /// The size of the chunk, if it is stated.
    pub chunk_bytes: Option<u64>,
    /// How much of the chunk has been passed.
    pub done_bytes: u64,
}

impl Data {
    /// `exact_frames` ends the audio before its chunk does, as within a last block of ADPCM.
    pub fn open(self, mut timeline: Timeline, exact_frames: Option<u64>) -> Result<Opened, Error> {
        let (unit_bytes, unit_frames) = self.encoding.unit(timeline.channels());
        let held = self
            .bytes_left()
            .map(|bytes| (bytes / unit_bytes).saturating_mul(unit_frames));
        timeline.stated_frames = held.map(|held| exact_frames.unwrap_or(held).min(held));
        Ok((Box::new(self), timeline))
    }

    fn bytes_left(&self) -> Option<u64> {
        Some(self.chunk_bytes?.saturating_sub(self.done_bytes))
    }

    /// How many of the next bytes are audio, up to `wanted`.
    fn audio_ahead(&mut self, wanted: usize) -> Result<usize, Error> {
        if let Some(left) = self.bytes_left() {
            return Ok(self.source.peek(left.min(wanted as u64) as usize)?.len());
        }
        let ahead = self.source.peek(wanted + TRAILER_BYTES)?;
        if ahead.len() == wanted + TRAILER_BYTES {
            return Ok(wanted);
        }
        let mut starts = ahead.len().saturating_sub(TRAILER_BYTES)..ahead.len();
        let end = starts.find(|at| is_trailer(self.dialect, &ahead[*at..]));
        Ok(end.unwrap_or(ahead.len()).min(wanted))
    }

    /// Checks the end of the audio, where less than a unit is left of it.
    fn finish(&mut self, spare_bytes: u64, timeline: &mut Timeline) -> Result<(), Error> {
        let (Some(chunk_bytes), Some(left)) = (self.chunk_bytes, self.bytes_left()) else {
            let is_padding = self
                .source
                .peek(spare_bytes as usize)?
                .iter()
                .all(|byte| *byte == 0)
                && spare_bytes < self.dialect.alignment_bytes.max(2);
            return if is_padding {
                Ok(())
            } else {
                timeline.warn_cut_short()
            };
        };
        let stated_frames = timeline.stated_frames.unwrap_or(0);
        if timeline.frames() < stated_frames {
            if chunk_bytes < WILD_CLAIM_BYTES || chunk_bytes / 10 <= self.done_bytes {
                return Err(timeline.truncated());
            }
            return timeline.warn(Warning::Overstated {
                held_seconds: timeline.seconds(),
                stated_seconds: timeline.to_seconds(stated_frames),
            });
        }
        if matches!(self.encoding, Encoding::Adpcm { .. }) && left > 0 {
            timeline.warn_stray(left)?;
        }
        self.source.skip(left)?;
        self.dialect.skip_padding(&mut self.source, chunk_bytes)?;
        self.check_what_follows(timeline)
    }

    /// Anything but chunks and tags may be audio that a header fails to count.
    fn check_what_follows(&mut self, timeline: &mut Timeline) -> Result<(), Error> {
        loop {
            tags::skip(&mut self.source)?;
            let start = self.source.position();
            let ahead = self.source.peek(TRAILER_BYTES)?;
            // Some writers fill the last sector of the disk.
            let is_filler = ahead.len() < TRAILER_BYTES && ahead.iter().all(|byte| *byte == 0);
            if is_filler || ahead.len() < 4 {
                return Ok(());
            }
            match self.dialect.chunk(ahead) {
                _ if Dialect::preamble_bytes(ahead).is_some() => return Err(timeline.joined()),
                Some((id, bytes)) if is_id(&id) && id != *self.dialect.data_id => {
                    let whole = bytes.saturating_add(self.dialect.header_bytes() as u64);
                    if self.source.skip(whole)? == whole || starts_common_chunk(&id) {
                        self.dialect.skip_padding(&mut self.source, bytes)?;
                        continue;
                    }
                }
                _ => {}
            }
            self.source.skip(u64::MAX)?;
            return timeline.warn_stray(self.source.position() - start);
        }
    }
}

impl Format for Data {
    fn decode(&mut self, timeline: &mut Timeline) -> Result<bool, Error> {
        let (unit_bytes, _) = self.encoding.unit(timeline.channels());
        let ahead_bytes =
            self.audio_ahead(BLOCK_BYTES.next_multiple_of(unit_bytes) as usize)? as u64;
        let bytes = ahead_bytes - ahead_bytes % unit_bytes;
        if bytes == 0 {
            return self.finish(ahead_bytes, timeline).map(|()| false);
        }
        let start = timeline.frames();
        self.encoding
            .decode(self.source.peek(bytes as usize)?, timeline)?;
        timeline.trim(start, &(0..timeline.stated_frames.unwrap_or(u64::MAX)));
        self.done_bytes += self.source.skip(bytes)?;
        Ok(true)
    }
}

/// Whether these last bytes of a file are whole chunks and tags, or its header once more.
fn is_trailer(dialect: Dialect, mut bytes: &[u8]) -> bool {
    if Dialect::preamble_bytes(bytes).is_some() {
        return true;
    }
    loop {
        let chunk = dialect.chunk(bytes).filter(|_| starts_common_chunk(bytes));
        let chunk_bytes = chunk.map(|(_, body)| body.saturating_add(dialect.header_bytes() as u64));
        let length = chunk_bytes.or(tags::length(bytes));
        match length.and_then(|length| bytes.get(usize::try_from(length).ok()?..)) {
            Some([] | [0]) => return true,
            Some(rest) => bytes = rest.strip_prefix(&[0]).unwrap_or(rest),
            None => return false,
        }
    }
}
