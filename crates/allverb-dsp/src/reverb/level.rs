//! How loud the reverb is, worked out from its settings.

use std::f32::consts::PI;

use super::mixer::mix_gains;
use super::response::cuts_gain;
use super::trip::{Trip, kept_power};
use super::tuning::{
    self, CHAIN_GAIN, COMB_SAMPLES, FIRST_DAMPED_REFLECTION, INPUT_GAIN, WET_POWER,
};
use crate::settings::{ReverbSettings, limits};

/// Pink noise has the same power in each of these octaves, which cover 21 Hz to 21 kHz.
const OCTAVES: i32 = 10;
const LOWEST_OCTAVE_HZ: f32 = 30.0;
/// Below about this frequency at a Delay of 1, the first echoes of all combs arrive in phase.
const IN_PHASE_HZ: f32 = 38.0;
/// From there up to about this one, they are spaced evenly enough to cancel much of their power.
const CANCELLING_HZ: f32 = 400.0;
const CANCELLED_SHARE: f32 = 0.8;
/// At a Delay of 1: the exchange turns the sound by an eighth of a cycle on each trip.
const LOWEST_RESONANCE_HZ: f32 = 4.0;

const COMBS: f32 = COMB_SAMPLES.len() as f32;
const ECHO_GAIN: f32 = 2.0 * INPUT_GAIN * CHAIN_GAIN;
/// The power that one trip through a side's combs makes of mono noise.
const FIRST_TRIP_POWER: f32 = COMBS * ECHO_GAIN * ECHO_GAIN;

/// The gain of the wet sound for mono noise around a frequency, with Early, Auto Level and the cuts,
/// but without Mix, Width and the bands.
///
/// It leaves out the ripple of single echoes and resonances, which in the bass of a small space is
/// several dB in an octave.
pub fn wet_gain(settings: &ReverbSettings, frequency_hz: f32, sample_rate_hz: f32) -> f32 {
    let settings = settings.confined();
    let trip = Trip::of(&settings, sample_rate_hz);
    let [tail, early] = mix_gains(settings.early);
    let tail = tail * tail_gain(&settings, sample_rate_hz);
    let power = tail * tail * tail_power(&settings, &trip, frequency_hz, sample_rate_hz)
        + early * early * reflections_power(&settings, frequency_hz, sample_rate_hz);
    power.sqrt() * cuts_gain(&settings, frequency_hz, sample_rate_hz)
}

/// The gain with which Auto Level feeds the tail; 1 while it is off.
pub(super) fn tail_gain(settings: &ReverbSettings, sample_rate_hz: f32) -> f32 {
    if !settings.auto_level {
        return 1.0;
    }
    let trip = Trip::of(settings, sample_rate_hz);
    let octaves_hz = (0..OCTAVES).map(|octave| LOWEST_OCTAVE_HZ * 2f32.powi(octave));
    let (count, power) = octaves_hz
        .take_while(|&hz| hz < sample_rate_hz / 2.0)
        .map(|hz| tail_power(settings, &trip, hz, sample_rate_hz))
        .fold((0.0, 0.0), |(count, sum), power| (count + 1.0, sum + power));
    let power = power + lowest_resonance_power(settings, &trip, sample_rate_hz);
    (WET_POWER * count / power).sqrt()
}

/// All combs ring in phase at the lowest resonance, which in the smallest spaces gets past the cut.
/// It counts as so many more octaves.
fn lowest_resonance_power(settings: &ReverbSettings, trip: &Trip, sample_rate_hz: f32) -> f32 {
    let frequency_hz = LOWEST_RESONANCE_HZ / settings.delay;
    let passed = 1.0 / (1.0 + (limits::LOW_CUT_HZ.start() / frequency_hz).powi(4));
    let kept = kept_power(settings, trip, frequency_hz, sample_rate_hz);
    (COMBS - 1.0) * passed * ends_power(settings) * FIRST_TRIP_POWER * kept / (1.0 - kept)
}

/// How much the combs' ends count. The outlets are placed and signed so that they do not interfere.
fn ends_power(settings: &ReverbSettings) -> f32 {
    (1.0 - settings.outlet_share()).powi(2)
}

fn tail_power(
    settings: &ReverbSettings,
    trip: &Trip,
    frequency_hz: f32,
    sample_rate_hz: f32,
) -> f32 {
    let below = |hz: f32| (-(frequency_hz * settings.delay / hz).powi(2)).exp();
    let interference = COMBS * below(IN_PHASE_HZ) - CANCELLED_SHARE * below(CANCELLING_HZ);
    let first_echoes = 1.0 + interference * ends_power(settings);
    let kept = kept_power(settings, trip, frequency_hz, sample_rate_hz);
    FIRST_TRIP_POWER * (first_echoes + kept / (1.0 - kept))
}

fn reflections_power(settings: &ReverbSettings, frequency_hz: f32, sample_rate_hz: f32) -> f32 {
    let damped = &tuning::reflection_gains(0)[FIRST_DAMPED_REFLECTION..];
    let damped: f32 = damped.iter().map(|gain| gain * gain).sum();
    let sine = (PI * (frequency_hz / sample_rate_hz).min(0.5)).sin();
    let k = tuning::damping_strength(settings.damping, sample_rate_hz);
    WET_POWER - damped + damped / (1.0 + 4.0 * k * sine * sine)
}
