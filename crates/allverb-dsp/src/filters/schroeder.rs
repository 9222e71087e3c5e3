//! The allpass around a delay line.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use super::error::require_stable;
use super::kernel::{SILENCE, zero_below};
use super::{Filter, FilterError, allpass_zeros, radians_per_sample};

/// The allpass `(z⁻ᴺ - g) / (1 - g z⁻ᴺ)`: a train of echoes with a flat response.
///
/// ```
/// use allverb_dsp::filters::{Filter, SchroederAllpass};
///
/// let mut allpass = SchroederAllpass::new(2, 0.5)?;
/// let echoes = [1.0, 0.0, 0.0, 0.0, 0.0].map(|x| allpass.process(x));
/// assert_eq!(echoes, [-0.5, 0.0, 0.75, 0.0, 0.375]);
/// # Ok::<(), allverb_dsp::filters::FilterError>(())
/// ```
#[derive(Clone, Debug)]
pub struct SchroederAllpass {
    gain: f32,
    line: Box<[f32]>,
    position: usize,
}

impl SchroederAllpass {
    /// An allpass with `gain` between -1 and 1. Without a delay it passes its input.
    pub fn new(delay_samples: usize, gain: f32) -> Result<Self, FilterError> {
        require_stable("gain", gain.into())?;
        Ok(Self {
            gain,
            line: vec![0.0; delay_samples].into(),
            position: 0,
        })
    }

    /// Changes the gain and keeps the sound. An unstable gain changes nothing.
    pub fn set_gain(&mut self, gain: f32) -> Result<(), FilterError> {
        require_stable("gain", gain.into())?;
        self.gain = gain;
        Ok(())
    }

    fn delay_response(&self, frequency_hz: f64, sample_rate_hz: f64) -> Complex64 {
        Complex64::cis(-radians_per_sample(frequency_hz, sample_rate_hz) * self.line.len() as f64)
    }
}

impl Filter for SchroederAllpass {
    #[inline]
    fn process(&mut self, input: f32) -> f32 {
        let Some(slot) = self.line.get_mut(self.position) else {
            return input;
        };
        let delayed = *slot;
        let fed = input + self.gain * delayed;
        *slot = zero_below(SILENCE, fed);
        self.position += 1;
        if self.position == self.line.len() {
            self.position = 0;
        }
        delayed - self.gain * fed
    }

    fn reset(&mut self) {
        self.line.fill(0.0);
    }

    fn response(&self, frequency_hz: f64, sample_rate_hz: f64) -> Complex64 {
        let gain = f64::from(self.gain);
        let delay = self.delay_response(frequency_hz, sample_rate_hz);
        (delay - gain) / (1.0 - gain * delay)
    }

    fn group_delay_seconds(&self, frequency_hz: f64, sample_rate_hz: f64) -> f64 {
        let gain = f64::from(self.gain);
        let delay = self.delay_response(frequency_hz, sample_rate_hz);
        let trips = (1.0 - gain * gain) / (1.0 - gain * delay).norm_sqr();
        trips * self.line.len() as f64 / sample_rate_hz
    }

    fn poles(&self) -> Vec<Complex64> {
        let count = self.line.len() as f64;
        let radius = f64::from(self.gain.abs()).powf(count.recip());
        let first_angle = if self.gain < 0.0 { PI } else { 0.0 };
        (0..self.line.len())
            .map(|index| Complex64::from_polar(radius, (first_angle + TAU * index as f64) / count))
            .collect()
    }

    fn zeros(&self) -> Vec<Complex64> {
        allpass_zeros(self.poles())
    }
}
