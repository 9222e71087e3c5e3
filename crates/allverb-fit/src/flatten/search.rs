//! Searching for the bands that fill the valleys of a group delay.

use std::ops::RangeInclusive;

use crate::phase::{Allpass, Candidate, Job, log_spaced, warp};

/// A band must narrow the variation by this share.
const PRICE_OF_BAND: f64 = 0.05;
/// Bands that delay the whole range by this many times the first variation must halve it again.
const DEAR_DELAY: f64 = 5.0;
/// A variation of this share of the first, or of this time, is flat enough.
const NEGLIGIBLE_SHARE: f64 = 0.03;
const NEGLIGIBLE_SECONDS: f64 = 1e-6;

pub(super) struct Levelling {
    range_hz: RangeInclusive<f64>,
    rate_hz: f64,
    warped: Vec<f64>,
    delays_seconds: Vec<f64>,
    first_variation_seconds: f64,
    /// The errors are raised to this power: 2 finds the way, and more levels the worst of them.
    pub norm: i32,
}

impl Levelling {
    pub fn new(delays: &[(f64, f64)], range_hz: RangeInclusive<f64>, rate_hz: f64) -> Self {
        let delays_seconds = Vec::from_iter(delays.iter().map(|&(_, seconds)| seconds));
        Self {
            range_hz,
            rate_hz,
            warped: delays.iter().map(|&(hz, _)| warp(hz, rate_hz)).collect(),
            first_variation_seconds: variation(&delays_seconds).max(NEGLIGIBLE_SECONDS),
            delays_seconds,
            norm: 2,
        }
    }

    /// From the shortest delay to the longest.
    pub fn variation_seconds(&self, candidate: &Candidate) -> f64 {
        variation(&self.delays(candidate))
    }

    /// How much later the range arrives on average.
    pub fn added_seconds(&self, candidate: &Candidate) -> f64 {
        mean(&self.delays(candidate)) - mean(&self.delays_seconds)
    }

    /// How uneven the delay is, raised by the price of the bands. The spread counts beside the
    /// variation, which one spike that no band can mend would hold still.
    pub fn verdict(&self, candidate: &Candidate) -> f64 {
        let negligible = (NEGLIGIBLE_SHARE * self.first_variation_seconds).max(NEGLIGIBLE_SECONDS);
        let delays = self.delays(candidate);
        let level = mean(&delays);
        let squares = Vec::from_iter(delays.iter().map(|seconds| (seconds - level).powi(2)));
        let uneven = (variation(&delays) + 3.0 * mean(&squares).sqrt()) / 2.0;
        uneven.max(negligible) * self.price(candidate, &delays)
    }

    fn price(&self, candidate: &Candidate, delays: &[f64]) -> f64 {
        let added_seconds = mean(delays) - mean(&self.delays_seconds);
        1.0 + PRICE_OF_BAND * candidate.bands.len() as f64
            + (added_seconds / (DEAR_DELAY * self.first_variation_seconds)).powi(2)
    }

    fn delays(&self, candidate: &Candidate) -> Vec<f64> {
        let mut delays = self.delays_seconds.clone();
        for band in &candidate.bands {
            band.delay(&mut delays, &self.warped, self.rate_hz);
        }
        delays
    }
}

impl Job for Levelling {
    const PROBE: f64 = 1e-7;
    const Q: RangeInclusive<f64> = 0.1..=20.0;

    fn frequencies_hz(&self) -> RangeInclusive<f64> {
        let highest_hz = (8.0 * self.range_hz.end()).min(20_000f64.min(0.45 * self.rate_hz));
        (self.range_hz.start() / 2.0).clamp(20.0, highest_hz / 2.0)..=highest_hz
    }

    /// The candidate's delay is the level that the errors are measured from, above their mean.
    fn delays_seconds(&self, _: &Candidate) -> Option<RangeInclusive<f64>> {
        Some(-self.first_variation_seconds..=self.first_variation_seconds)
    }

    fn residuals(&self, candidate: &Candidate, residuals: &mut Vec<f64>) {
        let delays = self.delays(candidate);
        let level = mean(&delays) + candidate.delay_seconds;
        let scale = self.price(candidate, &delays) / self.first_variation_seconds;
        residuals.extend(delays.iter().map(|seconds| {
            let error = scale * (seconds - level);
            error * error.abs().powi(self.norm / 2 - 1)
        }));
    }

    fn children(&self, parent: &Candidate) -> Vec<Candidate> {
        let grid = log_spaced(self.frequencies_hz(), 4.0).flat_map(|hz| {
            [1, 2, 3, 5, 8, 16, 32, 64]
                .into_iter()
                .flat_map(move |stages| {
                    let second = [0.5, 0.7, 1.0, 1.5, 2.5, 4.0, 8.0];
                    let second = second.map(|q| Allpass::second(hz, q, stages));
                    second.into_iter().chain([Allpass::first(hz, stages)])
                })
        });
        let children = grid.map(|band| {
            let (mut child, mut residuals) = (parent.with(band), Vec::new());
            self.residuals(&child, &mut residuals);
            child.cost = residuals.iter().map(|x| x * x).sum();
            child
        });
        children.collect()
    }
}

fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

fn variation(values: &[f64]) -> f64 {
    let [lowest, highest] = [f64::min, f64::max].map(|pick| values.iter().copied().reduce(pick));
    highest.unwrap_or(0.0) - lowest.unwrap_or(0.0)
}
