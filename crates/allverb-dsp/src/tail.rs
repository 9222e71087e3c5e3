//! How long the output outlasts the input.

use crate::settings::{BandRoute, BandType, PhaserRoute};
use crate::{Settings, Transport, phase_eq, phaser, reverb, time_shift};

const FLOOR_DBFS: f32 = -90.0;

/// The time after the input stops by which the output is under -90 dBFS, for an input of up to
/// full scale. It is infinite while the reverb is frozen.
pub fn tail_seconds(settings: &Settings, sample_rate_hz: f32, transport: &Transport) -> f32 {
    let settings = settings.confined();
    let mut phaser = settings.phaser;
    phaser.enabled &= settings.reverb.enabled || phaser.route != PhaserRoute::TailOnly;
    let mut bands = settings.bands;
    for band in &mut bands {
        if band.route == BandRoute::TailOnly && !settings.reverb.enabled {
            band.kind = BandType::Off;
        }
    }

    // The modules are in series: their tails add, and each has to outlast the boosts of all.
    let boost = phase_eq::peak_gain(&bands, sample_rate_hz) * phaser::peak_gain(&phaser);
    let floor_dbfs = FLOOR_DBFS - settings.output_db - 20.0 * boost.log10();
    let mut seconds = time_shift::tail_seconds(settings.time_shift_ms, sample_rate_hz)
        + phase_eq::tail_seconds(&bands, -floor_dbfs, sample_rate_hz)
        + phaser::tail_seconds(&phaser, -floor_dbfs, sample_rate_hz);
    if settings.reverb.enabled {
        seconds += reverb::tail_seconds(&settings.reverb, floor_dbfs, sample_rate_hz, transport);
    }
    seconds
}
