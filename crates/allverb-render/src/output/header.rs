//! The headers of stereo WAV, RF64 and AIFF. Each is as long for any number of frames, so the true
//! one can be written over the first.

use allverb_audio::Timestamp;

use super::format::{Bits, Container};

/// WAV and AIFF count their bytes in 32 bits, and the header is among them.
pub const MAX_SHORT_DATA_BYTES: u64 = u32::MAX as u64 - 1024;

pub struct Header {
    pub container: Container,
    pub sample_rate_hz: u32,
    pub bits: Bits,
    pub timestamp: Option<Timestamp>,
}

impl Header {
    pub fn frame_bytes(&self) -> u64 {
        2 * self.bits.bytes() as u64
    }

    /// With no `frames`, a WAV says that it goes on until the stream ends.
    pub fn bytes(&self, frames: Option<u64>) -> Vec<u8> {
        match self.container {
            Container::Aiff => self.aiff(frames.unwrap_or(0)),
            _ => self.wav(frames),
        }
    }

    fn wav(&self, frames: Option<u64>) -> Vec<u8> {
        let chunk =
            |id: &[u8], body: &[u8]| [id, &(body.len() as u32).to_le_bytes(), body].concat();
        let data_bytes = frames.unwrap_or(0) * self.frame_bytes();
        let is_rf64 = self.container == Container::Rf64 || data_bytes > MAX_SHORT_DATA_BYTES;
        let is_counted = frames.is_some() && !is_rf64;
        let short = |count: u64| if is_counted { count as u32 } else { u32::MAX }.to_le_bytes();

        let is_float = self.bits == Bits::Float;
        let mut format = Vec::new();
        format.extend(if is_float { 3u16 } else { 1 }.to_le_bytes());
        format.extend(2u16.to_le_bytes());
        format.extend(self.sample_rate_hz.to_le_bytes());
        format.extend((self.sample_rate_hz * self.frame_bytes() as u32).to_le_bytes());
        format.extend((self.frame_bytes() as u16).to_le_bytes());
        format.extend(self.bits.count().to_le_bytes());
        // Any format but integers has to say that it has no more fields, and to count its frames.
        let mut chunks = match is_float {
            true => [
                chunk(b"fmt ", &[format, vec![0; 2]].concat()),
                chunk(b"fact", &short(frames.unwrap_or(0))),
            ]
            .concat(),
            false => chunk(b"fmt ", &format),
        };
        if let Some(timestamp) = &self.timestamp {
            // Version 1 with no UMID: the input's identity and loudness do not hold for its render.
            let bext = [
                &timestamp.label[..],
                &timestamp.frames.to_le_bytes(),
                &[1, 0],
                &[0; 254],
            ];
            chunks.extend(chunk(b"bext", &bext.concat()));
        }
        chunks.extend([*b"data", short(data_bytes)].concat());

        // The room for RF64's sizes is junk until it is needed.
        let mut sizes = [0; 28];
        let riff_bytes = (4 + 8 + sizes.len() + chunks.len()) as u64 + data_bytes;
        let (magic, sizes_id) = if is_rf64 {
            (b"RF64", b"ds64")
        } else {
            (b"RIFF", b"JUNK")
        };
        if is_rf64 {
            let counts = [riff_bytes, data_bytes, frames.unwrap_or(0)].map(u64::to_le_bytes);
            sizes[..24].copy_from_slice(counts.as_flattened());
        }
        [
            &magic[..],
            &short(riff_bytes),
            b"WAVE",
            &chunk(sizes_id, &sizes),
            &chunks,
        ]
        .concat()
    }

    /// Float takes AIFF-C.
    fn aiff(&self, frames: u64) -> Vec<u8> {
        let size = |bytes: u64| (bytes as u32).to_be_bytes();
        let chunk = |id: &[u8], body: &[u8]| [id, &size(body.len() as u64), body].concat();
        let data_bytes = frames * self.frame_bytes();

        let mut common = Vec::new();
        common.extend(2u16.to_be_bytes());
        common.extend(size(frames));
        common.extend(self.bits.count().to_be_bytes());
        // The rate, as an 80-bit floating-point number.
        let exponent = self.sample_rate_hz.ilog2();
        common.extend((16_383 + exponent as u16).to_be_bytes());
        common.extend((u64::from(self.sample_rate_hz) << (63 - exponent)).to_be_bytes());
        let mut form = b"AIFF".to_vec();
        if self.bits == Bits::Float {
            form = [&b"AIFC"[..], &chunk(b"FVER", &0xa280_5140u32.to_be_bytes())].concat();
            common.extend(b"fl32\x0532bit");
        }
        form.extend(chunk(b"COMM", &common));
        form.extend([*b"SSND", size(8 + data_bytes), [0; 4], [0; 4]].concat());
        [&b"FORM"[..], &size(form.len() as u64 + data_bytes), &form].concat()
    }
}

#[cfg(test)]
mod tests {
    use std::io::Cursor;

    use allverb_audio::Reader;

    use super::*;

    #[test]
    fn a_wav_turns_into_rf64_past_4_gb_without_moving_its_audio() {
        let header = Header {
            container: Container::Wav,
            sample_rate_hz: 48_000,
            bits: Bits::Float,
            timestamp: None,
        };
        let most = MAX_SHORT_DATA_BYTES / 8;
        for (frames, magic) in [(most, b"RIFF"), (most + 1, b"RF64"), (1 << 33, b"RF64")] {
            let bytes = header.bytes(Some(frames));
            assert_eq!(
                (&bytes[..4], bytes.len()),
                (&magic[..], header.bytes(None).len())
            );
            if magic == b"RF64" {
                assert_eq!(
                    Reader::from_stream(Cursor::new(bytes))
                        .unwrap()
                        .stated_frames(),
                    Some(frames)
                );
            }
        }
    }
}
