//! Filters as a textbook writes them, in `f64` and independent of the crate's own.

use std::f64::consts::{PI, TAU};

use allverb_dsp::filters::Complex64;

/// A ratio of two polynomials in `z⁻¹`, of equal length.
#[derive(Clone, Debug)]
pub struct Textbook {
    pub numerator: Vec<f64>,
    pub denominator: Vec<f64>,
}

impl Textbook {
    pub fn allpass(denominator: &[f64]) -> Self {
        Self {
            numerator: denominator.iter().rev().copied().collect(),
            denominator: denominator.to_vec(),
        }
    }

    pub fn first_order_allpass(break_hz: f64, rate_hz: f64) -> Self {
        let t = (PI * break_hz / rate_hz).tan();
        Self::allpass(&[1.0, (t - 1.0) / (t + 1.0)])
    }

    pub fn second_order_allpass(frequency_hz: f64, q: f64, rate_hz: f64) -> Self {
        Self::allpass(&resonance(frequency_hz / rate_hz, q))
    }

    pub fn low_pass(frequency_hz: f64, q: f64, rate_hz: f64) -> Self {
        let denominator = resonance(frequency_hz / rate_hz, q);
        let gain = denominator.iter().sum::<f64>() / 4.0;
        Self {
            numerator: vec![gain, 2.0 * gain, gain],
            denominator,
        }
    }

    pub fn bell(frequency_hz: f64, q: f64, gain_db: f64, rate_hz: f64) -> Self {
        let root_gain = 10f64.powf(gain_db / 40.0);
        Self {
            numerator: resonance(frequency_hz / rate_hz, q / root_gain),
            denominator: resonance(frequency_hz / rate_hz, q * root_gain),
        }
    }

    /// `(s + √G) / (s + 1/√G)`.
    pub fn low_shelf(frequency_hz: f64, gain_db: f64, rate_hz: f64) -> Self {
        let root_gain = 10f64.powf(gain_db / 40.0);
        let t = (PI * frequency_hz / rate_hz).tan();
        let s_plus = |c: f64| vec![c * t + 1.0, c * t - 1.0];
        Self {
            numerator: s_plus(root_gain),
            denominator: s_plus(root_gain.recip()),
        }
    }

    /// The opposite low shelf, with the whole gain added.
    pub fn high_shelf(frequency_hz: f64, gain_db: f64, rate_hz: f64) -> Self {
        let mut shelf = Self::low_shelf(frequency_hz, -gain_db, rate_hz);
        for coefficient in &mut shelf.numerator {
            *coefficient *= 10f64.powf(gain_db / 20.0);
        }
        shelf
    }

    pub fn response(&self, frequency_hz: f64, rate_hz: f64) -> Complex64 {
        let [numerator, denominator] = [&self.numerator, &self.denominator]
            .map(|polynomial| spectrum_at(polynomial, frequency_hz, rate_hz));
        numerator / denominator
    }

    /// Runs the difference equation `stages` times over.
    pub fn filter(&self, stages: usize, signal: &[f32]) -> Vec<f32> {
        let (b, a) = (&self.numerator, &self.denominator);
        let mut signal: Vec<f64> = signal.iter().map(|&sample| sample.into()).collect();
        for _ in 0..stages {
            let input = signal.clone();
            for n in 0..signal.len() {
                let past =
                    (1..a.len().min(n + 1)).map(|k| b[k] * input[n - k] - a[k] * signal[n - k]);
                // The offset keeps the filter out of slow denormals.
                signal[n] = (b[0] * input[n] + past.sum::<f64>() + 1e-100) / a[0];
            }
        }
        signal.into_iter().map(|sample| sample as f32).collect()
    }
}

/// `s² + s/Q + 1` after the bilinear transform.
fn resonance(cycles_per_sample: f64, q: f64) -> Vec<f64> {
    let (sin, cos) = (TAU * cycles_per_sample).sin_cos();
    vec![1.0 + sin / (2.0 * q), -2.0 * cos, 1.0 - sin / (2.0 * q)]
}

/// The Fourier transform at one frequency.
pub fn spectrum_at(signal: &[impl Copy + Into<f64>], frequency_hz: f64, rate_hz: f64) -> Complex64 {
    let delay = Complex64::cis(-TAU * frequency_hz / rate_hz);
    (signal.iter().rev()).fold(Complex64::ZERO, |sum, &sample| sum * delay + sample.into())
}

/// The group delay of an impulse response at one frequency.
pub fn group_delay_seconds(impulse_response: &[f32], frequency_hz: f64, rate_hz: f64) -> f64 {
    let timed: Vec<f64> = (impulse_response.iter().enumerate())
        .map(|(n, &sample)| n as f64 / rate_hz * f64::from(sample))
        .collect();
    let plain = spectrum_at(impulse_response, frequency_hz, rate_hz);
    (spectrum_at(&timed, frequency_hz, rate_hz) / plain).re
}

/// `count` frequencies, evenly spaced in octaves, with both ends.
pub fn log_spaced(low_hz: f64, high_hz: f64, count: u32) -> impl Iterator<Item = f64> + Clone {
    (0..count).map(move |i| low_hz * (high_hz / low_hz).powf(f64::from(i) / f64::from(count - 1)))
}
