//! How much two sounds cancel when they are mixed at one level.
//!
//! In each third of an octave, the loss is how far their sum falls short of the best that any
//! change of phase could give. The thirds from 50 Hz to 10 kHz that are within 30 dB of the
//! loudest are averaged.

use std::f64::consts::{LN_10, TAU};
use std::ops::Range;

use allverb_dsp::filters::Complex64;

use super::FRAME_SAMPLES;
use super::pair::Heard;
use super::spectra::Sums;
use crate::phase::{Candidate, warp};

/// Thirds of an octave above 50 Hz: those of the measure, and all that can be heard.
const MEASURED_THIRDS: Range<i32> = 0..23;
const AUDIBLE_THIRDS: Range<i32> = -4..26;
/// What the other thirds count for in a search: enough to settle what the measure leaves open.
const OUTER_WEIGHT: f64 = 0.05;
/// Bins are summed in this many groups to a third, which keeps the optimiser's matrices small.
const GROUPS_PER_THIRD: usize = 4;
const DB_PER_LN: f64 = 10.0 / LN_10;

/// Neighbouring bins.
pub(super) struct Band {
    pub bins: Range<usize>,
    /// The power of the sum if every bin were in phase.
    pub best: f64,
    /// The sum of the cross-spectrum's magnitudes.
    pub shared: f64,
}

impl Band {
    /// `in_phase` is the real part of the sum of the cross-spectrum.
    pub fn loss_db(&self, in_phase: f64) -> f64 {
        DB_PER_LN * (self.best / self.power(in_phase)).ln()
    }

    /// The power of the sum, held within 60 dB of the best.
    pub fn power(&self, in_phase: f64) -> f64 {
        let cancelled = 2.0 * (self.shared - in_phase).max(0.0);
        (self.best - cancelled).max(1e-6 * self.best)
    }
}

pub(super) struct Third {
    pub band: Band,
    pub measured: bool,
    /// Its share of the mean that a search lowers.
    pub weight: f64,
    groups: Vec<Band>,
}

/// The loss of one lane, as a function of the settings.
pub(super) struct Loss<'a> {
    pub thirds: Vec<Third>,
    pub folds: &'a [Sums],
    /// Of the two sounds at one level.
    pub sums: Sums,
    /// What brought the cross-spectrum to that level.
    pub cross_gain: f64,
    pub warped: Vec<f64>,
    pub bin_hz: f64,
    /// How late the lane already has the track.
    pub lane_seconds: f64,
    pub track_rate_hz: f64,
}

impl<'a> Loss<'a> {
    /// From the lane that is nearest to a delay.
    pub fn near(heard: &'a Heard, delay_seconds: f64) -> Self {
        let lane = (delay_seconds / heard.lane_seconds).round() as usize;
        let lane = lane.min(heard.lanes.len() - 1);
        let bin_hz = heard.analysis_rate_hz / FRAME_SAMPLES as f64;
        let bins = (20_200f64.min(0.49 * heard.analysis_rate_hz) / bin_hz) as usize;
        let cross_gain = (heard.energy[0] * heard.energy[1]).sqrt().recip();
        let mut sums = Sums::total(&heard.lanes[lane]);
        sums.cross.truncate(bins);
        for (cross, power) in sums.cross.iter_mut().zip(&mut sums.power) {
            *cross *= cross_gain;
            *power = [0, 1].map(|side| power[side] / heard.energy[side]);
        }
        let mut loss = Self {
            thirds: Vec::new(),
            folds: &heard.lanes[lane],
            sums,
            cross_gain,
            warped: Vec::from_iter(
                (0..bins).map(|bin| warp(bin as f64 * bin_hz, heard.track_rate_hz)),
            ),
            bin_hz,
            lane_seconds: lane as f64 * heard.lane_seconds,
            track_rate_hz: heard.track_rate_hz,
        };
        loss.thirds = loss.loud_thirds();
        let heard_bins = loss.thirds.last().map_or(0, |third| third.band.bins.end);
        loss.warped.truncate(heard_bins);
        loss
    }

    pub fn band_between(&self, low_hz: f64, high_hz: f64) -> Band {
        let bin = |hz: f64| ((hz / self.bin_hz).ceil() as usize).min(self.sums.cross.len());
        self.band(bin(low_hz)..bin(high_hz))
    }

    fn band(&self, bins: Range<usize>) -> Band {
        let shared: f64 = self.sums.cross[bins.clone()].iter().map(|c| c.norm()).sum();
        let apart: f64 = self.sums.power[bins.clone()].iter().flatten().sum();
        let best = apart + 2.0 * shared;
        Band { bins, best, shared }
    }

