//! The filter that delays by a fraction of a sample.
//!
//! A windowed sinc needs samples from both sides of its centre, and a delay of only a few samples
//! leaves too few on the near side for a flat response. There the kernel is the impulse response
//! of Thiran's allpass, which keeps the level and gives up some accuracy of phase in the treble.

use std::f64::consts::{FRAC_PI_2, PI, TAU};

use num_complex::Complex64;

use crate::settings::limits::{TIME_SHIFT_MS, confine};

pub const TAPS: usize = 32;
/// The shortest delay at which the sinc is flat to 0.1 dB up to 18 kHz at 44.1 kHz.
const SHORTEST_SINC_SAMPLES: usize = 8;
/// The allpass's response is faded out from this tap on.
const UNFADED_TAPS: usize = 10;
/// How steeply the sinc's window falls, for each sample of its half-width.
const WINDOW_STEEPNESS: f64 = 0.55;
/// Weights below this are inaudible, and their products could be denormal.
const NEGLIGIBLE: f64 = 1e-9;

/// A whole delay, and then a short filter.
#[derive(Clone, Copy)]
pub struct Kernel {
    pub whole_samples: usize,
    pub taps: [f32; TAPS],
}

impl Kernel {
    pub fn new(time_shift_ms: f32, sample_rate_hz: f32) -> Self {
        let delay_samples = f64::from(time_shift_ms) * f64::from(sample_rate_hz) / 1000.0;
        let (whole_samples, taps) = if delay_samples < SHORTEST_SINC_SAMPLES as f64 {
            (0, thiran(delay_samples))
        } else {
            let half_width = (delay_samples as usize + 1).min(TAPS / 2);
            let whole_samples = delay_samples as usize + 1 - half_width;
            (
                whole_samples,
                sinc(delay_samples - whole_samples as f64, half_width as f64),
            )
        };
        Self {
            whole_samples,
            taps: taps.map(|tap| {
                if tap.abs() < NEGLIGIBLE {
                    0.0
                } else {
                    tap as f32
                }
            }),
        }
    }
}

fn sinc(centre: f64, half_width: f64) -> [f64; TAPS] {
    std::array::from_fn(|tap| match tap as f64 - centre {
        0.0 => 1.0,
        offset if offset.abs() >= half_width => 0.0,
        offset => {
            let semicircle = (half_width * half_width - offset * offset).sqrt();
            (PI * offset).sin() / (PI * offset)
                * (WINDOW_STEEPNESS * (semicircle - half_width)).exp()
        }
    })
}

fn thiran(delay_samples: f64) -> [f64; TAPS] {
    let order = delay_samples.ceil() as usize;
    let mut denominator = [1.0; SHORTEST_SINC_SAMPLES + 1];
    for k in 0..order {
        let (rest, next) = ((order - k) as f64, (k + 1) as f64);
        denominator[k + 1] =
            denominator[k] * rest * (rest - delay_samples) / (next * (next + delay_samples));
    }
    let mut response = [0.0; TAPS];
    for n in 0..TAPS {
        let fed_back: f64 = (1..=order.min(n))
            .map(|k| denominator[k] * response[n - k])
            .sum();
        response[n] = order.checked_sub(n).map_or(0.0, |k| denominator[k]) - fed_back;
    }
    for (n, tap) in response[UNFADED_TAPS..].iter_mut().enumerate() {
        *tap *= (FRAC_PI_2 * n as f64 / (TAPS - UNFADED_TAPS) as f64)
            .cos()
            .powi(2);
    }
    response
}

/// The gain and phase of Time Shift at a frequency.
///
/// It is a pure delay at whole samples, and from eight samples on it is one up to 0.4 of the sample
/// rate. A shorter fraction has the same flat level, but its phase strays in the treble.
pub fn time_shift_response(
    time_shift_ms: f32,
    frequency_hz: f32,
    sample_rate_hz: f32,
) -> Complex64 {
    let kernel = Kernel::new(confine(time_shift_ms, TIME_SHIFT_MS, 0.0), sample_rate_hz);
    let radians = -TAU * f64::from(frequency_hz) / f64::from(sample_rate_hz);
    let one_sample = Complex64::cis(radians);
    let taps = kernel.taps.iter().rev();
    let filter = taps.fold(Complex64::ZERO, |sum, &tap| {
        sum * one_sample + f64::from(tap)
    });
    filter * Complex64::cis(radians * kernel.whole_samples as f64)
}
