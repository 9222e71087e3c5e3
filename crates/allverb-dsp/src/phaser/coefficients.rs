//! The chain's coefficients for each sample of a cell.
//!
//! They are worked out ahead of the chain's serial loop, in plain loops over time that the
//! compiler vectorises.

use super::CELL_SAMPLES;
use super::tuning::{Tuning, compensation, spread_ratios};
use crate::filters::kernel::{SILENCE, zero_below};
use crate::settings::limits;

pub(super) const MOST_STAGES: usize = *limits::PHASER_STAGES.end() as usize;

/// A value for each side of each sample.
const VALUES: usize = 2 * CELL_SAMPLES;

/// The controls at one end of a cell.
#[derive(Clone, Copy, Debug)]
pub(super) struct Position {
    pub centre_angles: [f32; 2],
    pub spread_octaves: f32,
    pub feedback: f32,
    pub mix: f32,
}

/// One coefficient through a cell, left and right in turn, and then zeros for reading ahead.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Track(pub [f32; VALUES + 4]);

const EMPTY: Track = Track([0.0; _]);

/// `output = direct · input + from_state · state`, then
/// `state += from_input · input - leak · state`.
#[derive(Clone, Copy)]
pub(super) struct Stage {
    pub direct: Track,
    pub from_state: Track,
    pub from_input: Track,
    pub leak: Track,
}

impl Stage {
    /// A trapezoidal one-pole allpass whose state is divided by `scale`.
    #[inline(always)]
    fn tune(&mut self, i: usize, corner: f32, scale: f32) {
        let from_state = 2.0 / (1.0 + corner);
        self.direct.0[i] = 1.0 - from_state;
        self.from_state.0[i] = from_state * scale;
        self.from_input.0[i] = corner * from_state / scale;
        self.leak.0[i] = corner * from_state;
    }
}

pub(super) struct Coefficients {
    tuning: Tuning,
    stages: [Stage; MOST_STAGES],
    /// 0 while all stages are alike and share the first's coefficients.
    last_distinct_stage: usize,
    /// The share of a sample that gets through the whole chain at once.
    pub through: Track,
    /// What enters the chain: the weights of the input, the delay's state and the chain's states.
    pub entering_from_input: Track,
    pub entering_from_delay: Track,
    pub entering_from_held: Track,
    /// The `leak` of the allpass that delays the feedback.
    pub feedback_leak: f32,
    pub dry: Track,
    pub wet: Track,
}

impl Coefficients {
    pub fn new(tuning: Tuning) -> Self {
        Self {
            tuning,
            stages: [Stage {
                direct: EMPTY,
                from_state: EMPTY,
                from_input: EMPTY,
                leak: EMPTY,
            }; MOST_STAGES],
            last_distinct_stage: 0,
            through: EMPTY,
            entering_from_input: EMPTY,
            entering_from_delay: EMPTY,
            entering_from_held: EMPTY,
            feedback_leak: 2.0 / (1.0 + tuning.feedback_delay_samples),
            dry: EMPTY,
            wet: EMPTY,
        }
    }

    #[inline(always)]
    pub fn stage(&self, index: usize) -> &Stage {
        &self.stages[index.min(self.last_distinct_stage)]
    }

    #[inline(always)]
    pub fn fill(&mut self, stages: usize, start: &Position, end: &Position) {
        self.fill_stages(stages, start, end);
        let mut through = [1.0; VALUES];
        for index in 0..stages {
            for (through, direct) in through.iter_mut().zip(&self.stage(index).direct.0) {
                *through = zero_below(SILENCE, *through * direct);
            }
        }
        self.through.0[..VALUES].copy_from_slice(&through);
        self.fill_loop_and_mix(start, end);
    }

    #[inline(always)]
    fn fill_stages(&mut self, stages: usize, start: &Position, end: &Position) {
        let tuning = self.tuning;
        let mut centres = [0.0; VALUES];
        for (i, centre) in centres.iter_mut().enumerate() {
            *centre = tuning.corner(along(i, start.centre_angles, end.centre_angles));
        }
        if start.spread_octaves == 0.0 && end.spread_octaves == 0.0 {
            self.last_distinct_stage = 0;
            for (i, &centre) in centres.iter().enumerate() {
                self.stages[0].tune(i, centre, 1.0);
            }
            return;
        }
        self.last_distinct_stage = stages - 1;
        let ratios = spread_ratios(stages, start.spread_octaves)
            .zip(spread_ratios(stages, end.spread_octaves));
        for (stage, (start_ratio, end_ratio)) in self.stages.iter_mut().zip(ratios) {
            let start_angles = start.centre_angles.map(|angle| angle * start_ratio);
            let end_angles = end.centre_angles.map(|angle| angle * end_ratio);
            for (i, centre) in centres.iter().enumerate() {
                let corner = tuning.corner(along(i, start_angles, end_angles));
                // Stages that move together only stretch time. With this scale, stages that move
                // apart add no energy either, so no automation can pump the feedback loop.
                stage.tune(i, corner, (corner / centre).sqrt());
            }
        }
    }

    #[inline(always)]
    fn fill_loop_and_mix(&mut self, start: &Position, end: &Position) {
        let delay_direct = self.feedback_leak - 1.0;
        let [start_wet, end_wet] = [start, end].map(|at| at.mix * compensation(at.feedback));
        for i in 0..VALUES {
            let feedback = along(i, [start.feedback; 2], [end.feedback; 2]);
            let solved = 1.0 / (1.0 - feedback * delay_direct * self.through.0[i]);
            self.entering_from_input.0[i] = solved;
            self.entering_from_delay.0[i] = solved * feedback * (1.0 - delay_direct);
            self.entering_from_held.0[i] = solved * feedback * delay_direct;
            self.dry.0[i] = 1.0 - along(i, [start.mix; 2], [end.mix; 2]);
            self.wet.0[i] = along(i, [start_wet; 2], [end_wet; 2]);
        }
    }
}

/// Value `i` of a track that runs in a straight line on each side.
#[inline(always)]
fn along(i: usize, start: [f32; 2], end: [f32; 2]) -> f32 {
    let of_side = |[left, right]: [f32; 2]| if i.is_multiple_of(2) { left } else { right };
    let share = (i as i32 / 2) as f32 / CELL_SAMPLES as f32;
    of_side(start) + share * (of_side(end) - of_side(start))
}
