//! Every control as a plain value in real units.
//!
//! Amounts that the plugin shows in percent are fractions here: 84 % is `0.84`. The structs can
//! grow, so start from [`Settings::default`] and assign to fields.

mod band;
pub mod limits;
mod phaser;
mod reverb;

pub use band::{BandChannel, BandRoute, BandSettings, BandType};
pub use phaser::{NoteLength, PhaserRoute, PhaserSettings, PhaserShape};
pub use reverb::{AllpassMode, ReverbSettings};

use limits::confine;

/// The number of bands in the phase equaliser.
pub const BAND_COUNT: usize = 4;

/// Everything that decides the sound, apart from the input and the transport.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Settings {
    /// Which sides are inverted, ahead of everything else.
    pub polarity: Polarity,
    /// The phase equaliser's bands, in series.
    pub bands: [BandSettings; BAND_COUNT],
    /// The phaser.
    pub phaser: PhaserSettings,
    /// The reverb and its dry/wet mix.
    pub reverb: ReverbSettings,
    /// The output level.
    pub output_db: f32,
    /// Fades to the exact input and drops the tail.
    pub bypass: bool,
    /// Delays the whole input, by fractions of a sample too.
    pub time_shift_ms: f32,
}

/// Which sides are inverted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Polarity {
    /// Neither.
    Normal,
    /// Both.
    Invert,
    /// The left side only.
    InvertLeft,
    /// The right side only.
    InvertRight,
}

impl Polarity {
    /// The factors for the left and the right side.
    pub fn gains(self) -> [f32; 2] {
        match self {
            Self::Normal => [1.0, 1.0],
            Self::Invert => [-1.0, -1.0],
            Self::InvertLeft => [-1.0, 1.0],
            Self::InvertRight => [1.0, -1.0],
        }
    }
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            polarity: Polarity::Normal,
            bands: [80.0, 300.0, 1200.0, 5000.0].map(|frequency_hz| BandSettings {
                frequency_hz,
                ..BandSettings::default()
            }),
            phaser: PhaserSettings::default(),
            reverb: ReverbSettings::default(),
            output_db: 0.0,
            bypass: false,
            time_shift_ms: 0.0,
        }
    }
}

impl Settings {
    /// The settings at which Allverb is Freeverb with wet 1/3 and dry 0.
    pub fn classic() -> Self {
        let mut settings = Self::default();
        settings.reverb.allpass = AllpassMode::Original;
        settings.reverb.density = 0.0;
        settings.reverb.modulation = 0.0;
        settings.reverb.mix = 1.0;
        settings
    }

    /// These settings as the engine uses them: each number held to its [`limits`], and NaN
    /// replaced by the default.
    #[must_use]
    pub fn confined(&self) -> Self {
        Self {
            bands: self.bands.map(|band| band.confined()),
            phaser: self.phaser.confined(),
            reverb: self.reverb.confined(),
            output_db: confine(self.output_db, limits::OUTPUT_DB, 0.0),
            time_shift_ms: confine(self.time_shift_ms, limits::TIME_SHIFT_MS, 0.0),
            ..*self
        }
    }
}
