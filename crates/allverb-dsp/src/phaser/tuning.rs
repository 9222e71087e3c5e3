//! What the phaser's controls mean, for its sound and its response alike.
//!
//! A frequency is held as the angle `π f / fs`, whose tangent tunes a stage.

use std::f32::consts::PI;

use crate::filters::design::HIGHEST_SHARE_OF_RATE;
use crate::settings::limits;

pub(super) const MOST_STAGES: usize = *limits::PHASER_STAGES.end() as usize;

/// The sweep's reach to either side at full depth.
pub(super) const DEPTH_OCTAVES: f32 = 3.0;

/// A lower stage would only lengthen the tail. This is 20 Hz less half of the widest spread.
const LOWEST_HZ: f32 = 5.0;

/// The feedback is late by about one sample of this rate, so that resonances stay put at higher
/// rates.
const FEEDBACK_DELAY_RATE_HZ: f32 = 48_000.0;

/// The feedback's delay at 768 kHz.
pub(super) const LONGEST_FEEDBACK_SAMPLES: usize = 16;

/// What depends on the sample rate.
#[derive(Clone, Copy, Debug)]
pub(super) struct Tuning {
    angle_per_hz: f32,
    pub feedback_delay_samples: usize,
}

impl Tuning {
    pub fn new(sample_rate_hz: f32) -> Self {
        Self {
            angle_per_hz: PI / sample_rate_hz,
            feedback_delay_samples: ((sample_rate_hz / FEEDBACK_DELAY_RATE_HZ).round() as usize)
                .clamp(1, LONGEST_FEEDBACK_SAMPLES),
        }
    }

    /// The angle of the middle of the chain.
    #[inline(always)]
    pub fn centre_angle(&self, frequency_hz: f32, depth: f32, sweep: f32) -> f32 {
        self.angle_per_hz * frequency_hz * (DEPTH_OCTAVES * depth * sweep).exp2()
    }

    /// The tangent of an angle, held to the range of a stage.
    ///
    /// A Padé approximant is as good as `f32::tan` here, and it vectorises.
    #[inline(always)]
    pub fn corner(&self, angle: f32) -> f32 {
        let x = (angle.max(LOWEST_HZ * self.angle_per_hz)).min(PI * HIGHEST_SHARE_OF_RATE);
        let square = x * x;
        x * (135_135.0 + square * (-17_325.0 + square * (378.0 - square)))
            / (135_135.0 + square * (-62_370.0 + square * (3150.0 - 28.0 * square)))
    }
}

/// Each stage's frequency over that of the middle of the chain: evenly spaced in octaves.
pub(super) fn spread_ratios(stages: usize, spread_octaves: f32) -> impl Iterator<Item = f32> {
    let gaps = stages.saturating_sub(1) as f32;
    let gap_octaves = spread_octaves / gaps.max(1.0);
    let (lowest, step) = ((-gap_octaves * gaps / 2.0).exp2(), gap_octaves.exp2());
    std::iter::successors(Some(lowest), move |ratio| Some(ratio * step)).take(stages)
}

/// The gain that gives noise the same power at every feedback.
#[inline(always)]
pub(super) fn compensation(feedback: f32) -> f32 {
    (1.0 - feedback * feedback).sqrt()
}
