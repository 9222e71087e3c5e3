//! The test signal, and WAV files of it that are put together byte by byte.

use std::f64::consts::TAU;
use std::path::Path;

pub const RATE_HZ: u32 = 22_050;
pub const FRAMES: usize = 11_025;

/// Half a second of sine at half of full scale: 440 Hz on the left, 660 Hz on the right.
pub fn tone(channel: usize) -> Vec<f32> {
    let step = TAU * 220.0 * (channel + 2) as f64 / f64::from(RATE_HZ);
    (0..FRAMES)
        .map(|frame| (0.5 * (step * frame as f64).sin()) as f32)
        .collect()
}

pub fn read(path: &Path) -> (hound::WavSpec, [Vec<f32>; 2]) {
    let mut reader = hound::WavReader::open(path).unwrap();
    let spec = reader.spec();
    assert_eq!(spec.channels, 2);
    let full_scale = 2f32.powi(i32::from(spec.bits_per_sample) - 1);
    let samples: Vec<f32> = match spec.sample_format {
        hound::SampleFormat::Float => reader.samples().map(Result::unwrap).collect(),
        hound::SampleFormat::Int => reader
            .samples::<i32>()
            .map(|sample| sample.unwrap() as f32 / full_scale)
            .collect(),
    };
    (
        spec,
        [0, 1].map(|side| samples.iter().skip(side).step_by(2).copied().collect()),
    )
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

    fn format(&self) -> Vec<u8> {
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

    fn data(&self) -> Vec<u8> {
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

fn chunk(id: &[u8; 4], body: &[u8]) -> Vec<u8> {
    let padding = &[0][..body.len() % 2];
    [id, &(body.len() as u32).to_le_bytes(), body, padding].concat()
}
