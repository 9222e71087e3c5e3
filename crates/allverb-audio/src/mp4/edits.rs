//! Which part of an MP4 track is meant to be heard. Symphonia does not say, and AAC would start
//! late by its encoder's delay.

use std::ops::Range;

use crate::Error;
use crate::source::{Source, big_endian};

/// The most of a box that is looked at.
const PEEK_BYTES: u64 = 4096;

#[derive(Default)]
pub struct Edits {
    /// The ticks in a second of an edit's length.
    movie_rate_hz: u64,
    track_id: u64,
    /// Each edit's track, its start in the track's ticks and its length in the movie's.
    edits: Vec<(u64, u64, u64)>,
    /// The delay and the length in frames, as Apple's encoders give them in a tag.
    gapless: Option<(u64, u64)>,
}

impl Edits {
    /// Walks the file, and goes back to its start.
    pub fn read(source: &mut Source) -> Result<Self, Error> {
        let mut edits = Self::default();
        let start = source.position();
        let mut has_index = false;
        while let Some(header) = source.peek(16)?.first_chunk::<16>().copied() {
            let bytes_left = source.bytes_left().unwrap_or(0);
            let (header_bytes, bytes) = match big_endian(&header[..4]) {
                0 => (8, bytes_left),
                1 => (16, big_endian(&header[8..])),
                bytes => (8, bytes),
            };
            source.skip(header_bytes)?;
            let body_bytes = bytes.saturating_sub(header_bytes);
            let body = source.peek(body_bytes.min(PEEK_BYTES) as usize)?;
            match &header[4..8] {
                b"moov" => has_index = bytes <= bytes_left,
                // Boxes of boxes are walked into.
                b"trak" | b"edts" | b"udta" | b"ilst" => {}
                b"meta" if body.starts_with(&[0; 4]) => _ = source.skip(4)?,
                id => {
                    edits.note(id, body);
                    source.skip(body_bytes)?;
                }
            }
        }
        source.seek(start)?;
        // The index is written last, so it is what a cut or a flat battery takes.
        has_index.then_some(edits).ok_or_else(Error::ends_early)
    }

    /// The frames to keep of a track that has `total` frames, if that is known.
    pub fn audible(
        &self,
        track_id: u32,
        frames_per_tick: f64,
        sample_rate_hz: u32,
        total: Option<u64>,
    ) -> Result<Range<u64>, Error> {
        let total = total.unwrap_or(u64::MAX);
        let mut edits = self
            .edits
            .iter()
            .filter(|(track, ..)| *track == u64::from(track_id));
        let (first, second) = (edits.next(), edits.next());
        if second.is_some() {
            return Err(Error::unsupported("MP4 with several cuts in its edit list"));
        }
        let (start, end) = match (first, self.gapless) {
            (None | Some((_, 0, _)), Some((delay, frames)))
                if frames > 0 && delay.saturating_add(frames) <= total =>
            {
                (delay, delay.saturating_add(frames))
            }
            (Some((_, start_ticks, length_ticks)), _) => {
                let start = (*start_ticks as f64 * frames_per_tick).round();
                let tick_frames = f64::from(sample_rate_hz) / self.movie_rate_hz as f64;
                let end = start + *length_ticks as f64 * tick_frames;
                // The movie's ticks are coarse, so the track knows better unless much is cut.
                let is_cut = *length_ticks > 0 && end + tick_frames < total as f64;
                (
                    start as u64,
                    if is_cut { end.round() as u64 } else { total },
                )
            }
            (None, _) => (0, total),
        };
        Ok(start.min(end)..end)
    }

    fn note(&mut self, id: &[u8], body: &[u8]) -> Option<()> {
        // Version 1 of a box has its times in 64 bits.
        let time_bytes = if *body.first()? == 1 { 8 } else { 4 };
        let after_dates = || {
            body.get(4 + 2 * time_bytes..8 + 2 * time_bytes)
                .map(big_endian)
        };
        match id {
            b"mvhd" => self.movie_rate_hz = after_dates()?,
            b"tkhd" => self.track_id = after_dates()?,
            b"elst" if self.edits.len() < 1000 => {
                for entry in body.get(8..)?.chunks_exact(2 * time_bytes + 4) {
                    let (length, start) = entry[..2 * time_bytes].split_at(time_bytes);
                    // A negative start is a pause, which only lines the sound up with a picture.
                    if start[0] < 0x80 {
                        self.edits
                            .push((self.track_id, big_endian(start), big_endian(length)));
                    }
                }
            }
            b"----" => {
                let at = body.windows(8).position(|name| name == b"iTunSMPB")?;
                let text = String::from_utf8_lossy(body.get(at + 24..)?);
                let mut fields = text
                    .split_whitespace()
                    .map(|field| u64::from_str_radix(field, 16).ok());
                self.gapless = Some((fields.nth(1)??, fields.nth(1)??));
            }
            _ => {}
        }
        Some(())
    }
}
