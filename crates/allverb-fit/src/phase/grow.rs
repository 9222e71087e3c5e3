//! The search of all three fits: add one band at a time, and keep the best few at each count.

use std::ops::{Range, RangeInclusive};

use allverb_dsp::settings::BAND_COUNT;

use super::Allpass;
use crate::optimise::Search;
use crate::progress::{Cancelled, Progress};

/// Settings on trial.
#[derive(Clone, Debug, Default)]
pub(crate) struct Candidate {
    pub bands: Vec<Allpass>,
    pub delay_seconds: f64,
    pub inverted: bool,
    /// The sum of the job's squared residuals.
    pub cost: f64,
}

impl Candidate {
    pub fn with(&self, band: Allpass) -> Self {
        let mut child = self.clone();
        child.bands.push(band);
        child
    }

    pub fn smear_ms(&self) -> f64 {
        self.bands.iter().map(Allpass::smear_ms).sum()
    }

    /// Whether two would only lead the search to the same place.
    fn resembles(&self, other: &Self, ratio: f64) -> bool {
        let near = |a: f64, b: f64, ratio: f64| a.max(b) < ratio * a.min(b);
        let has = |band: &Allpass| {
            other.bands.iter().any(|twin| {
                (band.order, band.stages) == (twin.order, twin.stages)
                    && near(band.frequency_hz, twin.frequency_hz, ratio)
                    && near(band.q, twin.q, ratio * ratio)
            })
        };
        self.inverted == other.inverted
            && (self.delay_seconds - other.delay_seconds).abs() < 1e-3 * (ratio - 1.0)
            && self.bands.iter().all(has)
    }
}

/// What a fit is after.
pub(crate) trait Job {
    /// The step that measures slopes: see [`Search::probe`].
    const PROBE: f64;
    const Q: RangeInclusive<f64>;

    fn frequencies_hz(&self) -> RangeInclusive<f64>;

    /// How far the delay may move from a candidate's, if the job has one.
    fn delays_seconds(&self, near: &Candidate) -> Option<RangeInclusive<f64>>;

    /// What is wrong with a candidate, including the price of its bands.
    fn residuals(&self, candidate: &Candidate, residuals: &mut Vec<f64>);

    /// `parent` with each band of a coarse grid. Their costs need only rank them.
    fn children(&self, parent: &Candidate) -> Vec<Candidate>;

    /// Moves all that is continuous in a candidate to the nearest minimum.
    fn polish(
        &self,
        start: &Candidate,
        most_steps: usize,
        progress: &Progress,
    ) -> Result<Candidate, Cancelled> {
        let logarithm = |range: RangeInclusive<f64>| range.start().ln()..=range.end().ln();
        let (mut at, mut bounds) = (Vec::new(), Vec::new());
        for band in &start.bands {
            at.extend([band.frequency_hz.ln(), band.q.ln()]);
            bounds.extend([logarithm(self.frequencies_hz()), logarithm(Self::Q)]);
        }
        if let Some(range) = self.delays_seconds(start) {
            at.push(start.delay_seconds);
            bounds.push(range);
        }
        let candidate_at = |at: &[f64]| {
            let mut candidate = start.clone();
            let (bands, delay) = at.as_chunks();
            for (band, [frequency, q]) in candidate.bands.iter_mut().zip(bands) {
                (band.frequency_hz, band.q) = (frequency.exp(), q.exp());
            }
            candidate.delay_seconds = delay.first().copied().unwrap_or(0.0);
            candidate
        };
        let search = Search {
            bounds: &bounds,
            most_steps,
            tolerance: 0.01 / (most_steps * most_steps) as f64,
            probe: Self::PROBE,
            progress,
        };
        let found = search.minimise(&at, |at, residuals| {
            self.residuals(&candidate_at(at), residuals);
        })?;
        Ok(Candidate {
            cost: found.cost,
            ..candidate_at(&found.at)
        })
    }
}

/// The work at each count of bands.
pub(crate) struct Effort {
    /// The children that are polished, in `steps` each.
    pub polished: usize,
    pub steps: usize,
    /// Those that are polished for three times as long, and become parents.
    pub kept: usize,
}

/// The best candidate with one band more than `seed`, with two more, and so on. The work
/// fills `shares` of the progress.
pub(crate) fn grow(
    job: &impl Job,
    seed: &Candidate,
    effort: &Effort,
    progress: &Progress,
    shares: Range<f32>,
) -> Result<Vec<Candidate>, Cancelled> {
    let mut parents = vec![seed.clone()];
    let mut winners = Vec::new();
    for count in 0..BAND_COUNT {
        let mut children = Vec::new();
        for parent in &parents {
            progress.check()?;
            let share = effort.polished.div_ceil(parents.len());
            children.extend(best_unlike(job.children(parent), share, 1.6));
        }
        let mut polished = Vec::new();
        for (done, child) in children.iter().enumerate() {
            let done = (count as f32 + done as f32 / children.len() as f32) / BAND_COUNT as f32;
            progress.reach(shares.start + done * (shares.end - shares.start))?;
            polished.push(job.polish(child, effort.steps, progress)?);
        }
        parents = (best_unlike(polished, effort.kept, 1.15).iter())
            .map(|kept| job.polish(kept, 3 * effort.steps, progress))
            .collect::<Result<_, _>>()?;
        parents.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        winners.extend(parents.first().cloned());
    }
    Ok(winners)
}

fn best_unlike(mut candidates: Vec<Candidate>, count: usize, ratio: f64) -> Vec<Candidate> {
    candidates.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    let mut best: Vec<Candidate> = Vec::new();
    for candidate in candidates {
        if best.len() < count && !best.iter().any(|kept| kept.resembles(&candidate, ratio)) {
            best.push(candidate);
        }
    }
    best
}
