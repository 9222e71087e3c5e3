//! The measures of one octave, which are the same for a room and for the engine.

use super::{Envelope, OCTAVES, place_of_top};
use crate::room::{decibels, mean};

/// Clarity is the energy before this time against that after it.
const CLARITY_FRAMES: usize = 50;
/// More than this either way means that one part is empty, and the figure is that of the noise.
const UTMOST_CLARITY_DB: f64 = 30.0;
/// The build-up is kept for this long, which covers the longest Pre-Delay and the swell after it.
const BUILD_UP_FRAMES: usize = 1250;
/// The sides are compared for this long after the loudest moment, when noise is still far below.
const CORRELATION_FRAMES: usize = 250;
/// What a response with no slope to measure is given.
const SHORTEST_DECAY_SECONDS: f64 = 0.01;

pub type Profile = [Measures; OCTAVES];

#[derive(Clone)]
pub struct Measures {
    pub decay_seconds: f64,
    /// The whole energy.
    pub level_db: f64,
    pub clarity_db: f64,
    /// The energy of each of the first frames, as a share of the whole.
    build_up: Vec<f64>,
    /// Of the sides, from -1 to 1.
    pub correlation: f64,
}

impl Measures {
    pub fn of(envelope: &Envelope) -> Self {
        Self {
            decay_seconds: decay_seconds(&envelope.power),
            ..Self::of_start(envelope, 0.0)
        }
    }

    /// All but the decay, from the start of a response and the energy that comes after it.
    pub fn of_start(Envelope { power, cross }: &Envelope, later: f64) -> Self {
        let before = |frames: usize| power.iter().take(frames).sum::<f64>().max(0.0);
        let total = (before(power.len()) + later).max(f64::MIN_POSITIVE);
        let early = before(CLARITY_FRAMES);
        let compared = cross.iter().take(place_of_top(power) + CORRELATION_FRAMES);
        let [left, right, both] =
            [0, 1, 2].map(|sum| mean(compared.clone().map(|sums| sums[sum].into())));
        Self {
            decay_seconds: SHORTEST_DECAY_SECONDS,
            level_db: decibels(total),
            clarity_db: (decibels(early) - decibels(total - early))
                .clamp(-UTMOST_CLARITY_DB, UTMOST_CLARITY_DB),
            build_up: power
                .iter()
                .take(BUILD_UP_FRAMES)
                .map(|x| x / total)
                .collect(),
            correlation: both / (left * right).sqrt().max(f64::MIN_POSITIVE),
        }
    }

    /// The share of the energy that comes in the first frames.
    pub fn share_within(&self, frames: usize) -> f64 {
        self.build_up
            .iter()
            .take(frames)
            .sum::<f64>()
            .clamp(0.0, 1.0)
    }

    /// The frames before a hundredth of the energy has come.
    pub fn onset_frames(&self) -> usize {
        let mut so_far = 0.0;
        let before = self.build_up.iter().take_while(|share| {
            so_far += *share;
            so_far < 0.01
        });
        before.count()
    }
}

/// Schroeder's method: the slope of the energy still to come, between -5 and -35 dB.
pub fn decay_seconds(power: &[f64]) -> f64 {
    let total: f64 = power.iter().sum();
    let mut left = total;
    let levels_db = power.iter().map(|power| {
        left -= power;
        decibels(left / total)
    });
    let falling: Vec<_> = (levels_db.skip_while(|db| *db > -5.0))
        .take_while(|db| *db > -35.0)
        .collect();
    let seconds = -0.06 / Line::through(&falling).slope;
    if seconds.is_finite() {
        seconds.max(SHORTEST_DECAY_SECONDS)
    } else {
        SHORTEST_DECAY_SECONDS
    }
}

/// A straight line over the places of a list.
pub struct Line {
    pub start: f64,
    pub slope: f64,
}

impl Line {
    /// By least squares.
    pub fn through(values: &[f64]) -> Self {
        let middle = (values.len() as f64 - 1.0) / 2.0;
        let offsets = (0..values.len()).map(|place| place as f64 - middle);
        let slope = mean(offsets.clone().zip(values).map(|(x, y)| x * y))
            / mean(offsets.map(|x| x * x)).max(f64::MIN_POSITIVE);
        let start = mean(values.iter().copied()) - slope * middle;
        Self { start, slope }
    }
}

/// The value that `share` of the others lie under; 0 if there are none. Reorders them.
pub fn quantile(values: &mut [f64], share: f64) -> f64 {
    let Some(last) = values.len().checked_sub(1) else {
        return 0.0;
    };
    let place = (last as f64 * share).round() as usize;
    *values.select_nth_unstable_by(place, f64::total_cmp).1
}
