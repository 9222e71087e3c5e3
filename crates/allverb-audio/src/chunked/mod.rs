//! WAV, AIFF and CAF: chunks with an id and a size, one of which holds frames of one length.

pub mod aiff;
pub mod caf;
mod data;
mod encoding;
pub mod wave;

use std::collections::HashMap;

use crate::Error;
use crate::source::{Source, big_endian, little_endian};

type Id = [u8; 4];

/// The chunks that are kept for their contents, and how much of each.
const KEPT: [&Id; 6] = [b"fmt ", b"ds64", b"bext", b"fact", b"COMM", b"desc"];
const KEPT_BYTES: u64 = 512;

/// Ids that show for certain that a chunk starts, where there could be audio or padding instead.
const COMMON: [&Id; 14] = [
    b"fmt ", b"data", b"fact", b"bext", b"iXML", b"LIST", b"JUNK", b"cue ", b"smpl", b"id3 ",
    b"ID3 ", b"COMM", b"SSND", b"MARK",
];

/// How a format writes its chunks.
#[derive(Clone, Copy)]
struct Dialect {
    /// Wave64's ids are GUIDs that start with WAV's four letters, and its sizes count the header.
    id_bytes: usize,
    size_bytes: usize,
    is_big_endian: bool,
    alignment_bytes: u64,
    /// The chunk that describes the audio, and the one that holds it.
    format_id: &'static Id,
    data_id: &'static Id,
}

/// What a walk through the chunks found. The source is left at the start of the audio's chunk.
struct Chunks {
    kept: HashMap<Id, Vec<u8>>,
    /// Nothing if the file does not say, as when it was written to a pipe.
    data_bytes: Option<u64>,
}

impl Dialect {
    fn header_bytes(self) -> usize {
        self.id_bytes + self.size_bytes
    }

    fn number(self, bytes: &[u8]) -> u64 {
        if self.is_big_endian {
            big_endian(bytes)
        } else {
            little_endian(bytes)
        }
    }

    /// The id and the size of the body of a chunk that starts here.
    fn chunk(self, bytes: &[u8]) -> Option<(Id, u64)> {
        let size = self.number(bytes.get(self.id_bytes..self.header_bytes())?);
        let counted = if self.id_bytes > 4 {
            self.header_bytes()
        } else {
            0
        };
        Some((*bytes.first_chunk()?, size.saturating_sub(counted as u64)))
    }

    /// The length of what precedes a file's first chunk, if a file starts here.
    fn preamble_bytes(bytes: &[u8]) -> Option<u64> {
        match (bytes.get(..4)?, bytes.get(8..12)?) {
            (b"caff", b"desc") => Some(8),
            (b"RIFF" | b"RIFX" | b"RF64" | b"BW64", b"WAVE") | (b"FORM", b"AIFF" | b"AIFC") => {
                Some(12)
            }
            (b"riff", [0xa5, 0xd6, 0x28, 0xdb]) => Some(40),
            _ => None,
        }
    }

    /// How much of the audio's chunk comes before the audio, at the least.
    fn lead_bytes(self) -> u64 {
        match self.format_id {
            b"COMM" => 8,
            b"desc" => 4,
            _ => 0,
        }
    }

    /// Moves past the padding after a body of this size, unless the writer forgot it.
    fn skip_padding(self, source: &mut Source, body_bytes: u64) -> Result<(), Error> {
        if !starts_common_chunk(source.peek(4)?) {
            source.skip(body_bytes.wrapping_neg() % self.alignment_bytes)?;
        }
        Ok(())
    }

