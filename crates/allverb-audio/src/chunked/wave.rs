//! The header of WAV, with its big-endian (RIFX) and 64-bit (RF64, Wave64) kinds.

use symphonia::core::codecs::audio::well_known::{CODEC_ID_ADPCM_IMA_WAV, CODEC_ID_ADPCM_MS};

use super::Dialect;
use super::data::Data;
use super::encoding::{Encoding, Sample};
use crate::source::Source;
use crate::timeline::{Opened, Timeline};
use crate::{Error, Timestamp};

const RIFF: Dialect = Dialect {
    id_bytes: 4,
    size_bytes: 4,
    is_big_endian: false,
    alignment_bytes: 2,
    format_id: b"fmt ",
    data_id: b"data",
};

const PCM: u64 = 1;
const MS_ADPCM: u64 = 2;
const FLOAT: u64 = 3;
const A_LAW: u64 = 6;
const MU_LAW: u64 = 7;
const IMA_ADPCM: u64 = 0x11;
const EXTENSIBLE: u64 = 0xfffe;

/// The fields of the `fmt ` chunk that say how samples are stored.
struct Storage {
    tag: u64,
    bits: u64,
    block_bytes: u64,
    bytes_per_second: u64,
}

pub fn open(mut source: Source) -> Result<Opened, Error> {
    let dialect = match source.peek(4)? {
        b"riff" => Dialect {
            id_bytes: 16,
            size_bytes: 8,
            alignment_bytes: 8,
            ..RIFF
        },
        b"RIFX" => Dialect {
            is_big_endian: true,
            ..RIFF
        },
        _ => RIFF,
    };
    let chunks = dialect.walk(&mut source)?;

    let format = chunks.body(b"fmt ", 16)?;
    let field = |at: usize, bytes: usize| dialect.number(&format[at..at + bytes]);
    let mut timeline = Timeline::new(field(4, 4) as f64, field(2, 2) as usize)?;
    timeline.timestamp = chunks
        .kept
        .get(b"bext")
        .and_then(|bext| Timestamp::from_bext(bext));
    let storage = Storage {
        tag: match field(0, 2) {
            // The tag starts a GUID, which big-endian writers turn round in two ways.
            EXTENSIBLE => match chunks.body(b"fmt ", 28).map(|_| field(24, 2))? {
                0 => field(26, 2),
                tag => tag,
            },
            tag => tag,
        },
        bits: field(14, 2),
        block_bytes: field(12, 2),
        bytes_per_second: field(8, 4),
    };
    let encoding = match storage.tag {
        PCM | FLOAT | A_LAW | MU_LAW => {
            storage.plain(dialect, &mut source, chunks.data_bytes, &timeline)?
        }
        MS_ADPCM | IMA_ADPCM if storage.bits == 4 => storage.adpcm(&timeline)?,
        tag => return Err(other_compression(tag)),
    };

    // The count of frames is only worth trusting to say where ADPCM's last block ends.
    let (unit_bytes, unit_frames) = encoding.unit(timeline.channels());
    let held = (chunks.data_bytes.unwrap_or(0) / unit_bytes).saturating_mul(unit_frames);
    let counted = chunks
        .body(b"fact", 4)
        .ok()
        .map(|fact| dialect.number(&fact[..4]));
    let exact_frames = counted.filter(|counted| held.abs_diff(*counted) < unit_frames);
    Data {
        source,
        dialect,
        encoding,
        chunk_bytes: chunks.data_bytes,
        done_bytes: 0,
    }
    .open(timeline, exact_frames)
}

impl Storage {
    fn plain(
        &self,
        dialect: Dialect,
        source: &mut Source,
        data_bytes: Option<u64>,
        timeline: &Timeline,
    ) -> Result<Encoding, Error> {
        let is_big_endian = dialect.is_big_endian;
        let sample = match self.tag {
            A_LAW => return Encoding::plain(Sample::ALaw, 8, is_big_endian),
            MU_LAW => return Encoding::plain(Sample::MuLaw, 8, is_big_endian),
            FLOAT => Sample::Float,
            _ if self.bits <= 8 => Sample::Unsigned,
            _ => Sample::Signed,
        };
        let tight = Encoding::plain(sample, self.bits, is_big_endian)?;
        let channels = timeline.channels() as u64;
        let (tight_bytes, _) = tight.unit(timeline.channels());
        // The size of a frame is stated three times over, so one wrong field is outvoted.
        let is_rate_tight =
            self.bytes_per_second == tight_bytes * u64::from(timeline.sample_rate_hz());
        if self.block_bytes == tight_bytes || is_rate_tight {
            return Ok(tight);
        }
        let (used, slot) = (
            (tight_bytes / channels) as usize,
            (self.block_bytes / channels) as usize,
        );
        if sample != Sample::Signed
            || !self.block_bytes.is_multiple_of(channels)
            || !(used..=8).contains(&slot)
        {
            return Err(Error::damaged(
                "its header contradicts itself on the size of a frame",
            ));
        }
        // The standard has the spare bytes at the bottom, but some programs put them at the top.
        let spare = if is_big_endian {
            used..slot
        } else {
            0..slot - used
        };
        let start = source.peek(data_bytes.unwrap_or(u64::MAX).min(1 << 20) as usize)?;
        if start
            .chunks_exact(slot)
            .any(|stored| stored[spare.clone()].iter().any(|byte| *byte != 0))
        {
            let kind = format!(
                "WAV with {}-bit samples out of place in {slot} bytes",
                self.bits
            );
            return Err(Error::Unsupported(kind));
        }
        Encoding::plain(sample, 8 * slot as u64, is_big_endian)
    }

    fn adpcm(&self, timeline: &Timeline) -> Result<Encoding, Error> {
        // Each channel's block starts with whole samples, and goes on with two to a byte.
        let (id, header_bytes, header_frames) = match self.tag {
            MS_ADPCM => (CODEC_ID_ADPCM_MS, 7, 2),
            _ => (CODEC_ID_ADPCM_IMA_WAV, 4, 1),
        };
        let body_bytes = (self.block_bytes / timeline.channels() as u64).checked_sub(header_bytes);
        let body_bytes = body_bytes.ok_or(Error::damaged("its blocks of ADPCM are too short"))?;
        Encoding::adpcm(
            id,
            self.block_bytes as usize,
            header_frames + 2 * body_bytes,
            timeline,
        )
    }
}

fn other_compression(tag: u64) -> Error {
    let name = match tag {
        MS_ADPCM | IMA_ADPCM | 0x10 | 0x20 | 0x40 | 0x45 | 0x64 => "a rare ADPCM",
        0x31 => "GSM",
        0x50 => "MP2",
        0x55 => "MP3",
        0x92 | 0x2000 => "Dolby Digital",
        0xff | 0x1610 => "AAC",
        0x160..=0x163 => "Windows Media",
        0x28f => "G.722",
        0x566f | 0x674f..=0x6771 => "Vorbis",
        0xf1ac => "FLAC",
        _ => return Error::Unsupported(format!("WAV with compression number {tag:#06x}")),
    };
    Error::Unsupported(format!("WAV with {name} compression"))
}
