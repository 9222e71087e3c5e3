//! How long the output outlasts the input.

use crate::{Settings, Transport, reverb};

const FLOOR_DBFS: f32 = -90.0;

/// The time after the input stops by which the output is under -90 dBFS, for an input of up to
/// full scale. It is infinite while the reverb is frozen.
pub fn tail_seconds(settings: &Settings, sample_rate_hz: f32, transport: &Transport) -> f32 {
    let settings = settings.confined();
    if !settings.reverb.enabled {
        return 0.0;
    }
    reverb::tail_seconds(
        &settings.reverb,
        FLOOR_DBFS - settings.output_db,
        sample_rate_hz,
        transport,
    )
}