    /// Walks to the audio, and in a file past it too. The size of the whole is ignored, for it is
    /// often wrong.
    fn walk(self, source: &mut Source) -> Result<Chunks, Error> {
        let mut kept = HashMap::new();
        let mut data = None;
        let mut is_orderly = true;
        let preamble_bytes = Self::preamble_bytes(source.peek(12)?);
        source.skip(preamble_bytes.ok_or(Error::damaged("its first bytes are wrong"))?)?;
        while let Some((id, mut bytes)) = self.chunk(source.peek(self.header_bytes())?) {
            if id == [0; 4] || data.is_some() && !is_id(&id) {
                break;
            }
            is_orderly &= is_id(&id);
            source.skip(self.header_bytes() as u64)?;
            if id == *self.data_id && data.is_none() {
                if !kept.contains_key(self.format_id) {
                    source.make_seekable()?;
                }
                let stated = self.data_bytes(bytes, kept.get(b"ds64"), source)?;
                // On a pipe libsndfile writes the header again each time that it would correct it.
                let ahead = source.peek(20)?.get(self.lead_bytes() as usize..);
                if let (None, Some(preamble_bytes)) = (stated, ahead.and_then(Self::preamble_bytes))
                {
                    source.skip(self.lead_bytes() + preamble_bytes)?;
                    continue;
                }
                data = Some((source.position(), stated));
                match stated.filter(|_| source.bytes_left().is_some()) {
                    Some(stated) => bytes = stated,
                    None => break,
                }
            } else if KEPT.contains(&&id) {
                let body = source.peek(bytes.min(KEPT_BYTES) as usize)?;
                kept.entry(id).or_insert_with(|| body.to_vec());
            }
            source.skip(bytes)?;
            self.skip_padding(source, bytes)?;
        }
        let missing = |id: &Id| format!("it has no {} chunk", id.escape_ascii().to_string().trim());
        // AIFF may leave the audio's chunk out when it counts no frames.
        let is_empty = kept
            .get(b"COMM")
            .is_some_and(|common| common.get(2..6) == Some(&[0; 4]));
        match data {
            Some(_) if !kept.contains_key(self.format_id) => {
                Err(Error::Damaged(missing(self.format_id)))
            }
            Some((position, data_bytes)) => {
                if position != source.position() {
                    source.seek(position)?;
                }
                Ok(Chunks { kept, data_bytes })
            }
            None if is_empty => Err(Error::Empty),
            None if is_orderly && source.peek(self.header_bytes())?.len() < self.header_bytes() => {
                Err(Error::ends_early())
            }
            None => Err(Error::Damaged(missing(self.data_id))),
        }
    }

    /// The true size of the audio's chunk, whose body starts here, or nothing for a placeholder.
    fn data_bytes(
        self,
        stated: u64,
        ds64: Option<&Vec<u8>>,
        source: &mut Source,
    ) -> Result<Option<u64>, Error> {
        let long = ds64.and_then(|ds64| ds64.get(8..16)).map(little_endian);
        let is_short = self.size_bytes == 4 && long.is_none();
        let stated = long
            .filter(|_| stated == u32::MAX.into() || stated == 0)
            .unwrap_or(stated);
        let bytes_left = source.bytes_left();

        if stated <= self.lead_bytes() {
            let after = source.peek(stated as usize + 4)?.get(stated as usize..);
            return Ok(after.is_some_and(starts_common_chunk).then_some(stated));
        }
        // What SoX, FFmpeg, arecord and others put when they write to a pipe, rounded down to frames.
        let is_near = |limit: u64| (limit - 0x2000..=limit + 8).contains(&stated);
        let is_placeholder = is_short && [0x7f00_0000, 1 << 31, 1 << 32].into_iter().any(is_near);
        let beyond = bytes_left.and_then(|left| left.checked_sub(stated));
        Ok(match beyond {
            _ if stated >= 1 << 62 => None,
            // A real file of just that size has no more than tags after it.
            _ if is_placeholder => beyond.filter(|beyond| *beyond < 1 << 16).map(|_| stated),
            // A writer that goes past 4 GB regardless keeps the low 32 bits of the size.
            Some(beyond) if is_short => Some(stated + (beyond >> 32 << 32)),
            _ => Some(stated),
        })
    }
}

impl Chunks {
    /// A chunk's first bytes, of which there have to be at least so many.
    fn body(&self, id: &Id, min_bytes: usize) -> Result<&[u8], Error> {
        let body = self.kept.get(id).filter(|body| body.len() >= min_bytes);
        let short = || {
            format!(
                "its {} chunk is too short",
                id.escape_ascii().to_string().trim()
            )
        };
        body.map(Vec::as_slice)
            .ok_or_else(|| Error::Damaged(short()))
    }
}

fn is_id(id: &Id) -> bool {
    id.iter().all(|byte| (b' '..=b'~').contains(byte))
}

fn starts_common_chunk(bytes: &[u8]) -> bool {
    COMMON.iter().any(|id| bytes.starts_with(*id))
}

/// The error for a compression in AIFF-C or CAF that is not read.
fn other_compression(container: &str, id: &[u8]) -> Error {
    let name = match id.to_ascii_lowercase().as_slice() {
        b"ima4" => "IMA ADPCM".into(),
        b"mac3" | b"mac6" => "MACE".into(),
        b"qdmc" | b"qdm2" => "QDesign".into(),
        b"qclp" => "QCELP".into(),
        b"gsm " | b"agsm" => "GSM".into(),
        b"g722" => "G.722".into(),
        b"dwvw" => "DWVW".into(),
        b"opus" => "Opus".into(),
        b"flac" => "FLAC".into(),
        b".mp3" => "MP3".into(),
        b"aach" | b"aacp" => "HE-AAC".into(),
        _ => format!("\"{}\"", id.escape_ascii()),
    };
    Error::Unsupported(format!("{container} with {name} compression"))
}
