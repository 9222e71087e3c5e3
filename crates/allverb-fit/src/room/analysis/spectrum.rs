//! The spectrum of a stretch of sound.

use std::f64::consts::PI;

use realfft::RealFftPlanner;
use realfft::num_complex::Complex;

/// The Hann window, at a place in a stretch.
pub fn hann(place: usize, length: usize) -> f64 {
    (PI * place as f64 / length as f64).sin().powi(2)
}

/// The size of each bin, under a Hann window.
pub fn magnitudes(samples: &[f32]) -> Vec<f64> {
    let transform = RealFftPlanner::new().plan_fft_forward(samples.len());
    let weighted = |(place, x): (usize, &f32)| x * hann(place, samples.len()) as f32;
    let mut input: Vec<_> = samples.iter().enumerate().map(weighted).collect();
    let mut bins = transform.make_output_vec();
    let done = transform.process(&mut input, &mut bins);
    debug_assert!(done.is_ok(), "the lengths are the transform's own");
    let size = |bin: &Complex<f32>| f64::from(bin.re).hypot(bin.im.into());
    bins.iter().map(size).collect()
}
