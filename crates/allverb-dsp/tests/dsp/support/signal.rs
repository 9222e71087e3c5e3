//! Test signals and their levels.

use std::f64::consts::TAU;

pub const RATE_HZ: f32 = 48_000.0;

pub type Stereo = [Vec<f32>; 2];

/// Samples at the usual rate.
pub fn samples(seconds: f32) -> usize {
    (seconds * RATE_HZ).round() as usize
}

pub fn both(side: Vec<f32>) -> Stereo {
    [side.clone(), side]
}

pub fn impulse(length: usize) -> Vec<f32> {
    padded(vec![1.0], length)
}

pub fn padded(mut signal: Vec<f32>, length: usize) -> Vec<f32> {
    signal.resize(length, 0.0);
    signal
}

pub fn sine(frequency_hz: f32, amplitude: f32, length: usize) -> Vec<f32> {
    let radians = TAU * f64::from(frequency_hz) / f64::from(RATE_HZ);
    (0..length)
        .map(|i| (radians * i as f64).sin() as f32 * amplitude)
        .collect()
}

/// Uniform white noise that peaks at `amplitude`.
pub fn noise(seed: u64, amplitude: f32, length: usize) -> Vec<f32> {
    let mut random = fastrand::Rng::with_seed(seed);
    (0..length)
        .map(|_| (random.f32() * 2.0 - 1.0) * amplitude)
        .collect()
}

/// Different noise on each side at -12 dBFS, then silence up to `length`.
pub fn noise_burst(burst_length: usize, length: usize) -> Stereo {
    [1, 2].map(|seed| padded(noise(seed, 0.25, burst_length), length))
}

pub fn db(gain: f32) -> f32 {
    20.0 * gain.log10()
}

/// NaN if any sample is, so that no comparison with it passes.
pub fn peak(signal: &[f32]) -> f32 {
    signal
        .iter()
        .map(|sample| sample.abs())
        .max_by(f32::total_cmp)
        .unwrap()
}

pub fn rms(signal: &[f32]) -> f32 {
    let energy: f64 = signal.iter().map(|&sample| f64::from(sample).powi(2)).sum();
    (energy / signal.len() as f64).sqrt() as f32
}

/// The peak of the difference, relative to the peak of `expected`.
pub fn null_db(actual: &Stereo, expected: &Stereo) -> f32 {
    let (actual, expected) = (actual.concat(), expected.concat());
    assert_eq!(actual.len(), expected.len());
    let difference: Vec<f32> = actual.iter().zip(&expected).map(|(a, e)| a - e).collect();
    db(peak(&difference) / peak(&expected))
}
