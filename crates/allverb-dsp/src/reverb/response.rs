//! What the reverb's linear parts do, for drawing.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::svf::warped;
use super::tuning::{self, ALLPASS_SAMPLES, CHAIN_GAIN, Stage};
use crate::Transport;
use crate::settings::ReverbSettings;

/// A dotted quarter note at 45 beats a minute.
pub(super) const LONGEST_PRE_DELAY_SECONDS: f32 = 2.0;

/// The wait before the reverb. A synced one is held to two seconds.
pub fn pre_delay_seconds(settings: &ReverbSettings, transport: &Transport) -> f32 {
    confined_pre_delay_seconds(&settings.confined(), transport)
}

pub(super) fn confined_pre_delay_seconds(settings: &ReverbSettings, transport: &Transport) -> f32 {
    match settings.pre_delay_beats {
        Some(beats) => ((beats * transport.beat_seconds()) as f32).min(LONGEST_PRE_DELAY_SECONDS),
        None => settings.pre_delay_ms / 1000.0,
    }
}

/// The gain of the low cut and the high cut together.
pub fn cuts_gain(settings: &ReverbSettings, frequency_hz: f32, sample_rate_hz: f32) -> f32 {
    let settings = settings.confined();
    let ratio = |cut_hz| warped(frequency_hz, sample_rate_hz) / warped(cut_hz, sample_rate_hz);
    let butterworth = |ratio: f32| (1.0 + ratio.powi(4)).sqrt().recip();
    let low = settings
        .acting_low_cut_hz()
        .map_or(1.0, |hz| butterworth(ratio(hz).recip()));
    let high = settings
        .high_cut_hz
        .map_or(1.0, |hz| butterworth(ratio(hz)));
    low * high
}

/// The gain of the left side's four allpasses, relative to their gain for noise: 1 at every
/// frequency for true allpasses.
pub fn allpass_chain_gain(
    settings: &ReverbSettings,
    frequency_hz: f32,
    sample_rate_hz: f32,
) -> f32 {
    let settings = settings.confined();
    let stage = Stage::of(&settings);
    let [feedback, delayed, direct] = [stage.feedback, stage.delayed, stage.direct].map(f64::from);
    let radians = TAU * f64::from(frequency_hz) / f64::from(sample_rate_hz);
    let stage_gain = |tuned_samples: f32| {
        let samples = tuning::whole_samples(
            tuned_samples * tuning::rate_scale(sample_rate_hz),
            settings.allpass_scale(),
        );
        let delay = Complex64::cis(-radians * f64::from(samples));
        (delayed * delay / (1.0 - feedback * delay) - direct).norm() as f32
    };
    ALLPASS_SAMPLES.map(stage_gain).iter().product::<f32>() / CHAIN_GAIN
}
