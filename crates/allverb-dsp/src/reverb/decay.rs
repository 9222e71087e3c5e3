//! How long the reverb lasts, worked out from its settings.

use super::cuts::mono_bass_tail_seconds;
use super::level::tail_gain;
use super::response::confined_pre_delay_seconds;
use super::trip::{Trip, kept_power};
use super::tuning::{
    ALLPASS_SAMPLES, COMB_SAMPLES, DIFFUSER_SAMPLES, DIFFUSER_STAGE, INPUT_GAIN,
    STEREO_SPREAD_SAMPLES, Stage, TUNING_RATE_HZ,
};
use crate::Transport;
use crate::settings::{ReverbSettings, limits};

/// Without the exchange the longest combs outlive the others, and the fall is this much slower.
const UNMIXED_SLOWDOWN: f32 = 0.05;
/// The four allpasses ring this much longer than the longest of them would alone.
const CHAIN_SLOWDOWN: f32 = 1.1;
/// The very end of a tail belongs to the longest comb, which is this much longer than the mean.
const LONGEST_COMB_SLOWDOWN: f32 = 1.2;
/// The way through the longest lines, before anything has begun to fall.
const FIRST_PASS_SECONDS: f32 = 0.2;

/// The time in which the tail falls by 60 dB at a frequency; infinite while it is frozen. The early
/// reflections have no say in it.
pub fn decay_seconds(settings: &ReverbSettings, frequency_hz: f32, sample_rate_hz: f32) -> f32 {
    confined_decay_seconds(&settings.confined(), frequency_hz, sample_rate_hz)
}

fn confined_decay_seconds(
    settings: &ReverbSettings,
    frequency_hz: f32,
    sample_rate_hz: f32,
) -> f32 {
    if settings.is_frozen() {
        return f32::INFINITY;
    }
    let ring_samples = |loop_samples: f32, loss_db: f32| loop_samples * 60.0 / loss_db;
    let loss_db = |gain: f32| -20.0 * gain.abs().log10();
    let mean_comb_samples = COMB_SAMPLES.iter().sum::<f32>() / 8.0 + STEREO_SPREAD_SAMPLES / 2.0;
    let unmixed = (1.0 - 2.0 * settings.density).max(0.0);
    let [.., longest_diffuser_samples] = DIFFUSER_SAMPLES[0];
    let trip = Trip::of(settings, sample_rate_hz);
    let kept = kept_power(settings, &trip, frequency_hz, sample_rate_hz);

    let combs =
        ring_samples(mean_comb_samples, loss_db(kept) / 2.0) * (1.0 + UNMIXED_SLOWDOWN * unmixed);
    let chain = ring_samples(ALLPASS_SAMPLES[0], loss_db(settings.diffusion)) * CHAIN_SLOWDOWN;
    let first_echoes = COMB_SAMPLES[7] - COMB_SAMPLES[0] * settings.attack;
    let diffusers = ring_samples(longest_diffuser_samples, loss_db(DIFFUSER_STAGE.feedback))
        * settings.density.sqrt();
    // In series the slowest part sets the pace, and the others count only when they come close.
    let cubes = (combs.powi(3) + first_echoes.powi(3)) * settings.delay.powi(3)
        + (chain * settings.allpass_scale()).powi(3)
        + diffusers.powi(3);
    cubes.cbrt() / TUNING_RATE_HZ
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

/// The time after which the reverb of a full-scale input has fallen to `floor_db`.
pub(crate) fn tail_seconds(
    settings: &ReverbSettings,
    floor_db: f32,
    sample_rate_hz: f32,
    transport: &Transport,
) -> f32 {
    // No band outlasts the bass of a plain reverb that has the highest of their gains.
    let slowest = ReverbSettings {
        feedback: Trip::of(settings, sample_rate_hz).highest_gain(),
        low_decay: 1.0,
        high_decay: 1.0,
        ..*settings
    };
    // A tone on a resonance of every comb and every allpass at once, as a constant input can be.
    let combs = 2.0 * INPUT_GAIN * COMB_SAMPLES.len() as f32 / (1.0 - slowest.feedback);
    let loudest =
        combs * tail_gain(settings, sample_rate_hz) * Stage::of(settings).peak_gain().powi(4);
    let fall_db = 20.0 * loudest.log10() - floor_db;
    let decay_seconds = confined_decay_seconds(&slowest, 0.0, sample_rate_hz);
    let mono_bass_seconds = |hz| mono_bass_tail_seconds(hz, fall_db);
    confined_pre_delay_seconds(settings, transport)
        + FIRST_PASS_SECONDS
        + LONGEST_COMB_SLOWDOWN * decay_seconds * fall_db / 60.0
        + settings.mono_bass_hz.map_or(0.0, mono_bass_seconds)
}
