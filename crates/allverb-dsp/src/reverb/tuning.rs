//! The reverb's constants, and how the controls turn into coefficients.
//!
//! The sound and the predictions in [`super::response`] and [`super::decay`] all start from here.

use std::f32::consts::FRAC_PI_4;

use crate::gain;
use crate::settings::{AllpassMode, ReverbSettings};

/// The rate at which every length in this file is counted.
pub const TUNING_RATE_HZ: f32 = 44_100.0;
/// Below this rate the lengths stop shrinking, because a comb has to outlast a step of the tank.
pub const LOWEST_RATE_HZ: f32 = 8000.0;
/// Freeverb's combs, left side.
pub const COMB_SAMPLES: [f32; 8] = [1116., 1188., 1277., 1356., 1422., 1491., 1557., 1617.];
/// Freeverb's allpasses, left side, in order.
pub const ALLPASS_SAMPLES: [f32; 4] = [556., 441., 341., 225.];
/// What Freeverb adds to each length on the right side.
pub const STEREO_SPREAD_SAMPLES: f32 = 23.0;
/// Freeverb's gain from each input to the combs.
pub const INPUT_GAIN: f32 = 0.015;
/// The gain for noise of Freeverb's four stages at its own coefficient: `(1 + 1 / 0.75)²`.
pub const CHAIN_GAIN: f32 = 49.0 / 9.0;

/// The input diffusers of each side: of many trials, those whose echoes grew dense soonest.
/// Their sums are nearly equal, which keeps the bass in the middle.
pub const DIFFUSER_SAMPLES: [[f32; 5]; 2] = [[33., 38., 45., 64., 101.], [32., 41., 47., 61., 97.]];
/// Each input diffuser: a true allpass.
pub const DIFFUSER_STAGE: Stage = Stage {
    feedback: 0.65,
    delayed: 1.0 - 0.65 * 0.65,
    direct: 0.65,
};

/// How far a comb's length swings each way at full Modulation.
pub const MODULATION_SAMPLES: f32 = 42.0;
/// The rates of the slowest and the fastest comb's swing.
pub const MODULATION_RATES_HZ: [f32; 2] = [0.5, 1.3];

/// Where each comb is tapped at an Attack of 0, as a share of its length, with the tap's sign. A
/// search chose them for a flat tone at any Attack.
pub const OUTLETS: [[f32; 8]; 2] = [
    [-0.71, -0.18, 0.31, 0.82, -0.03, -0.38, -0.61, 0.94],
    [-0.71, 0.38, 0.04, -0.23, -0.59, -0.33, 0.85, -0.96],
];

/// When each side's reflections arrive, with their signs. A search chose them so that every third
/// of an octave has the same level, for a source in the middle or on either side, and no two gaps
/// add up to a comb.
pub const REFLECTION_SAMPLES: [[i16; 24]; 2] = [
    [
        142, 189, 251, -355, 402, -521, 569, 670, -731, 839, 985, -1024, 1180, -1245, 1318, -1500,
        -1578, 1649, 1748, 1944, 1983, 2098, -2270, -2409,
    ],
    [
        153, 225, 254, -327, 429, -464, -599, -695, 723, -837, -945, 1058, -1166, -1211, -1333,
        1472, -1611, -1708, -1778, -1933, -2031, 2138, -2296, -2368,
    ],
];
/// The reflections lose this much for each sample that they wait: 18 dB from first to last.
pub const REFLECTION_LOSS_DB: f32 = 0.00785;
/// The reflections from this one on pass the low-pass of Damping.
pub const FIRST_DAMPED_REFLECTION: usize = 8;

/// The wet power for mono pink noise of power 1 at the default settings. The reflections have it,
/// and Auto Level holds the tail to it.
pub const WET_POWER: f32 = 0.63;

/// The gain of each of a side's reflections.
pub fn reflection_gains(side: usize) -> [f32; 24] {
    let gains = REFLECTION_SAMPLES[side]
        .map(f32::from)
        .map(|samples| gain::from_db(-REFLECTION_LOSS_DB * samples.abs()).copysign(samples));
    let power: f32 = gains.iter().map(|gain| gain * gain).sum();
    gains.map(|gain| gain * (WET_POWER / power).sqrt())
}

/// Samples at `sample_rate_hz` for each one at the tuning rate.
pub fn rate_scale(sample_rate_hz: f32) -> f32 {
    sample_rate_hz.max(LOWEST_RATE_HZ) / TUNING_RATE_HZ
}

/// The lengths of the left side and then of the right.
pub fn both_sides<const BOTH: usize>(left_samples: &[f32]) -> [f32; BOTH] {
    let count = left_samples.len();
    std::array::from_fn(|i| left_samples[i % count] + (i / count) as f32 * STEREO_SPREAD_SAMPLES)
}

/// A length in whole samples, at which a line loses nothing to interpolation.
#[inline(always)]
pub fn whole_samples(tuned_samples: f32, scale: f32) -> i32 {
    (tuned_samples * scale + 0.5) as i32
}

/// The `k` of the combs' low-pass, whose power gain is `1 / (1 + 4 k sin²(π f / rate))`.
///
/// For a pole `d` it is `d / (1 - d)²`. Scaling it with the square of the rate keeps Freeverb's loss
/// at each audible frequency.
pub fn damping_strength(damping: f32, sample_rate_hz: f32) -> f32 {
    let tuned = 0.4 * damping;
    tuned / (1.0 - tuned).powi(2) * (sample_rate_hz / TUNING_RATE_HZ).powi(2)
}

/// The pole of the low-pass with a [`damping_strength`] of `k`.
pub fn damping_pole(k: f32) -> f32 {
    2.0 * k / (2.0 * k + 1.0 + (4.0 * k + 1.0).sqrt())
}

/// The angle of the exchange within a side, and between the sides.
///
/// Separation closes the exchange between the sides, or a pan would last only one trip.
pub fn exchange_radians(density: f32, separation: f32) -> [f32; 2] {
    let within = density * FRAC_PI_4;
    [within, within * (1.0 - separation)]
}

/// One allpass: `v[n] = x + feedback v[n-N]`, `y = delayed v[n-N] - direct x`.
#[derive(Clone, Copy)]
pub struct Stage {
    pub feedback: f32,
    pub delayed: f32,
    pub direct: f32,
}

impl Stage {
    /// Freeverb's stage at a `trueness` of 0 and Schroeder's at 1. They share their state, so the
    /// switch between them is a plain blend.
    ///
    /// Each is scaled to the gain for noise that Freeverb's has at a coefficient of 0.5.
    pub fn new(diffusion: f32, trueness: f32) -> Self {
        let square = diffusion * diffusion;
        let delayed = 1.0 - trueness * square;
        let direct = 1.0 - trueness * (1.0 - diffusion);
        let noise_power = direct * direct + delayed * delayed / (1.0 - square);
        let make_up = (CHAIN_GAIN.sqrt() / noise_power).sqrt();
        Self {
            feedback: diffusion,
            delayed: delayed * make_up,
            direct: direct * make_up,
        }
    }

    /// The stage once the settings have stopped moving.
    pub fn of(settings: &ReverbSettings) -> Self {
        Self::new(
            settings.diffusion,
            f32::from(settings.allpass == AllpassMode::True),
        )
    }

    /// The top of the ripple, where the delayed signal is in or out of phase.
    pub fn peak_gain(self) -> f32 {
        let gain = |sign: f32| (self.delayed / (sign - self.feedback) - self.direct).abs();
        gain(1.0).max(gain(-1.0))
    }
}
