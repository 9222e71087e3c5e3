//! How long the reverb lasts, worked out from its settings.

use std::f32::consts::TAU;

use super::response::confined_pre_delay_seconds;
use super::tank::interpolation;
use super::tuning::{
    self, ALLPASS_SAMPLES, CHAIN_GAIN, COMB_SAMPLES, INPUT_GAIN, STEREO_SPREAD_SAMPLES,
    TUNING_RATE_HZ,
};
use crate::Transport;
use crate::settings::{ReverbSettings, limits};

/// The time in which the reverb falls by 60 dB at a frequency; infinite while it is frozen.
pub fn decay_seconds(settings: &ReverbSettings, frequency_hz: f32, sample_rate_hz: f32) -> f32 {
    let settings = settings.confined();
    if settings.is_frozen() {
        return f32::INFINITY;
    }
    let mean_samples = COMB_SAMPLES.iter().sum::<f32>() / 8.0 + STEREO_SPREAD_SAMPLES / 2.0;
    let combs = mean_samples * 60.0 / trip_loss_db(&settings, frequency_hz, sample_rate_hz);
    let allpasses = ALLPASS_SAMPLES[0] * 60.0 / (-20.0 * settings.diffusion.abs().log10());
    combs.hypot(allpasses) * settings.delay / TUNING_RATE_HZ
}

/// The feedback that gives a decay of `seconds` at a frequency, or the nearest that there is.
pub fn feedback_for_decay(
    settings: &ReverbSettings,
    seconds: f32,
    frequency_hz: f32,
    sample_rate_hz: f32,
) -> f32 {
    let mut trial = ReverbSettings {
        freeze: false,
        ..*settings
    };
    let (mut low, mut high) = limits::FEEDBACK.into_inner();
    for _ in 0..f32::MANTISSA_DIGITS + 2 {
        trial.feedback = low.midpoint(high);
        if decay_seconds(&trial, frequency_hz, sample_rate_hz) < seconds {
            low = trial.feedback;
        } else {
            high = trial.feedback;
        }
    }
    if low == 0.0 { low } else { high }
}

/// What one trip around a comb takes from a frequency.
fn trip_loss_db(settings: &ReverbSettings, frequency_hz: f32, sample_rate_hz: f32) -> f32 {
    let radians = TAU * (frequency_hz / sample_rate_hz).min(0.5);
    let pole = tuning::damping_pole(settings.damping, sample_rate_hz);
    let damping = 1.0 + 4.0 * pole * ((radians / 2.0).sin() / (1.0 - pole)).powi(2);
    let interpolation = if settings.modulation > 0.0 {
        interpolation::mean_power_gain(radians)
    } else {
        1.0
    };
    -10.0 * (settings.feedback.powi(2) * interpolation / damping).log10()
}

/// The time after which the reverb of a full-scale input has fallen to `floor_db`.
pub(crate) fn tail_seconds(
    settings: &ReverbSettings,
    floor_db: f32,
    sample_rate_hz: f32,
    transport: &Transport,
) -> f32 {
    let loudest =
        2.0 * INPUT_GAIN * COMB_SAMPLES.len() as f32 * CHAIN_GAIN / (1.0 - settings.feedback);
    let fall_db = 20.0 * loudest.log10() - floor_db;
    confined_pre_delay_seconds(settings, transport)
        + 0.2
        + 1.2 * decay_seconds(settings, 0.0, sample_rate_hz) * fall_db / 60.0
}
