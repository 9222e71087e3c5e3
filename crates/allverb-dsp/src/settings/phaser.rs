//! The phaser's controls.

use super::limits::{self, confine, confine_count};

/// The phaser's controls.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PhaserSettings {
    /// When off, the phaser passes its input exactly.
    pub enabled: bool,
    /// Where the phaser sits.
    pub route: PhaserRoute,
    /// First-order allpasses in series.
    pub stages: u8,
    /// Their break frequency at the sweep's centre.
    pub frequency_hz: f32,
    /// The sweep's reach; 1 is ±3 octaves.
    pub depth: f32,
    /// The sweep's rate, unless it is synced.
    pub rate_hz: f32,
    /// The length of one sweep, locked to the song position, instead of `rate_hz`.
    pub sync: Option<NoteLength>,
    /// The sweep's shape.
    pub shape: PhaserShape,
    /// The feedback around the chain, level-compensated.
    pub feedback: f32,
    /// The distance from the lowest stage to the highest.
    pub spread_octaves: f32,
    /// The sweep offset of the right side.
    pub stereo_degrees: f32,
    /// Dry (0) to phased (1), linear, so that 0.5 gives full notches.
    pub mix: f32,
}

/// Where the phaser sits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PhaserRoute {
    /// Ahead of the reverb, so on both the dry and the wet sound.
    BeforeReverb,
    /// On the reverb's tail alone.
    TailOnly,
}

/// The shape of the phaser's sweep.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PhaserShape {
    /// A sine.
    Sine,
    /// Up and down at a steady pace.
    Triangle,
    /// Up at a steady pace, then quickly down.
    RampUp,
    /// Down at a steady pace, then quickly up.
    RampDown,
    /// Alternates between the two ends.
    Square,
    /// A new position in each cycle, the same on every playback.
    Random,
    /// Follows the level of the sound.
    Envelope,
}

/// A length in musical time.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum NoteLength {
    /// Whole bars of the host's time signature.
    Bars(u8),
    /// Quarter notes.
    Beats(f64),
}

impl Default for PhaserSettings {
    fn default() -> Self {
        Self {
            enabled: false,
            route: PhaserRoute::BeforeReverb,
            stages: 6,
            frequency_hz: 800.0,
            depth: 0.5,
            rate_hz: 0.4,
            sync: None,
            shape: PhaserShape::Sine,
            feedback: 0.3,
            spread_octaves: 0.0,
            stereo_degrees: 90.0,
            mix: 0.5,
        }
    }
}

impl PhaserSettings {
    pub(crate) fn confined(&self) -> Self {
        let default = Self::default();
        Self {
            stages: confine_count(self.stages, limits::PHASER_STAGES),
            frequency_hz: confine(
                self.frequency_hz,
                limits::FREQUENCY_HZ,
                default.frequency_hz,
            ),
            depth: confine(self.depth, limits::AMOUNT, default.depth),
            rate_hz: confine(self.rate_hz, limits::PHASER_RATE_HZ, default.rate_hz),
            sync: self.sync.filter(|length| match *length {
                NoteLength::Bars(bars) => bars > 0,
                NoteLength::Beats(beats) => beats.is_normal() && beats > 0.0,
            }),
            feedback: confine(self.feedback, limits::PHASER_FEEDBACK, default.feedback),
            spread_octaves: confine(
                self.spread_octaves,
                limits::PHASER_SPREAD_OCTAVES,
                default.spread_octaves,
            ),
            stereo_degrees: confine(
                self.stereo_degrees,
                limits::PHASER_STEREO_DEGREES,
                default.stereo_degrees,
            ),
            mix: confine(self.mix, limits::AMOUNT, default.mix),
            ..*self
        }
    }
}
