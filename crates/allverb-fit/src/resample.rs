//! Changing the sample rate of one channel, without moving it in time.

use std::ops::RangeInclusive;

use rubato::audioadapter_buffers::direct::InterleavedSlice;
use rubato::{Fft, FixedSync, Resampler as _, WindowFunction};

/// The rates that the engine runs at.
pub(crate) const RATES_HZ: RangeInclusive<u32> = 1000..=768_000;
/// The least length of the filter, at the lower rate.
const FILTER_SAMPLES: usize = 512;

/// Resamples a stream in blocks of any length.
pub(crate) struct Resampler {
    /// `None` between equal rates.
    filter: Option<Fft<f32>>,
    waiting: Vec<f32>,
    /// What is left of the filter's delay, which is cut from the output.
    early_samples: usize,
}

impl Resampler {
    /// `None` if a rate is outside [`RATES_HZ`].
    pub fn new(from_hz: u32, to_hz: u32) -> Option<Self> {
        if !(RATES_HZ.contains(&from_hz) && RATES_HZ.contains(&to_hz)) {
            return None;
        }
        let (from, to) = (from_hz as usize, to_hz as usize);
        let filter = if from == to {
            None
        } else {
            // With an even number of the rates' common periods, the delay is whole at both.
            let two_periods = 2 * from / greatest_common_divisor(from, to);
            let chunk = (FILTER_SAMPLES * from.div_ceil(to)).next_multiple_of(two_periods);
            let window = WindowFunction::BlackmanHarris2;
            Some(Fft::new_custom(from, to, chunk, 1, 1, window, FixedSync::Both).ok()?)
        };
        Some(Self {
            early_samples: filter.as_ref().map_or(0, Fft::output_delay),
            filter,
            waiting: Vec::new(),
        })
    }

    /// Appends to `output` as much as `input` completes.
    pub fn push(&mut self, input: &[f32], output: &mut Vec<f32>) {
        let Some(filter) = &mut self.filter else {
            return output.extend(input);
        };
        self.waiting.extend(input);
        let (taken, made) = (filter.input_frames_next(), filter.output_frames_next());
        for chunk in self.waiting.chunks_exact(taken) {
            let start = output.len();
            output.resize(start + made, 0.0);
            let from = InterleavedSlice::new(chunk, 1, taken);
            let to = InterleavedSlice::new_mut(&mut output[start..], 1, made);
            let done = (from.ok().zip(to.ok()))
                .and_then(|(from, mut to)| filter.process_into_buffer(&from, &mut to, None).ok());
            debug_assert!(done.is_some(), "the lengths are the filter's own");
            output.drain(start..start + std::mem::take(&mut self.early_samples));
        }
        self.waiting.drain(..self.waiting.len() / taken * taken);
    }

    /// Appends what is still in the filter, and some silence.
    pub fn flush(&mut self, output: &mut Vec<f32>) {
        let chunk = self.filter.as_ref().map_or(0, Fft::input_frames_next);
        self.push(&vec![0.0; 2 * chunk], output);
    }
}

/// The same sound, as long and at the same time, at another rate. `None` if a rate is outside
/// [`RATES_HZ`].
pub(crate) fn resample(samples: &[f32], from_hz: u32, to_hz: u32) -> Option<Vec<f32>> {
    let mut resampler = Resampler::new(from_hz, to_hz)?;
    let mut output = Vec::new();
    for block in samples.chunks(1 << 14) {
        resampler.push(block, &mut output);
    }
    resampler.flush(&mut output);
    output.truncate((samples.len() as u64 * u64::from(to_hz)).div_ceil(from_hz.into()) as usize);
    Some(output)
}

fn greatest_common_divisor(a: usize, b: usize) -> usize {
    if b == 0 {
        a
    } else {
        greatest_common_divisor(b, a % b)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tone_keeps_its_level_time_and_length() {
        let tone = |rate_hz: u32| -> Vec<f32> {
            let step = std::f64::consts::TAU * 3000.0 / f64::from(rate_hz);
            let samples = (0..rate_hz).map(|n| (step * f64::from(n)).sin() as f32);
            samples.collect()
        };
        for (from_hz, to_hz) in [(44_100, 48_000), (96_000, 44_100), (8000, 11_025)] {
            let (made, expected) = (resample(&tone(from_hz), from_hz, to_hz), tone(to_hz));
            let made = made.unwrap();
            assert_eq!(made.len(), expected.len());
            for n in 1000..expected.len() - 1000 {
                assert!((made[n] - expected[n]).abs() < 1e-4, "{from_hz} Hz, {n}");
            }
        }
    }
}
