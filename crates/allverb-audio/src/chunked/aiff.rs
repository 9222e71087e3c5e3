//! The header of AIFF and AIFF-C.

use super::data::Data;
use super::encoding::{Encoding, Sample};
use super::{Dialect, other_compression};
use crate::Error;
use crate::source::{Source, big_endian};
use crate::timeline::{Opened, Timeline};

const AIFF: Dialect = Dialect {
    id_bytes: 4,
    size_bytes: 4,
    is_big_endian: true,
    alignment_bytes: 2,
    format_id: b"COMM",
    data_id: b"SSND",
};

pub fn open(mut source: Source) -> Result<Opened, Error> {
    let is_aifc = source.peek_exact(12)?.ends_with(b"AIFC");
    let chunks = AIFF.walk(&mut source)?;

    let common = chunks.body(b"COMM", if is_aifc { 22 } else { 18 })?;
    let timeline = Timeline::new(extended(&common[8..18]), big_endian(&common[..2]) as usize)?;
    let (counted_frames, bits) = (big_endian(&common[2..6]), big_endian(&common[6..8]));
    let compression = if is_aifc { &common[18..22] } else { b"NONE" };
    let encoding = match compression.to_ascii_lowercase().as_slice() {
        b"none" | b"twos" => Encoding::plain(Sample::Signed, bits, true),
        b"sowt" => Encoding::plain(Sample::Signed, bits, false),
        b"raw " => Encoding::plain(Sample::Unsigned, bits, true),
        b"in24" => Encoding::plain(Sample::Signed, 24, true),
        b"42ni" => Encoding::plain(Sample::Signed, 24, false),
        b"in32" => Encoding::plain(Sample::Signed, 32, true),
        b"23ni" => Encoding::plain(Sample::Signed, 32, false),
        b"fl32" => Encoding::plain(Sample::Float, 32, true),
        b"fl64" => Encoding::plain(Sample::Float, 64, true),
        b"alaw" => Encoding::plain(Sample::ALaw, 8, true),
        b"ulaw" => Encoding::plain(Sample::MuLaw, 8, true),
        _ => Err(other_compression("AIFF-C", compression)),
    }?;

    let start = source.peek_exact(8)?;
    let (offset, block_bytes) = (big_endian(&start[..4]), big_endian(&start[4..]));
    let done_bytes = source.skip(8 + offset)?;
    // As for Apple's own reader the chunk's size decides, but for what only fills a last block.
    let (frame_bytes, _) = encoding.unit(timeline.channels());
    let held_bytes = chunks
        .data_bytes
        .map(|bytes| bytes.saturating_sub(done_bytes));
    let spare_bytes = held_bytes.map(|held| held.checked_sub(counted_frames * frame_bytes));
    let is_filled = match spare_bytes {
        Some(None) => {
            return Err(Error::damaged(
                "its header counts more frames than it has room for",
            ));
        }
        Some(Some(spare)) => spare < block_bytes,
        None => false,
    };
    let data = Data {
        source,
        dialect: AIFF,
        encoding,
        chunk_bytes: chunks.data_bytes,
        done_bytes,
    };
    data.open(timeline, is_filled.then_some(counted_frames))
}

/// An 80-bit floating-point number.
fn extended(bytes: &[u8]) -> f64 {
    let sign = if bytes[0] < 0x80 { 1.0 } else { -1.0 };
    let exponent = (big_endian(&bytes[..2]) & 0x7fff) as i32 - 16_383;
    sign * big_endian(&bytes[2..]) as f64 * 2f64.powi(exponent - 63)
}
