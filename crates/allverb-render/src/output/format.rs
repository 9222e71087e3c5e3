//! Which kind of file is written, and how its samples are rounded.

use std::path::Path;

use anyhow::{Result, bail, ensure};

use crate::input::is_audio_name;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Container {
    /// It turns into RF64 when it has to.
    Wav,
    #[value(skip)]
    Rf64,
    Flac,
    #[value(alias = "aif")]
    Aiff,
}

/// The sample format of the output.
#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Bits {
    #[value(name = "16")]
    Int16,
    #[value(name = "24")]
    Int24,
    #[value(name = "32")]
    Int32,
    Float,
}

impl Container {
    /// By the extension. A name that promises nothing gets WAV.
    pub fn of(path: &Path) -> Result<Self> {
        let extension = path
            .extension()
            .unwrap_or_default()
            .to_string_lossy()
            .to_lowercase();
        Ok(match extension.as_str() {
            "flac" => Self::Flac,
            "aif" | "aiff" | "aifc" => Self::Aiff,
            "rf64" => Self::Rf64,
            "wav" | "wave" | "bwf" => Self::Wav,
            other if other == "toml" || is_audio_name(path) => {
                bail!(
                    "Allverb writes WAV, FLAC and AIFF, so give it a name that ends in .wav, .flac or .aiff"
                )
            }
            _ => Self::Wav,
        })
    }

    pub fn extension(self) -> &'static str {
        match self {
            Self::Wav => "wav",
            Self::Rf64 => "rf64",
            Self::Flac => "flac",
            Self::Aiff => "aiff",
        }
    }

    /// The chosen format, or the finest that every program reads in this container.
    pub fn bits(self, chosen: Option<Bits>) -> Result<Bits> {
        ensure!(
            (self, chosen) != (Self::Flac, Some(Bits::Float)),
            "FLAC cannot hold float; choose --bits 16, 24 or 32"
        );
        Ok(chosen.unwrap_or(match self {
            Self::Wav | Self::Rf64 => Bits::Float,
            Self::Flac | Self::Aiff => Bits::Int24,
        }))
    }
}

impl Bits {
    pub fn count(self) -> u16 {
        match self {
            Self::Int16 => 16,
            Self::Int24 => 24,
            Self::Int32 | Self::Float => 32,
        }
    }

    pub fn bytes(self) -> usize {
        usize::from(self.count() / 8)
    }

    /// The sample as it is stored: a whole number, or the bits of a float.
    pub fn word(self, sample: f32, dither: &mut fastrand::Rng) -> i32 {
        if self == Self::Float {
            return sample.to_bits().cast_signed();
        }
        let full_scale = f64::from(1u32 << (self.count() - 1));
        let mut steps = f64::from(sample) * full_scale;
        // Triangular dither keeps a fading tail from turning to grit. What is already exact, such
        // as silence, stays so.
        if self == Self::Int16 && steps.fract() != 0.0 {
            steps += dither.f64() - dither.f64();
        }
        steps.round().clamp(-full_scale, full_scale - 1.0) as i32
    }
}
