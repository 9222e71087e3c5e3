//! What the phaser does to a sound, from its settings alone.

use num_complex::Complex64;

use super::tuning::{Tuning, compensation, spread_ratios};
use crate::filters::design::warp;
use crate::filters::ring_out::{drop_nepers, ring_out_samples};
use crate::settings::PhaserSettings;

/// The gain and phase at a frequency, with mix and feedback, while the sweep stands at `sweep`
/// (-1 to 1). It is 1 while the phaser is off.
///
/// ```
/// use allverb_dsp::{phaser, settings::PhaserSettings};
///
/// let mut settings = PhaserSettings::default();
/// settings.enabled = true;
/// settings.feedback = 0.0;
/// // Six stages of -90° cancel the input.
/// assert!(phaser::response(&settings, 0.0, settings.frequency_hz, 48_000.0).norm() < 1e-5);
/// ```
pub fn response(
    settings: &PhaserSettings,
    sweep: f32,
    frequency_hz: f32,
    sample_rate_hz: f32,
) -> Complex64 {
    if !settings.enabled {
        return Complex64::ONE;
    }
    let settings = settings.confined();
    let tuning = Tuning::new(sample_rate_hz);
    let warped = warp(frequency_hz.into(), sample_rate_hz.into());
    let allpass = |corner: f64| Complex64::new(corner, -warped) / Complex64::new(corner, warped);

    let chain: Complex64 = corners(&settings, tuning, sweep).map(allpass).product();
    // At a quarter of the sample rate, a stage is a delay of one sample.
    let delay = allpass(1.0).powu(tuning.feedback_delay_samples as u32);
    let round_trip = f64::from(settings.feedback) * delay * chain;
    let wet = f64::from(compensation(settings.feedback)) * chain / (1.0 - round_trip);
    let mix = f64::from(settings.mix);
    (1.0 - mix) + mix * wet
}

/// A bound on the gain at any frequency, for confined settings.
pub(crate) fn peak_gain(settings: &PhaserSettings) -> f32 {
    if !settings.enabled {
        return 1.0;
    }
    compensation(settings.feedback) / (1.0 - settings.feedback.abs())
}

/// The time in which the sound falls by `drop_db` at confined settings, wherever the sweep stands;
/// 0 while the phaser is off.
pub(crate) fn tail_seconds(settings: &PhaserSettings, drop_db: f32, sample_rate_hz: f32) -> f32 {
    if !settings.enabled {
        return 0.0;
    }
    let tuning = Tuning::new(sample_rate_hz);
    // A stage is slowest at DC when it is low, and at Nyquist when it is high.
    let slowest = corners(settings, tuning, -1.0)
        .zip(corners(settings, tuning, 1.0))
        .map(|(lowest, highest)| lowest.recip().max(highest));
    let (trip_delay, pole_delay) = slowest
        .chain([tuning.feedback_delay_samples as f64])
        .fold((0.0, 0f64), |(sum, most), delay| {
            (sum + delay, most.max(delay))
        });

    let feedback = f64::from(settings.feedback.abs());
    let nepers = drop_nepers(drop_db);
    let trips = 1.0 - nepers / feedback.ln();
    ring_out_samples(trips * trip_delay, pole_delay, nepers) as f32 / sample_rate_hz
}

fn corners(settings: &PhaserSettings, tuning: Tuning, sweep: f32) -> impl Iterator<Item = f64> {
    let centre = tuning.centre_angle(settings.frequency_hz, settings.depth, sweep);
    spread_ratios(settings.stages.into(), settings.spread_octaves)
        .map(move |ratio| tuning.corner(centre * ratio).into())
}
