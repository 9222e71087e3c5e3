//! What one trip around a comb does to each frequency: Feedback, Damping and the decay bands.
//!
//! A decay time is inverse to a trip's loss in dB, so a band that is to last `r` times as long
//! raises the trip's gain to the power of `1 / r`. That is below 1 whenever the gain is, so every
//! setting is stable.
//!
//! With `x = tan²(π f / rate)`, Damping's power gain is `(1 + x) / (1 + (1 + 4k) x)`. Each crossover
//! blends the loss on one side of it into that on the other, with weights that go with `x²`.

use std::f32::consts::PI;

use super::svf::warped;
use super::tuning::{self, MODULATION_SAMPLES};
use crate::settings::ReverbSettings;

/// A shelf deeper than this (24 dB a trip) would reach far into the middle band, and all for a
/// decay that is over in three trips.
const DEEPEST_POWER: f32 = 250.0;
/// High Decay scales Damping's loss exactly at this frequency, and nearly at all others.
const DAMPING_MATCH_HZ: f32 = 8000.0;
/// How far High Decay may scale Damping's `k`. Below 1/9 [`Trip::high_filters`] would have three
/// roots to choose from, and could jump between them.
const DAMPING_RATIOS: [f32; 2] = [1.0 / 8.0, 16.0];

/// One of the two outer bands, as the controls give it.
#[derive(Clone, Copy, PartialEq)]
pub struct Band {
    pub decay: f32,
    pub crossover_hz: f32,
}

#[derive(Clone, Copy)]
struct Shelf {
    /// The band's gain over the middle's.
    gain: f32,
    /// The `x` of the crossover.
    centre: f32,
}

impl Shelf {
    /// `None` for a band that is neutral.
    fn new(band: Band, feedback: f32, sample_rate_hz: f32) -> Option<Self> {
        (band.decay != 1.0).then(|| {
            let power = feedback.powf(2.0 / band.decay - 2.0);
            Self {
                gain: power.clamp(DEEPEST_POWER.recip(), DEEPEST_POWER).sqrt(),
                centre: warped(band.crossover_hz, sample_rate_hz).powi(2),
            }
        })
    }
}

pub struct Trip {
    feedback: f32,
    /// Damping's `k`, below and above the high crossover.
    strengths: [f32; 2],
    low: Option<Shelf>,
    high: Option<Shelf>,
}

impl Trip {
    pub fn new(feedback: f32, damping: f32, [low, high]: [Band; 2], sample_rate_hz: f32) -> Self {
        let k = tuning::damping_strength(damping, sample_rate_hz);
        let mut high_k = k;
        if high.decay != 1.0 {
            let x = warped(DAMPING_MATCH_HZ, sample_rate_hz).powi(2);
            let loss_per_k = 4.0 * x / (1.0 + x);
            high_k = ((k * loss_per_k).ln_1p() / high.decay).exp_m1() / loss_per_k;
            high_k = high_k.max(k * DAMPING_RATIOS[0]).min(k * DAMPING_RATIOS[1]);
        }
        Self {
            feedback,
            strengths: [k, high_k],
            low: Shelf::new(low, feedback, sample_rate_hz),
            high: Shelf::new(high, feedback, sample_rate_hz),
        }
    }

    /// The trip once the settings have stopped moving, unless they are frozen.
    pub fn of(settings: &ReverbSettings, sample_rate_hz: f32) -> Self {
        let low = Band {
            decay: settings.low_decay,
            crossover_hz: settings.low_crossover_hz,
        };
        let high = Band {
            decay: settings.high_decay,
            crossover_hz: settings.high_crossover_hz,
        };
        Self::new(
            settings.feedback,
            settings.damping,
            [low, high],
            sample_rate_hz,
        )
    }

    /// The share of its power that a frequency keeps, given the square of its sine `sin(π f / rate)`.
    fn power_gain(&self, sine_squared: f32) -> f32 {
        let x = sine_squared / (1.0 - sine_squared).max(1e-9);
        let [mut loss, high_loss] = self.strengths.map(|k| 1.0 + 4.0 * k * sine_squared);
        if let Some(Shelf { gain, centre }) = self.high {
            let weight = (x / centre).powi(2);
            loss = (loss + weight / gain * high_loss) / (1.0 + weight * gain);
        }
        if let Some(Shelf { gain, centre }) = self.low {
            let weight = (x / centre).powi(2);
            loss *= (gain.recip() + weight) / (gain + weight);
        }
        self.feedback.powi(2) / loss
    }

    /// The gain of the band that lasts longest, without Damping.
    pub fn highest_gain(&self) -> f32 {
        let shelves = [self.low, self.high].into_iter().flatten();
        self.feedback * shelves.fold(1.0, |highest, shelf| shelf.gain.max(highest))
    }

