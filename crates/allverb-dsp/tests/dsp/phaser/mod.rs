//! The phaser.

mod extremes;
mod routes;
mod sound;
mod sweep;

use allverb_dsp::Settings;
use allverb_dsp::settings::{PhaserSettings, PhaserShape};

use crate::support::with;

pub const SHAPES: [PhaserShape; 7] = [
    PhaserShape::Sine,
    PhaserShape::Triangle,
    PhaserShape::RampUp,
    PhaserShape::RampDown,
    PhaserShape::Square,
    PhaserShape::Random,
    PhaserShape::Envelope,
];

/// The phaser with the reverb off, at its defaults but for `change`.
pub fn alone(change: impl FnOnce(&mut PhaserSettings)) -> Settings {
    with(Settings::default(), |settings| {
        settings.reverb.enabled = false;
        settings.phaser.enabled = true;
        change(&mut settings.phaser);
    })
}
