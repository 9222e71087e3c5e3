//! Telling what two sounds really share from chance.

use allverb_dsp::filters::Complex64;

use super::loss::Loss;
use crate::phase::Candidate;

/// Each of the three clues can be fooled: by hits that start together, by hits that repeat
/// together, and by a few low notes. So it takes two of them, or one beyond doubt.
pub(super) fn are_related(prominence: f64, agreement: f64, likeness: f64) -> bool {
    let hints = [prominence > 5.5, agreement > 8.0, likeness > 0.2];
    hints.into_iter().filter(|&hint| hint).count() >= 2
        || prominence > 12.0
        || agreement > 20.0
        || likeness > 0.9
}

/// By how many standard deviations the folds agree on each bin's phase more than by chance.
pub(super) fn agreement(loss: &Loss) -> f64 {
    let (mut score, mut variance) = (0.0, f64::MIN_POSITIVE);
    let bin = |hz: f64| ((hz / loss.bin_hz) as usize).min(loss.sums.cross.len());
    for bin in bin(40.0)..bin(10_000.0) {
        let parts = (loss.folds.iter()).map(|fold| fold.cross[bin] * loss.cross_gain);
        let own: f64 = parts.clone().map(|part| part.norm_sqr()).sum();
        let own_squares: f64 = parts.map(|part| part.norm_sqr().powi(2)).sum();
        let spread = own * own - own_squares;
        if spread > 1e-12 * own * own {
            // Each octave counts alike, down to where octaves have few bins.
            let weight = (bin as f64 * loss.bin_hz).max(200.0).recip();
            score += weight * (loss.sums.cross[bin].norm_sqr() - own) / spread.sqrt();
            // The window makes each bin nearly its neighbour's twin.
            variance += 2.0 * weight * weight;
        }
    }
    score / variance.sqrt()
}

/// What `new` gains over `old`, in standard errors: the folds each have their own opinion.
pub(super) fn certainty(loss: &Loss, old: &Candidate, new: &Candidate) -> f64 {
    let [before, after] = [old, new].map(|candidate| {
        let mut response = vec![Complex64::ONE; loss.warped.len()];
        loss.turn(&mut response, &loss.warped, candidate);
        response
    });
    let [old_slopes, new_slopes] = [old, new].map(|candidate| loss.slopes(candidate));
    let (mut gain, mut deviations) = (0.0, vec![0.0; loss.folds.len()]);
    for bin in 0..before.len() {
        let change = (after[bin] - before[bin]) * (old_slopes[bin] * new_slopes[bin]).sqrt();
        let gains = (loss.folds.iter()).map(|fold| (fold.cross[bin] * change).re);
        let sizes = loss.folds.iter().map(|fold| fold.cross[bin].norm());
        let (bin_gain, size): (f64, f64) = (gains.clone().sum(), sizes.clone().sum());
        gain += bin_gain;
        for ((deviation, own_gain), own_size) in deviations.iter_mut().zip(gains).zip(sizes) {
            *deviation += own_gain - bin_gain * own_size / size.max(f64::MIN_POSITIVE);
        }
    }
    let variance: f64 = deviations.iter().map(|x| x * x).sum();
    gain / variance.sqrt().max(f64::MIN_POSITIVE)
}
