//! Searching for the delay, the polarity and the bands.

use std::ops::RangeInclusive;
use std::sync::Arc;

use allverb_dsp::filters::Complex64;
use realfft::num_complex::Complex32;
use realfft::{ComplexToReal, RealFftPlanner};

use super::FRAME_SAMPLES;
use super::loss::Loss;
use crate::phase::{Allpass, Candidate, Job, log_spaced};
use crate::progress::{Cancelled, Progress};

/// A band must lower the loss by this share, and by more for each millisecond that it smears.
const PRICE_OF_BAND: f64 = 0.01;
const PRICE_OF_SMEAR_PER_MS: f64 = 0.004;
/// The price then climbs with the square, until a smear of this length must halve the loss again.
const DEAR_SMEAR_MS: f64 = 70.0;
/// A null of about -60 dB, past which nothing is worth a band.
const NEGLIGIBLE_DB: f64 = 1e-6;
/// How many of the best plain delays are polished.
const PLAIN_DELAYS: usize = 4;

pub(super) struct Aligning<'a> {
    loss: &'a Loss<'a>,
    delays_seconds: RangeInclusive<f64>,
    fft: Arc<dyn ComplexToReal<f32>>,
}

impl<'a> Aligning<'a> {
    pub fn new(loss: &'a Loss<'a>, delays_seconds: RangeInclusive<f64>) -> Self {
        Self {
            loss,
            delays_seconds,
            fft: RealFftPlanner::new().plan_fft_inverse(2 * FRAME_SAMPLES),
        }
    }

    /// The best plain delay and polarity, by trying them all.
    pub fn plain(&self, progress: &Progress) -> Result<Option<Candidate>, Cancelled> {
        let mut losses_db = vec![[0.0; 2]; self.lags().count()];
        for third in &self.loss.thirds {
            let mut alone = vec![Complex64::ZERO; third.band.bins.start];
            alone.extend(&self.loss.sums.cross[third.band.bins.clone()]);
            alone.iter_mut().for_each(|bin| *bin /= third.band.best);
            for (losses_db, in_phase) in losses_db.iter_mut().zip(self.at_each_lag(&alone)) {
                for (db, sign) in losses_db.iter_mut().zip([1.0, -1.0]) {
                    *db += third.weight * third.band.loss_db(sign * in_phase * third.band.best);
                }
            }
        }
        let mut dips = Vec::new();
        for (n, lag) in self.lags().enumerate() {
            let around = &losses_db[n.saturating_sub(1)..losses_db.len().min(n + 2)];
            for (side, cost) in losses_db[n].into_iter().enumerate() {
                if around.iter().all(|other| cost <= other[side]) {
                    dips.push(Candidate {
                        bands: Vec::new(),
                        delay_seconds: self.seconds(lag),
                        inverted: side == 1,
                        cost,
                    });
                }
            }
        }
        dips.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        let best = dips.iter().take(PLAIN_DELAYS);
        let best: Vec<_> =
            (best.map(|dip| self.polish(dip, 30, progress))).collect::<Result<_, _>>()?;
        Ok(best.into_iter().min_by(|a, b| a.cost.total_cmp(&b.cost)))
    }

    /// The delays that are tried, in half samples after the lane's.
    fn lags(&self) -> RangeInclusive<isize> {
        let lag = |seconds: f64| (seconds - self.loss.lane_seconds) / self.lag_seconds();
        let (first, last) = self.delays_seconds.clone().into_inner();
        lag(first).round() as isize..=lag(last).round() as isize
    }

    fn lag_seconds(&self) -> f64 {
        (self.loss.bin_hz * self.fft.len() as f64).recip()
    }

    fn seconds(&self, lag: isize) -> f64 {
        self.loss.lane_seconds + lag as f64 * self.lag_seconds()
    }

