//! Runs identical sections in series, a vector of them at a time.
//!
//! Each stage needs the output of the one before, so the lanes of a vector work as a wavefront:
//! the top lane holds the first stage and takes sample `n`, while the lane below holds the second
//! and takes `n - 1`. After each step the outputs move down a lane. The wavefront fills at the
//! start of a block and drains at its end, so it adds no latency, and each stage does the same
//! arithmetic however the blocks are cut.

use std::ops::Range;

use fearless_simd::{Select, Simd, SimdBase, SimdFloat, dispatch};

use crate::SimdLevel;
use crate::engine::CHUNK_SAMPLES;
use crate::filters::kernel::{self, COEFFICIENT_COUNT, Coefficients, NEGLIGIBLE, SILENCE, State};
use crate::handover::Sides;
use crate::settings::limits;

/// The lanes of the widest vector.
const WIDEST: usize = 16;
const SLOTS: usize = *limits::BAND_STAGES.end() as usize + WIDEST;

/// Often enough that hardly a decay gets from [`SILENCE`] to the denormals in between.
const SETTLE_EVERY_STEPS: usize = 16;

/// The states of one side. The first stage is in the last slot, as it is in the top lane.
#[derive(Clone, Copy)]
pub(super) struct StageStates(State<[f32; SLOTS]>);

impl StageStates {
    pub const EMPTY: Self = Self([[0.0; SLOTS]; 2]);

    pub fn empty_from(&mut self, stage: usize) {
        for slots in &mut self.0 {
            slots[..SLOTS - stage].fill(0.0);
        }
    }

    pub fn is_silent(&self) -> bool {
        let values = self.0.as_flattened().iter();
        values.fold(true, |silent, &value| silent & (value == 0.0))
    }
}

/// Coefficients over time, each in a row of its own so that a wavefront loads a vector of them.
struct Schedule {
    /// Sample `n` is at `WIDEST - 1 + n`, which leaves room for the lanes outside the block.
    rows: [[f32; CHUNK_SAMPLES + 2 * WIDEST]; COEFFICIENT_COUNT],
    /// While nothing moves, only the first `WIDEST` entries are filled and read.
    moving: bool,
}

impl Schedule {
    /// Where the `lanes` entries that end with that of sample `n` begin.
    #[inline(always)]
    fn start(&self, n: usize, lanes: usize) -> usize {
        let n = if self.moving { n } else { 0 };
        n.min(CHUNK_SAMPLES + WIDEST) + WIDEST - lanes
    }
}

/// The working memory that all bands share.
pub(super) struct Cascade {
    simd: SimdLevel,
    schedule: Schedule,
    /// Stands in for a side that the band leaves alone. Zeros in give zeros out.
    zeros: [f32; CHUNK_SAMPLES],
}

impl Cascade {
    pub fn new(simd: SimdLevel) -> Self {
        Self {
            simd,
            schedule: Schedule {
                rows: [[0.0; _]; _],
                moving: false,
            },
            zeros: [0.0; _],
        }
    }

    pub fn tune_still(&mut self, coefficients: Coefficients) {
        self.schedule.moving = false;
        for (row, coefficient) in self.schedule.rows.iter_mut().zip(coefficients) {
            row[..WIDEST].fill(coefficient);
        }
    }

    #[inline(always)]
    pub fn tune_each_sample(&mut self, samples: usize, mut next: impl FnMut() -> Coefficients) {
        self.schedule.moving = true;
        for n in 0..samples {
            let index = self.schedule.start(n, 1);
            for (row, coefficient) in self.schedule.rows.iter_mut().zip(next()) {
                row[index] = coefficient;
            }
        }
    }

    /// Runs `stages` on the sides that are given.
    pub fn run(
        &mut self,
        states: &mut [StageStates; 2],
        stages: Range<usize>,
        sides: [Option<&mut [f32]>; 2],
    ) {
        let (left, right) = match sides {
            [Some(left), Some(right)] => (left, right),
            [Some(left), None] => {
                let right = &mut self.zeros[..left.len()];
                (left, right)
            }
            [None, Some(right)] => (&mut self.zeros[..right.len()], right),
            [None, None] => return,
        };
        let schedule = &self.schedule;
        if stages.len() == 1 {
            run_one_stage(schedule, states, stages.start, [left, right]);
        } else {
            dispatch!(self.simd.0, simd => run_stages(simd, schedule, states, stages, [left, right]));
        }
        kernel::drop_negligible(left);
        kernel::drop_negligible(right);
    }
}

