//! The phase equaliser.

mod extremes;
mod jobs;
mod sound;

use allverb_dsp::Settings;
use allverb_dsp::settings::{BandSettings, BandType};

use crate::support::with;

pub const TYPES: [BandType; 5] = [
    BandType::Allpass1,
    BandType::Allpass2,
    BandType::Bell,
    BandType::LowShelf,
    BandType::HighShelf,
];

/// The first band with the reverb off, at its defaults but for `change`.
pub fn alone(change: impl FnOnce(&mut BandSettings)) -> Settings {
    with(Settings::default(), |settings| {
        settings.reverb.enabled = false;
        change(&mut settings.bands[0]);
    })
}

/// Second-order allpasses and nothing else.
pub fn stack(stages: u8, frequency_hz: f32, q: f32) -> Settings {
    alone(|band| {
        (band.kind, band.stages) = (BandType::Allpass2, stages);
        (band.frequency_hz, band.q) = (frequency_hz, q);
    })
}