    /// The real part of the sum of a cross-spectrum at each of the [lags](Self::lags).
    fn at_each_lag(&self, cross: &[Complex64]) -> impl Iterator<Item = f64> {
        let (mut bins, mut sums) = (self.fft.make_input_vec(), self.fft.make_output_vec());
        for (bin, cross) in bins.iter_mut().zip(cross).skip(1) {
            *bin = Complex32::new(cross.re as f32, -cross.im as f32);
        }
        let done = self.fft.process(&mut bins, &mut sums);
        debug_assert!(done.is_ok(), "the lengths are the transform's own");
        // A negative lag lies at the end.
        (self.lags()).map(move |lag| f64::from(sums[lag as usize % (2 * FRAME_SAMPLES)]) / 2.0)
    }

    fn grid(&self) -> impl Iterator<Item = Allpass> {
        log_spaced(self.frequencies_hz(), 3.0).flat_map(|hz| {
            let shapes = [(0.35, 1), (0.7, 1), (1.4, 1), (2.8, 1), (5.6, 1)];
            let stacks = [(0.7, 2), (1.4, 2), (2.8, 2), (0.7, 4)];
            let second = shapes.into_iter().chain(stacks);
            let second = second.map(move |(q, stages)| Allpass::second(hz, q, stages));
            second.chain([Allpass::first(hz, 1)])
        })
    }
}

fn price(candidate: &Candidate) -> f64 {
    let smear_ms = candidate.smear_ms();
    1.0 + PRICE_OF_BAND * candidate.bands.len() as f64
        + PRICE_OF_SMEAR_PER_MS * smear_ms
        + (smear_ms / DEAR_SMEAR_MS).powi(2)
}

impl Job for Aligning<'_> {
    const PROBE: f64 = 1e-7;
    const Q: RangeInclusive<f64> = 0.1..=10.0;

    fn frequencies_hz(&self) -> RangeInclusive<f64> {
        20.0..=20_000f64.min(0.45 * self.loss.track_rate_hz)
    }

    fn delays_seconds(&self, near: &Candidate) -> Option<RangeInclusive<f64>> {
        let (first, last) = self.delays_seconds.clone().into_inner();
        Some(first.max(near.delay_seconds - 1e-3)..=last.min(near.delay_seconds + 1e-3))
    }

    fn residuals(&self, candidate: &Candidate, residuals: &mut Vec<f64>) {
        self.loss.residuals(candidate, residuals);
        residuals.push(NEGLIGIBLE_DB.sqrt());
        let scale = price(candidate).sqrt();
        residuals.iter_mut().for_each(|value| *value *= scale);
    }

    /// Near the parent the loss is linear in the cross-spectrum, so one transform finds each
    /// child's best delay and polarity.
    fn children(&self, parent: &Candidate) -> Vec<Candidate> {
        let mut weighted = self.loss.turned(&Candidate {
            bands: parent.bands.clone(),
            delay_seconds: self.loss.lane_seconds,
            ..Candidate::default()
        });
        let slopes = self.loss.slopes(parent);
        for (bin, slope) in weighted.iter_mut().zip(&slopes) {
            *bin *= slope;
        }
        let inherited = slopes.iter().zip(self.loss.turned(parent));
        let inherited: f64 = inherited.map(|(slope, bin)| slope * bin.re).sum();
        let children = self.grid().map(|band| {
            let mut cross = weighted.clone();
            band.turn(&mut cross, &self.loss.warped, self.loss.track_rate_hz);
            let (mut best_lag, mut best) = (*self.lags().start(), 0f64);
            for (lag, in_phase) in self.lags().zip(self.at_each_lag(&cross)) {
                if in_phase.abs() > best.abs() {
                    (best_lag, best) = (lag, in_phase);
                }
            }
            let mut child = parent.with(band);
            (child.delay_seconds, child.inverted) = (self.seconds(best_lag), best < 0.0);
            child.cost = parent.cost / price(parent) * price(&child) + inherited - best.abs();
            child
        });
        children.collect()
    }
}
