//! What an alignment changes at each frequency, for a display.

use super::loss::{Loss, sum};
use crate::phase::{Candidate, log_spaced, warp};

const POINTS_PER_OCTAVE: f64 = 12.0;

/// A twelfth of an octave, or one bin of the analysis where that is wider.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    /// Its centre.
    pub frequency_hz: f32,
    /// From 0 to 1: how much sound the two share here, and so how much the phase means.
    pub weight: f32,
    /// With the track as it came.
    pub before: Sum,
    /// With the track aligned.
    pub after: Sum,
}

/// How the track and the reference add up at one level.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sum {
    /// How far the track leads, from -180 to 180.
    pub phase_degrees: f32,
    /// How much cancels, from 0 to 60.
    pub loss_db: f32,
}

/// `untouched` and `aligned` are the lanes nearest to no delay and to the candidate's.
pub(super) fn curve(untouched: &Loss, aligned: &Loss, candidate: &Candidate) -> Vec<Point> {
    let mut cross = aligned.sums.cross.clone();
    let bins_hz = (0..cross.len()).map(|bin| bin as f64 * aligned.bin_hz);
    let warped = Vec::from_iter(bins_hz.map(|hz| warp(hz, aligned.track_rate_hz)));
    aligned.turn(&mut cross, &warped, candidate);
    let levels = aligned.thirds.iter().map(|third| third.band.best);
    let loudest = levels.fold(f64::MIN_POSITIVE, f64::max);
    let points = log_spaced(20.0..=20_000.0, POINTS_PER_OCTAVE).filter_map(|hz| {
        let width_hz = hz * (POINTS_PER_OCTAVE.recip().exp2() - 1.0);
        let reach_hz = width_hz.max(1.001 * aligned.bin_hz) / 2.0;
        let sides = [(untouched, &untouched.sums.cross), (aligned, &cross)];
        let [(_, before), (band, after)] = sides.map(|(loss, cross)| {
            let band = loss.band_between(hz - reach_hz, hz + reach_hz);
            let sum = sum(cross, &band);
            let sum = Sum {
                phase_degrees: sum.arg().to_degrees() as f32,
                loss_db: band.loss_db(sum.re) as f32,
            };
            (band, sum)
        });
        // Equal sounds in phase share a quarter of their sum. The level fades out over 60 dB.
        let level = 1.0 + (band.best / loudest).log10() / 6.0;
        (band.best > 0.0 && before.loss_db.is_finite()).then(|| Point {
            frequency_hz: hz as f32,
            weight: (4.0 * band.shared / band.best * level).clamp(0.0, 1.0) as f32,
            before,
            after,
        })
    });
    points.collect()
}