    fn loud_thirds(&self) -> Vec<Third> {
        let edge_hz = |third: i32| 50.0 * (f64::from(third) / 3.0).exp2();
        let mut thirds = Vec::from_iter(AUDIBLE_THIRDS.map(|third| {
            let band = self.band_between(edge_hz(third), edge_hz(third + 1));
            let Range { start, end } = band.bins;
            let width = (end - start).div_ceil(GROUPS_PER_THIRD).max(1);
            let starts = (start..end).step_by(width);
            Third {
                groups: Vec::from_iter(starts.map(|bin| self.band(bin..end.min(bin + width)))),
                band,
                measured: MEASURED_THIRDS.contains(&third),
                weight: 0.0,
            }
        }));
        let measured = |third: &&Third| third.measured;
        let levels = thirds.iter().filter(measured).map(|third| third.band.best);
        let loudest = levels.fold(0.0, f64::max);
        thirds.retain(|third| third.band.best > loudest / 1000.0);
        let share = (thirds.iter().filter(measured).count().max(1) as f64).recip();
        for third in &mut thirds {
            third.weight = share * if third.measured { 1.0 } else { OUTER_WEIGHT };
        }
        thirds
    }

    /// The cross-spectrum with the track through a candidate, up to the last loud third.
    pub fn turned(&self, candidate: &Candidate) -> Vec<Complex64> {
        let mut cross = self.sums.cross[..self.warped.len()].to_vec();
        self.turn(&mut cross, &self.warped, candidate);
        cross
    }

    pub fn turn(&self, spectrum: &mut [Complex64], warped: &[f64], candidate: &Candidate) {
        for band in &candidate.bands {
            band.turn(spectrum, warped, self.track_rate_hz);
        }
        // Several turns advance side by side, so that none waits for the one before.
        const SIDE_BY_SIDE: usize = 8;
        let radians = -TAU * self.bin_hz * (candidate.delay_seconds - self.lane_seconds);
        let sign = if candidate.inverted { -1.0 } else { 1.0 };
        let mut turns: [_; SIDE_BY_SIDE] =
            std::array::from_fn(|bin| Complex64::from_polar(sign, radians * bin as f64));
        let step = Complex64::cis(radians * SIDE_BY_SIDE as f64);
        for bins in spectrum.chunks_mut(SIDE_BY_SIDE) {
            for (bin, turn) in bins.iter_mut().zip(&mut turns) {
                *bin *= *turn;
                *turn *= step;
            }
        }
    }

    /// The measure.
    pub fn db(&self, candidate: &Candidate) -> f64 {
        let cross = self.turned(candidate);
        let measured = self.thirds.iter().filter(|third| third.measured);
        measured
            .map(|third| third.weight * third.band.loss_db(sum(&cross, &third.band).re))
            .sum()
    }

    /// Values whose squares add up to the weighted loss in decibels.
    pub fn residuals(&self, candidate: &Candidate, residuals: &mut Vec<f64>) {
        let cross = self.turned(candidate);
        for third in &self.thirds {
            let start = residuals.len();
            let mut in_phase = 0.0;
            for group in &third.groups {
                // A group loses by the scatter of its bins and by the angle of their sum. Only
                // the angle can be turned away, and the optimiser is quick once it knows that.
                let sum = sum(&cross, group);
                let length = sum.norm_sqr().sqrt();
                let scatter = (group.shared - length).max(0.0) + 1e-9 * group.shared;
                let angle = (length - sum.re).max(0.0).sqrt().copysign(sum.im);
                residuals.extend([scatter.sqrt(), angle]);
                in_phase += sum.re;
            }
            let cancelled = (third.band.shared - in_phase).max(1e-9 * third.band.best);
            let db = third.band.loss_db(third.band.shared - cancelled);
            let scale = (third.weight * db / cancelled).sqrt();
            residuals[start..].iter_mut().for_each(|x| *x *= scale);
        }
    }

    /// For each bin, the decibels that the loss falls by as its cross-spectrum's real part grows.
    pub fn slopes(&self, candidate: &Candidate) -> Vec<f64> {
        let cross = self.turned(candidate);
        let mut slopes = vec![0.0; cross.len()];
        for Third { band, weight, .. } in &self.thirds {
            // The slope at the bottom of a notch says little about the way out of it.
            let power = band.power(sum(&cross, band).re).max(band.best / 4.0);
            slopes[band.bins.clone()].fill(2.0 * DB_PER_LN * weight / power);
        }
        slopes
    }
}

pub(super) fn sum(spectrum: &[Complex64], band: &Band) -> Complex64 {
    spectrum[band.bins.clone()].iter().sum()
}
