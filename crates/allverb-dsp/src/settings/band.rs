//! The controls of one band of the phase equaliser.

use super::limits::{self, confine, confine_count};

/// The controls of one band of the phase equaliser.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct BandSettings {
    /// What the band does.
    pub kind: BandType,
    /// The break, centre or corner frequency.
    pub frequency_hz: f32,
    /// The sharpness of a second-order allpass or a bell.
    pub q: f32,
    /// The gain of a bell or a shelf.
    pub gain_db: f32,
    /// How many allpasses stand in series, for the two allpass types.
    pub stages: u8,
    /// The sides that the band acts on.
    pub channel: BandChannel,
    /// Where the band sits.
    pub route: BandRoute,
}

/// What a band does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BandType {
    /// Passes its input exactly.
    Off,
    /// First-order allpasses: -90° each at the frequency.
    Allpass1,
    /// Second-order allpasses: -180° each at the frequency.
    Allpass2,
    /// A boost or cut around the frequency.
    Bell,
    /// A boost or cut below the frequency.
    LowShelf,
    /// A boost or cut above the frequency.
    HighShelf,
}

/// The sides that a band acts on. A mono track is the left side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BandChannel {
    /// Left and right.
    Both,
    /// Left only.
    Left,
    /// Right only.
    Right,
}

/// Where a band sits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BandRoute {
    /// Ahead of the reverb, so on both the dry and the wet sound.
    Input,
    /// On the reverb alone, its early reflections included.
    TailOnly,
}

impl Default for BandSettings {
    fn default() -> Self {
        Self {
            kind: BandType::Off,
            frequency_hz: 1000.0,
            q: 0.707,
            gain_db: 0.0,
            stages: 1,
            channel: BandChannel::Both,
            route: BandRoute::Input,
        }
    }
}

impl BandSettings {
    pub(crate) fn confined(&self) -> Self {
        let default = Self::default();
        Self {
            frequency_hz: confine(
                self.frequency_hz,
                limits::FREQUENCY_HZ,
                default.frequency_hz,
            ),
            q: confine(self.q, limits::BAND_Q, default.q),
            gain_db: confine(self.gain_db, limits::BAND_GAIN_DB, default.gain_db),
            stages: confine_count(self.stages, limits::BAND_STAGES),
            ..*self
        }
    }
}
