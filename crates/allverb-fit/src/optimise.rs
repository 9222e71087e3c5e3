//! The optimiser of every fit: Levenberg-Marquardt, within bounds.

use std::cell::RefCell;
use std::ops::RangeInclusive;

use levenberg_marquardt::{LeastSquaresProblem, LevenbergMarquardt};
use nalgebra::{DMatrix, DVector, Dyn, Owned};

use crate::progress::{Cancelled, Progress};

/// The sine that bounds an unknown has no slope at its ends, so a search starts inside them.
const FURTHEST_START: f64 = 0.999;
/// The longest first step. An unknown's whole range is π.
const FIRST_STEP: f64 = 0.3;

/// A search for the nearest minimum of a sum of squares.
#[derive(Clone, Copy)]
pub(crate) struct Search<'a> {
    /// The range of each unknown. Steps are measured in shares of it.
    pub bounds: &'a [RangeInclusive<f64>],
    /// Each step costs one evaluation for each unknown, and one or two more.
    pub most_steps: usize,
    /// The search ends when a step gains less than this share of the cost.
    pub tolerance: f64,
    /// The step that measures slopes, as a share of the range: 1e-7 suits a model in `f64`, and
    /// 1e-3 one that passes through `f32`.
    pub probe: f64,
    pub progress: &'a Progress,
}

/// The best point that a search saw.
#[derive(Clone, Debug)]
pub(crate) struct Minimum {
    pub at: Vec<f64>,
    /// The sum of the squared residuals; infinite if they were never finite.
    pub cost: f64,
}

impl Search<'_> {
    /// Descends from `start`, and never ends above it. `residuals` is given a point within the
    /// bounds and an empty list, and pushes the same number of values each time.
    pub fn minimise(
        &self,
        start: &[f64],
        mut residuals: impl FnMut(&[f64], &mut Vec<f64>),
    ) -> Result<Minimum, Cancelled> {
        self.descend(start, &mut residuals)
    }

    fn descend(&self, start: &[f64], residuals: Residuals) -> Result<Minimum, Cancelled> {
        let at: Vec<_> = (start.iter().zip(self.bounds))
            .map(|(value, range)| value.max(*range.start()).min(*range.end()))
            .collect();
        let angles = at.iter().zip(self.bounds).map(|(value, range)| {
            let width = (range.end() - range.start()).max(f64::MIN_POSITIVE);
            let sine = 2.0 * (value - range.start()) / width - 1.0;
            sine.clamp(-FURTHEST_START, FURTHEST_START).asin()
        });
        let problem = Problem {
            search: self,
            start_angles: angles.collect(),
            turns: DVector::zeros(at.len()),
            record: RefCell::new(Record {
                residuals,
                latest: DVector::zeros(0),
                steps: 0,
                best: Minimum {
                    at: at.clone(),
                    cost: f64::INFINITY,
                },
            }),
        };
        problem.evaluate(&at);
        let (problem, _) = LevenbergMarquardt::new()
            .with_ftol(self.tolerance.abs())
            .with_stepbound(FIRST_STEP)
            .with_scale_diag(false)
            .minimize(problem);
        self.progress.check()?;
        Ok(problem.record.into_inner().best)
    }
}

type Residuals<'a> = &'a mut dyn FnMut(&[f64], &mut Vec<f64>);

/// The solver knows no bounds, so it turns angles, whose sines span the ranges.
struct Problem<'a, 'b> {
    search: &'a Search<'a>,
    start_angles: Vec<f64>,
    turns: DVector<f64>,
    record: RefCell<Record<'b>>,
}

struct Record<'a> {
    residuals: Residuals<'a>,
    /// The residuals at the solver's point.
    latest: DVector<f64>,
    steps: usize,
    best: Minimum,
}

impl Problem<'_, '_> {
    fn point(&self, turns: &DVector<f64>) -> Vec<f64> {
        (self.start_angles.iter().zip(turns).zip(self.search.bounds))
            .map(|((angle, turn), range)| {
                let share = (1.0 + (angle + turn).sin()) / 2.0;
                (range.start() + share * (range.end() - range.start())).min(*range.end())
            })
            .collect()
    }

    /// `None` ends the search.
    fn evaluate(&self, point: &[f64]) -> Option<DVector<f64>> {
        self.search.progress.check().ok()?;
        let record = &mut *self.record.borrow_mut();
        let mut values = Vec::with_capacity(record.latest.len());
        (record.residuals)(point, &mut values);
        let cost: f64 = values.iter().map(|value| value * value).sum();
        if cost < record.best.cost {
            let at = point.to_vec();
            record.best = Minimum { at, cost };
        }
        cost.is_finite().then(|| DVector::from_vec(values))
    }
}

impl LeastSquaresProblem<f64, Dyn, Dyn> for Problem<'_, '_> {
    type ResidualStorage = Owned<f64, Dyn>;
    type JacobianStorage = Owned<f64, Dyn, Dyn>;
    type ParameterStorage = Owned<f64, Dyn>;

    fn set_params(&mut self, turns: &DVector<f64>) {
        self.turns.copy_from(turns);
    }

    fn params(&self) -> DVector<f64> {
        self.turns.clone()
    }

    fn residuals(&self) -> Option<DVector<f64>> {
        let values = self.evaluate(&self.point(&self.turns))?;
        self.record.borrow_mut().latest.clone_from(&values);
        Some(values)
    }

    fn jacobian(&self) -> Option<DMatrix<f64>> {
        let here = {
            let mut record = self.record.borrow_mut();
            record.steps += 1;
            (record.steps <= self.search.most_steps).then(|| record.latest.clone())?
        };
        let probe = 2.0 * self.search.probe;
        let mut slopes = DMatrix::zeros(here.len(), self.turns.len());
        for (unknown, mut column) in slopes.column_iter_mut().enumerate() {
            let mut turns = self.turns.clone();
            turns[unknown] += probe;
            let there = self.evaluate(&self.point(&turns))?;
            for ((slope, there), here) in column.iter_mut().zip(&there).zip(&here) {
                *slope = (there - here) / probe;
            }
        }
        Some(slopes)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn valley(bounds: &[RangeInclusive<f64>], progress: &Progress) -> Result<Minimum, Cancelled> {
        let search = Search {
            bounds,
            most_steps: 100,
            tolerance: 1e-12,
            probe: 1e-8,
            progress,
        };
        search.minimise(&[-1.2, 1.0], |at, residuals| {
            residuals.extend([10.0 * (at[1] - at[0] * at[0]), 1.0 - at[0]]);
        })
    }

    #[test]
    fn it_follows_rosenbrocks_valley_to_its_end_or_to_a_bound() {
        for (highest, expected) in [(2.0, [1.0, 1.0]), (0.5, [0.5, 0.25])] {
            let found = valley(&[-2.0..=highest, -2.0..=2.0], &Progress::default()).unwrap();
            let misses = found.at.iter().zip(expected).map(|(a, b)| (a - b).abs());
            assert!(misses.fold(0.0, f64::max) < 1e-3, "{found:?}");
        }
    }

    #[test]
    fn it_stops_when_cancelled() {
        let progress = Progress::default();
        progress.cancel();
        assert!(valley(&[-2.0..=2.0, -2.0..=2.0], &progress).is_err());
    }
}
