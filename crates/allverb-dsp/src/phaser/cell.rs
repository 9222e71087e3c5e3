//! The chain's coefficients, which run in straight lines through a cell.

use super::CELL_SAMPLES;
use super::tuning::{MOST_STAGES, Tuning, compensation, spread_ratios};

/// Left, right, and two lanes that stay zero.
pub(super) type Frame = [f32; 4];

/// The controls at one end of a cell.
#[derive(Clone, Copy, Debug)]
pub(super) struct Position {
    pub centre_angles: [f32; 2],
    pub spread_octaves: f32,
    pub feedback: f32,
    pub mix: f32,
}

/// A coefficient at the next sample, and what each sample adds to it.
#[derive(Clone, Copy, Default)]
#[repr(align(16))]
pub(super) struct Line {
    pub value: Frame,
    pub step: Frame,
}

impl Line {
    #[inline(always)]
    fn between([start, end]: [[f32; 2]; 2]) -> Self {
        let step = |side: usize| (end[side] - start[side]) / CELL_SAMPLES as f32;
        Self {
            value: [start[0], start[1], 0.0, 0.0],
            step: [step(0), step(1), 0.0, 0.0],
        }
    }
}

/// The coefficients that belong to no single stage.
#[derive(Clone, Copy, Default)]
pub(super) struct Shared {
    /// The [`leak`] of every stage, unless they are spread.
    pub leak: Line,
    pub feedback: Line,
    pub dry: Line,
    pub wet: Line,
}

#[derive(Clone, Copy, Default)]
pub(super) struct SpreadStage {
    pub leak: Line,
    /// A factor for the state after each sample. Stages that move together only stretch time;
    /// with this, stages that move apart add no energy either, so nothing can pump the loop.
    pub rescale: Frame,
}

#[derive(Default)]
pub(super) struct Cell {
    pub shared: Shared,
    pub is_spread: bool,
    pub spread: [SpreadStage; MOST_STAGES],
}

impl Cell {
    #[inline(always)]
    pub fn plan(&mut self, tuning: Tuning, stages: usize, [start, end]: &[Position; 2]) {
        let centres = [
            corners(tuning, start.centre_angles, 1.0),
            corners(tuning, end.centre_angles, 1.0),
        ];
        let wet = |at: &Position| [at.mix * compensation(at.feedback); 2];
        self.shared = Shared {
            leak: leaks(centres),
            feedback: Line::between([[start.feedback; 2], [end.feedback; 2]]),
            dry: Line::between([[1.0 - start.mix; 2], [1.0 - end.mix; 2]]),
            wet: Line::between([wet(start), wet(end)]),
        };
        self.is_spread = start.spread_octaves != 0.0 || end.spread_octaves != 0.0;
        if !self.is_spread {
            return;
        }
        let ratios = spread_ratios(stages, start.spread_octaves)
            .zip(spread_ratios(stages, end.spread_octaves));
        for (stage, (start_ratio, end_ratio)) in self.spread.iter_mut().zip(ratios) {
            let own = [
                corners(tuning, start.centre_angles, start_ratio),
                corners(tuning, end.centre_angles, end_ratio),
            ];
            stage.leak = leaks(own);
            for side in 0..2 {
                // A state holds the energy `state² · centre / corner`.
                let drift = (own[1][side] * centres[0][side]) / (own[0][side] * centres[1][side]);
                stage.rescale[side] = root_per_sample(drift.sqrt());
            }
        }
    }
}

#[inline(always)]
fn corners(tuning: Tuning, [left, right]: [f32; 2], ratio: f32) -> [f32; 2] {
    [tuning.corner(left * ratio), tuning.corner(right * ratio)]
}

#[inline(always)]
fn leaks([start, end]: [[f32; 2]; 2]) -> Line {
    Line::between([
        [leak(start[0]), leak(start[1])],
        [leak(end[0]), leak(end[1])],
    ])
}

/// The share of the way to its input that a stage's state goes in a sample. It is small at low
/// frequencies, where `f32` would round the textbook's coefficient, `leak - 1`.
#[inline(always)]
fn leak(corner: f32) -> f32 {
    2.0 * corner / (1.0 + corner)
}

/// The factor that makes `factor` when each sample of a cell applies it.
#[inline(always)]
fn root_per_sample(factor: f32) -> f32 {
    (0..CELL_SAMPLES.ilog2()).fold(factor, |root, _| root.sqrt())
}