    /// The shelf of Low Decay, unless that is neutral.
    pub fn low_filter(&self) -> Option<ShelfWeights> {
        let Shelf { gain, centre } = self.low?;
        let [gain, square] = [gain, centre.powi(-2)].map(f64::from);
        Some(with_power_gain(
            [gain * gain, gain * square],
            [0.0, gain * square],
        ))
    }

    /// The pole of Damping, and the shelf of High Decay unless that is neutral.
    ///
    /// Their joint loss is a cubic in `x`. Its real root is the pole, and the rest is the shelf.
    pub fn high_filters(&self) -> (f32, Option<ShelfWeights>) {
        let Some(Shelf { gain, centre }) = self.high else {
            return (tuning::damping_pole(self.strengths[0]), None);
        };
        let [gain, square] = [gain, centre.powi(-2)].map(f64::from);
        let [middle, high] = self.strengths.map(|k| 1.0 + 4.0 * f64::from(k));
        // 1 + middle x + u x² + u high x³ = (1 + root x) (1 + (middle - root) x + u high / root x²)
        let u = square / gain;
        let root = cubic_root(middle, high, u);
        let shelf = with_power_gain([1.0, gain * square], [middle - root, u * high / root]);
        (tuning::damping_pole((root - 1.0) as f32 / 4.0), Some(shelf))
    }
}

/// The root of `t² (t - middle) + u (t - high)`, which lies between `middle` and `high`.
fn cubic_root(middle: f64, high: f64, u: f64) -> f64 {
    let (mut below, mut above) = (middle.min(high), middle.max(high));
    let mut t = (middle.powi(3) + u * high) / (middle * middle + u);
    for _ in 0..f32::MANTISSA_DIGITS {
        let excess = t * t * (t - middle) + u * (t - high);
        *(if excess < 0.0 { &mut below } else { &mut above }) = t;
        // Newton's step, or half of what is left if that goes astray.
        let step = excess / (t * (3.0 * t - 2.0 * middle) + u);
        if step.abs() < 1e-9 * t {
            break;
        }
        t = match (below..=above).contains(&(t - step)) {
            true => t - step,
            false => below.midpoint(above),
        };
    }
    t
}

/// The share of its power that a frequency keeps on a trip, with the loss of Modulation.
pub fn kept_power(
    settings: &ReverbSettings,
    trip: &Trip,
    frequency_hz: f32,
    sample_rate_hz: f32,
) -> f32 {
    let sine_squared = (PI * (frequency_hz / sample_rate_hz).min(0.5))
        .sin()
        .powi(2);
    // A swing of a quarter of a sample already meets the mean loss between samples.
    let swing_samples = settings.swing() * MODULATION_SAMPLES * tuning::rate_scale(sample_rate_hz);
    let lost = interpolation_loss(sine_squared) * (4.0 * swing_samples).min(1.0);
    trip.power_gain(sine_squared) * (1.0 - lost)
}

/// The share of power that reading between samples loses, averaged over all fractions.
fn interpolation_loss(sine_squared: f32) -> f32 {
    // Halfway, the gain is the series of sec x in sin x, cut after three terms, times cos x.
    let series = 1.0 + sine_squared * (0.5 + 0.375 * sine_squared);
    let halfway = (1.0 - sine_squared) * series * series;
    // The loss follows the fraction as a parabola does, whose mean is two thirds of its top.
    (1.0 - halfway) * 2.0 / 3.0
}

/// A second-order filter in the fewest operations that stay accurate at low frequencies:
///
/// ```text
/// drive = x - low        y = gain (x + band_out band + drive_out drive)
/// band' = band_kept band + drive        low' = low + band_to_low band
/// ```
#[derive(Clone, Copy)]
pub struct ShelfWeights {
    pub gain: f32,
    /// `band_kept`, `band_to_low`, `band_out` and `drive_out`.
    pub filter: [f32; 4],
}

/// The filter whose power gain is `(a + b x²) / (1 + p x + q x²)`.
fn with_power_gain([a, b]: [f64; 2], [p, q]: [f64; 2]) -> ShelfWeights {
    let g = q.sqrt().sqrt().recip();
    // The bilinear transform of `high s² + band s + 1`, by falling powers of `z - 1`.
    let digital = |high: f64, band: f64| [high + g * (band + g), 2.0 * g * (band + 2.0 * g)];
    let high = (b / (q * a)).sqrt();
    let [scale, loss] = digital(1.0, (p * g * g + 2.0).sqrt());
    let [second, first] = digital(high, (2.0 * high).sqrt()).map(|weight| weight / scale);
    let loss = loss / scale;
    let filter = [
        1.0 - loss,
        4.0 * g * g / scale,
        first - second * loss,
        second - 1.0,
    ];
    ShelfWeights {
        gain: a.sqrt() as f32,
        filter: filter.map(|weight| weight as f32),
    }
}
