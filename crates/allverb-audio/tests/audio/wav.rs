//! The test signal, and WAV files of it that are put together byte by byte. The renderer's tests
//! use them too.

use std::f64::consts::TAU;

pub const RATE_HZ: u32 = 22_050;
pub const FRAMES: usize = 11_025;

/// Half a second of sine at half of full scale: 440 Hz on the left, 660 Hz on the right.
pub fn tone(channel: usize) -> Vec<f32> {
    let step = TAU * 220.0 * (channel + 2) as f64 / f64::from(RATE_HZ);
    (0..FRAMES)
        .map(|frame| (0.5 * (step * frame as f64).sin()) as f32)
        .collect()
}

#[derive(Clone, Copy, Debug)]
pub struct Wav {
    pub channels: u16,
    pub rate_hz: u32,
    pub bits: u16,
    pub float: bool,
    pub extensible: bool,
    pub extra_chunks: bool,
}

impl Wav {
    pub fn float(channels: u16) -> Self {
        Self {
            channels,
            rate_hz: RATE_HZ,
            bits: 32,
            float: true,
            extensible: false,
            extra_chunks: false,
        }
    }

    pub fn integer(bits: u16) -> Self {
        Self {
            bits,
            float: false,
            ..Self::float(2)
        }
    }

    pub fn bytes(&self) -> Vec<u8> {
        let (before, after) = match self.extra_chunks {
            // The odd lengths need a byte of padding each.
            true => (
                [chunk(b"JUNK", &[0; 28]), chunk(b"bext", &[b'x'; 603])].concat(),
                chunk(
                    b"LIST",
                    &[b"INFO".to_vec(), chunk(b"INAM", b"Tone\0")].concat(),
                ),
            ),
            false => Default::default(),
        };
        let (format, data) = (chunk(b"fmt ", &self.format()), chunk(b"data", &self.data()));
        chunk(
            b"RIFF",
            &[b"WAVE".to_vec(), before, format, after.clone(), data, after].concat(),
        )
    }

    pub fn format(&self) -> Vec<u8> {
        let tag: u16 = if self.float { 3 } else { 1 };
        let frame_bytes = self.channels * self.bits / 8;
        let mut format = Vec::new();
        format.extend(if self.extensible { 0xfffe } else { tag }.to_le_bytes());
        format.extend(self.channels.to_le_bytes());
        format.extend(self.rate_hz.to_le_bytes());
        format.extend((self.rate_hz * u32::from(frame_bytes)).to_le_bytes());
        format.extend(frame_bytes.to_le_bytes());
        format.extend(self.bits.to_le_bytes());
        if self.extensible {
            format.extend(22u16.to_le_bytes());
            format.extend(self.bits.to_le_bytes());
            format.extend(((1u32 << self.channels) - 1).to_le_bytes());
            format.extend(tag.to_le_bytes());
            format.extend(b"\0\0\0\0\x10\0\x80\0\0\xaa\0\x38\x9b\x71");
        }
        format
    }

    pub fn data(&self) -> Vec<u8> {
        let sides: Vec<_> = (0..self.channels.into()).map(tone).collect();
        let samples = (0..FRAMES).flat_map(|frame| sides.iter().map(move |side| side[frame]));
        samples
            .flat_map(|sample| {
                let whole =
                    (f64::from(sample) * 2f64.powi(i32::from(self.bits) - 1)).round() as i32;
                match (self.float, self.bits) {
                    (true, 32) => sample.to_le_bytes().to_vec(),
                    (true, _) => f64::from(sample).to_le_bytes().to_vec(),
                    (false, 8) => vec![(whole + 128) as u8],
                    (false, bits) => whole.to_le_bytes()[..usize::from(bits / 8)].to_vec(),
                }
            })
            .collect()
    }
}

pub fn chunk(id: &[u8; 4], body: &[u8]) -> Vec<u8> {
    let padding = &[0][..body.len() % 2];
    [id, &(body.len() as u32).to_le_bytes(), body, padding].concat()
}

/// A WAV of just these chunks.
pub fn riff(chunks: &[(&[u8; 4], &[u8])]) -> Vec<u8> {
    let chunks = chunks.iter().flat_map(|(id, body)| chunk(id, body));
    chunk(
        b"RIFF",
        &b"WAVE".iter().copied().chain(chunks).collect::<Vec<_>>(),
    )
}

/// A file from the reader's fixtures.
pub fn fixture(name: &str) -> Vec<u8> {
    let crates = concat!(env!("CARGO_MANIFEST_DIR"), "/..");
    std::fs::read(format!(
        "{crates}/allverb-audio/tests/audio/fixtures/{name}"
    ))
    .unwrap()
}

pub fn peak(samples: &[f32]) -> f32 {
    samples
        .iter()
        .fold(0.0, |peak, sample| sample.abs().max(peak))
}

pub fn largest_difference(a: &[f32], b: &[f32]) -> f32 {
    assert_eq!(a.len(), b.len());
    peak(&a.iter().zip(b).map(|(a, b)| a - b).collect::<Vec<_>>())
}
