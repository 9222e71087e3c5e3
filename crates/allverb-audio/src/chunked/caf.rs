//! The header of Apple's Core Audio Format, when its packets are all of one length.

use super::data::Data;
use super::encoding::{Encoding, Sample};
use super::{Dialect, other_compression};
use crate::Error;
use crate::source::{Source, big_endian};
use crate::timeline::{Opened, Timeline};

const CAF: Dialect = Dialect {
    id_bytes: 4,
    size_bytes: 8,
    is_big_endian: true,
    alignment_bytes: 1,
    format_id: b"desc",
    data_id: b"data",
};

pub fn open(mut source: Source) -> Result<Opened, Error> {
    let chunks = CAF.walk(&mut source)?;

    let description = chunks.body(b"desc", 32)?;
    let field = |at: usize| big_endian(&description[at..at + 4]);
    let sample_rate_hz = f64::from_bits(big_endian(&description[..8]));
    let (flags, packet_bytes, channels) = (field(12), field(16), field(24));
    let timeline = Timeline::new(sample_rate_hz, channels as usize)?;
    let encoding = match &description[8..12] {
        b"lpcm"
            if !packet_bytes.is_multiple_of(channels)
                || packet_bytes / channels != field(28).div_ceil(8) =>
        {
            Err(Error::unsupported(
                "CAF with unused bytes between its samples",
            ))
        }
        b"lpcm" => {
            let sample = if flags & 1 == 0 {
                Sample::Signed
            } else {
                Sample::Float
            };
            Encoding::plain(sample, field(28), flags & 2 == 0)
        }
        b"alaw" => Encoding::plain(Sample::ALaw, 8, true),
        b"ulaw" => Encoding::plain(Sample::MuLaw, 8, true),
        other => Err(other_compression("CAF", other)),
    }?;

    // The audio follows a count of edits.
    let done_bytes = source.skip(CAF.lead_bytes())?;
    let data = Data {
        source,
        dialect: CAF,
        encoding,
        chunk_bytes: chunks.data_bytes,
        done_bytes,
    };
    data.open(timeline, None)
}
