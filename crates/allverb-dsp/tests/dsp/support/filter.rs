//! Measuring filters, independent of the crate's own.

use std::f64::consts::PI;

/// An eighth-order Butterworth high-pass.
pub fn high_pass(signal: &[f32], corner_hz: f32, rate_hz: f32) -> Vec<f32> {
    butterworth(signal, corner_hz / rate_hz, |_| [1.0, -2.0, 1.0])
}

/// An eighth-order Butterworth low-pass.
pub fn low_pass(signal: &[f32], corner_hz: f32, rate_hz: f32) -> Vec<f32> {
    butterworth(signal, corner_hz / rate_hz, |k| [k * k, 2.0 * k * k, k * k])
}

pub fn band_pass(signal: &[f32], [low_hz, high_hz]: [f32; 2], rate_hz: f32) -> Vec<f32> {
    low_pass(&high_pass(signal, low_hz, rate_hz), high_hz, rate_hz)
}

fn butterworth(signal: &[f32], cycles_per_sample: f32, numerator: fn(f64) -> [f64; 3]) -> Vec<f32> {
    let k = (PI * f64::from(cycles_per_sample)).tan();
    let b = numerator(k);
    let mut signal: Vec<f64> = signal.iter().map(|&sample| sample.into()).collect();
    for section in [1.0, 3.0, 5.0, 7.0] {
        let damping = 2.0 * (PI * section / 16.0).sin();
        let a = [
            1.0 + damping * k + k * k,
            2.0 * (k * k - 1.0),
            1.0 - damping * k + k * k,
        ];
        let (mut first, mut second) = (0.0, 0.0);
        for sample in &mut signal {
            let output = (b[0] * *sample + first) / a[0];
            first = b[1] * *sample - a[1] * output + second;
            // The offset keeps the filter out of slow denormals.
            second = b[2] * *sample - a[2] * output + 1e-100;
            *sample = output;
        }
    }
    signal.into_iter().map(|sample| sample as f32).collect()
}
