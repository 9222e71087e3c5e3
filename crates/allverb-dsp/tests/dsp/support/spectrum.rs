//! Spectra.

use rustfft::num_complex::Complex32;
use rustfft::{Fft, FftDirection, algorithm::Radix4};

/// From 0 Hz to half the rate, for a length that is a power of two. A planner would take any, and
/// would double the time that these tests take to build.
pub fn power_spectrum(signal: Vec<f32>) -> Vec<f32> {
    let mut bins = Vec::from_iter(signal.into_iter().map(Complex32::from));
    Radix4::new(bins.len(), FftDirection::Forward).process(&mut bins);
    let half = &bins[..=bins.len() / 2];
    half.iter().map(Complex32::norm_sqr).collect()
}