/// A single stage has no use for a wavefront, which is slow to fill when blocks are short.
fn run_one_stage(
    schedule: &Schedule,
    states: &mut [StageStates; 2],
    stage: usize,
    [left, right]: Sides,
) {
    let slot = SLOTS - 1 - stage;
    let mut both = (states.each_ref()).map(|StageStates([band, low])| [band[slot], low[slot]]);
    for (n, (left, right)) in left.iter_mut().zip(right).enumerate() {
        let index = schedule.start(n, 1);
        let coefficients = std::array::from_fn(|row| schedule.rows[row][index]);
        *left = kernel::tick_scalar(&coefficients, &mut both[0], *left);
        *right = kernel::tick_scalar(&coefficients, &mut both[1], *right);
        if (n + 1).is_multiple_of(SETTLE_EVERY_STEPS) {
            both = both.map(kernel::settled);
        }
    }
    for (StageStates([band, low]), state) in states.iter_mut().zip(both) {
        [band[slot], low[slot]] = kernel::settled(state);
    }
}

#[inline(always)]
fn run_stages<S: Simd>(
    simd: S,
    schedule: &Schedule,
    states: &mut [StageStates; 2],
    stages: Range<usize>,
    [left, right]: Sides,
) {
    let lanes = S::f32s::LEN;
    let samples = left.len();
    let right = &mut right[..samples];
    let lane_delays = S::f32s::from_fn(simd, |lane| (lanes - 1 - lane) as f32);
    for first in stages.clone().step_by(lanes) {
        let count = lanes.min(stages.end - first);
        let has_stage = lane_delays.simd_lt(count as f32);
        let slots = SLOTS - first - lanes..SLOTS - first;
        let mut left_front = Wavefront::load(simd, &states[0], slots.clone());
        let mut right_front = Wavefront::load(simd, &states[1], slots.clone());

        for step in 0..samples + lanes - 1 {
            let start = schedule.start(step, lanes);
            let mut coefficients = [S::f32s::splat(simd, 0.0); COEFFICIENT_COUNT];
            for (vector, row) in coefficients.iter_mut().zip(&schedule.rows) {
                *vector = S::f32s::from_slice(simd, &row[start..start + lanes]);
            }
            let leaving = step.wrapping_sub(lanes - 1);
            if count == lanes && step < samples && leaving < samples {
                left[leaving] = left_front.step(simd, &coefficients, left[step], None);
                right[leaving] = right_front.step(simd, &coefficients, right[step], None);
            } else {
                let n = S::f32s::splat(simd, step as f32) - lane_delays;
                let at_work = Some(has_stage & n.simd_ge(0.0) & n.simd_lt(samples as f32));
                let entering = step.min(samples - 1);
                let outputs = (
                    left_front.step(simd, &coefficients, left[entering], at_work),
                    right_front.step(simd, &coefficients, right[entering], at_work),
                );
                if leaving < samples {
                    (left[leaving], right[leaving]) = outputs;
                }
            }
            if (step + 1).is_multiple_of(SETTLE_EVERY_STEPS) {
                left_front.settle(simd);
                right_front.settle(simd);
            }
        }
        left_front.store(simd, &mut states[0], slots.clone());
        right_front.store(simd, &mut states[1], slots);
    }
}

/// One side's stages in the lanes of a vector.
struct Wavefront<S: Simd> {
    state: State<S::f32s>,
    outputs: S::f32s,
}

impl<S: Simd> Wavefront<S> {
    #[inline(always)]
    fn load(simd: S, StageStates([band, low]): &StageStates, slots: Range<usize>) -> Self {
        Self {
            state: [
                S::f32s::from_slice(simd, &band[slots.clone()]),
                S::f32s::from_slice(simd, &low[slots]),
            ],
            outputs: S::f32s::splat(simd, 0.0),
        }
    }

    #[inline(always)]
    fn store(mut self, simd: S, StageStates([band, low]): &mut StageStates, slots: Range<usize>) {
        self.settle(simd);
        self.state[0].store_slice(&mut band[slots.clone()]);
        self.state[1].store_slice(&mut low[slots]);
    }

    /// Takes a sample into the top lane and returns what leaves the bottom one. Lanes that are
    /// not `at_work` pass their input on and keep their state.
    #[inline(always)]
    fn step(
        &mut self,
        simd: S,
        coefficients: &Coefficients<S::f32s>,
        sample: f32,
        at_work: Option<S::mask32s>,
    ) -> f32 {
        let inputs = self.outputs.slide::<1>(S::f32s::splat(simd, sample));
        let (outputs, [band, low]) = kernel::tick(
            coefficients,
            self.state,
            inputs,
            #[inline(always)]
            |a, b, c| a.mul_add(b, c),
        );
        (self.outputs, self.state) = match at_work {
            None => (outputs, [band, low]),
            Some(mask) => (
                mask.select(outputs, inputs),
                [
                    mask.select(band, self.state[0]),
                    mask.select(low, self.state[1]),
                ],
            ),
        };
        self.outputs[0]
    }

    /// [`kernel::settled`] in every lane.
    #[inline(always)]
    fn settle(&mut self, simd: S) {
        let [band, low] = self.state;
        let zero = S::f32s::splat(simd, 0.0);
        let silent = (band.abs() + low.abs()).simd_lt(SILENCE);
        let negligible = band.abs().simd_lt(NEGLIGIBLE);
        self.state = [
            (silent | negligible).select(zero, band),
            silent.select(zero, low),
        ];
    }
}
