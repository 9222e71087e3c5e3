//! The ways in which WAV, AIFF and CAF store a sample.

use symphonia::core::codecs::audio::AudioCodecId;

use crate::Error;
use crate::codec::{self, Codec};
use crate::source::{big_endian, little_endian};
use crate::timeline::Timeline;

/// An integer fills its bytes from the top, so the number of valid bits does not matter.
#[derive(Clone, Copy, PartialEq)]
pub enum Sample {
    Signed,
    Unsigned,
    Float,
    ALaw,
    MuLaw,
}

pub enum Encoding {
    Plain {
        sample: Sample,
        bytes: usize,
        is_big_endian: bool,
    },
    Adpcm {
        codec: Codec,
        block_bytes: usize,
        block_frames: u64,
    },
}

impl Encoding {
    pub fn plain(sample: Sample, bits: u64, is_big_endian: bool) -> Result<Self, Error> {
        let bytes = match (sample, bits) {
            // Whether their header gives the size before or after decoding varies.
            (Sample::ALaw | Sample::MuLaw, _) => 1,
            (Sample::Signed | Sample::Unsigned, 1..=64) | (Sample::Float, 32 | 64) => {
                bits.div_ceil(8) as usize
            }
            (Sample::Float, 16 | 24) => {
                return Err(Error::Unsupported(format!("{bits}-bit floating point")));
            }
            _ => {
                return Err(Error::Damaged(format!(
                    "its header gives {bits} bits a sample"
                )));
            }
        };
        Ok(Self::Plain {
            sample,
            bytes,
            is_big_endian,
        })
    }

    pub fn adpcm(
        id: AudioCodecId,
        block_bytes: usize,
        block_frames: u64,
        timeline: &Timeline,
    ) -> Result<Self, Error> {
        if timeline.channels() > 2 {
            return Err(Error::unsupported("ADPCM with more than two channels"));
        }
        let mut params = codec::params(id, timeline);
        params
            .with_frames_per_block(block_frames)
            .with_max_frames_per_packet(block_frames);
        let codec = Codec::new(&params).map_err(Error::damaged)?;
        Ok(Self::Adpcm {
            codec,
            block_bytes,
            block_frames,
        })
    }

    /// The bytes and the frames in the least that can be decoded.
    pub fn unit(&self, channels: usize) -> (u64, u64) {
        match self {
            Self::Plain { bytes, .. } => ((bytes * channels) as u64, 1),
            Self::Adpcm {
                block_bytes,
                block_frames,
                ..
            } => (*block_bytes as u64, *block_frames),
        }
    }

    /// Adds whole units to the timeline's block.
    pub fn decode(&mut self, units: &[u8], timeline: &mut Timeline) -> Result<(), Error> {
        match *self {
            Self::Plain {
                sample,
                bytes,
                is_big_endian,
            } => {
                // The common sizes are spelt out, so that each gets a loop of its own.
                let block = &mut timeline.block;
                match bytes {
                    2 => deinterleave(units, block, sample, 2, is_big_endian),
                    3 => deinterleave(units, block, sample, 3, is_big_endian),
                    4 => deinterleave(units, block, sample, 4, is_big_endian),
                    _ => deinterleave(units, block, sample, bytes, is_big_endian),
                }
                Ok(())
            }
            Self::Adpcm {
                ref mut codec,
                block_bytes,
                block_frames,
            } => {
                let mut blocks = units.chunks_exact(block_bytes);
                blocks.try_for_each(|block| codec.decode(block, block_frames, timeline))
            }
        }
    }
}

#[inline(always)]
fn deinterleave(
    frames: &[u8],
    block: &mut [Vec<f32>],
    sample: Sample,
    bytes: usize,
    is_big_endian: bool,
) {
    let frame_bytes = bytes * block.len();
    for (index, channel) in block.iter_mut().enumerate() {
        channel.extend(frames.chunks_exact(frame_bytes).map(|frame| {
            let stored = &frame[index * bytes..][..bytes];
            let word = if is_big_endian {
                big_endian(stored)
            } else {
                little_endian(stored)
            };
            let top = word << (64 - 8 * bytes);
            match sample {
                Sample::Signed => top as i64 as f32 / -(i64::MIN as f32),
                Sample::Unsigned => (top as i64 ^ i64::MIN) as f32 / -(i64::MIN as f32),
                Sample::Float if bytes == 4 => f32::from_bits(word as u32),
                Sample::Float => f64::from_bits(word) as f32,
                Sample::ALaw => a_law(word as u8),
                Sample::MuLaw => mu_law(word as u8),
            }
        }));
    }
}

// Both laws of ITU-T G.711 are a sign, three bits of exponent and four of mantissa.

fn a_law(byte: u8) -> f32 {
    let code = i32::from(byte ^ 0x55);
    let steps = match (code >> 4 & 7, 2 * (code & 15) + 1) {
        (0, mantissa) => mantissa,
        (exponent, mantissa) => (mantissa + 32) << (exponent - 1),
    };
    (if code >= 0x80 { steps } else { -steps }) as f32 / 4096.0
}

fn mu_law(byte: u8) -> f32 {
    let code = i32::from(!byte);
    let steps = ((2 * (code & 15) + 33) << (code >> 4 & 7)) - 33;
    (if code >= 0x80 { -steps } else { steps }) as f32 / 8192.0
}
