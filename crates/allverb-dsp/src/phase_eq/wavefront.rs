//! Runs identical sections in series, a vector of them at a time.
//!
//! Each stage needs the output of the one before, so the lanes of a vector work as a wavefront:
//! the top lane holds the first stage and takes sample `n`, while the lane below holds the second
//! and takes `n - 1`. After each step the outputs move down a lane. The wavefront fills at the
//! start of a block and drains at its end, so it adds no latency, and each stage does the same
//! arithmetic however the blocks are cut.

use std::ops::Range;

use fearless_simd::{Select, Simd};

use super::schedule::{Schedule, WIDEST};
use crate::filters::kernel::{self, Coefficients, Lanes, State};
use crate::handover::Sides;
use crate::settings::limits;

pub(super) const SLOTS: usize = *limits::BAND_STAGES.end() as usize + WIDEST;

/// Often enough that hardly a decay gets from [`kernel::SILENCE`] to the denormals in between.
pub(super) const SETTLE_EVERY_STEPS: usize = WIDEST;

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

    #[inline(always)]
    pub fn load<S: Simd, V: Lanes<S>>(&self, simd: S, first_slot: usize) -> State<V> {
        let (Self([band, low]), slots) = (self, first_slot..first_slot + V::LEN);
        [
            V::from_slice(simd, &band[slots.clone()]),
            V::from_slice(simd, &low[slots]),
        ]
    }

    #[inline(always)]
    pub fn store<S: Simd, V: Lanes<S>>(&mut self, first_slot: usize, [band, low]: State<V>) {
        band.store_slice(&mut self.0[0][first_slot..][..V::LEN]);
        low.store_slice(&mut self.0[1][first_slot..][..V::LEN]);
    }

    #[inline(always)]
    pub fn of_stage(&mut self, stage: usize) -> State<&mut f32> {
        let Self([band, low]) = self;
        [&mut band[SLOTS - 1 - stage], &mut low[SLOTS - 1 - stage]]
    }
}

/// Runs as many `stages` as `V` has lanes, or fewer.
#[inline(always)]
pub(super) fn run<S: Simd, V: Lanes<S>, const MOVING: bool>(
    simd: S,
    schedule: &Schedule,
    states: &mut [StageStates; 2],
    stages: Range<usize>,
    [left, right]: Sides,
) {
    let (samples, lag) = (left.len(), V::LEN - 1);
    let right = &mut right[..samples];
    let Some(last) = samples.checked_sub(1) else {
        return;
    };
    let lane_lags = V::from_fn(simd, |lane| (lag - lane) as f32);
    let has_stage = lane_lags.simd_lt(stages.len() as f32);
    let still = schedule.of_sample(simd, 0);
    let first_slot = SLOTS - stages.start - V::LEN;
    let mut left_front = Wavefront::<S, V>::new(simd, states[0].load(simd, first_slot), left[0]);
    let mut right_front = Wavefront::<S, V>::new(simd, states[1].load(simd, first_slot), right[0]);

    for first in (0..samples + lag).step_by(SETTLE_EVERY_STEPS) {
        let end = first + SETTLE_EVERY_STEPS;
        if stages.len() == V::LEN && first > 0 && end <= samples {
            // Every lane is at work.
            for step in first..end {
                let weights = if MOVING {
                    schedule.up_to_sample(simd, step)
                } else {
                    still
                };
                let next = last.min(step + 1);
                left[step - lag] = left_front.step(&weights, left[next], None);
                right[step - lag] = right_front.step(&weights, right[next], None);
            }
        } else {
            for step in first..end.min(samples + lag) {
                let weights = if MOVING {
                    schedule.up_to_sample(simd, step)
                } else {
                    still
                };
                let n = V::splat(simd, step as i32 as f32) - lane_lags;
                let at_work = Some(has_stage & n.simd_ge(0.0) & n.simd_lt(samples as f32));
                let (next, leaving) = (last.min(step + 1), step.wrapping_sub(lag));
                let outputs = (
                    left_front.step(&weights, left[next], at_work),
                    right_front.step(&weights, right[next], at_work),
                );
                if leaving < samples {
                    (left[leaving], right[leaving]) = outputs;
                }
            }
        }
        left_front.state = kernel::settled_vector(simd, left_front.state);
        right_front.state = kernel::settled_vector(simd, right_front.state);
    }
    states[0].store(first_slot, left_front.state);
    states[1].store(first_slot, right_front.state);
}

/// One side's stages in the lanes of a vector.
struct Wavefront<S, V> {
    simd: S,
    state: State<V>,
    /// What each lane takes at the next step.
    inputs: V,
}

impl<S: Simd, V: Lanes<S>> Wavefront<S, V> {
    #[inline(always)]
    fn new(simd: S, state: State<V>, first_sample: f32) -> Self {
        Self {
            simd,
            state,
            inputs: V::splat(simd, 0.0).slide::<1>(V::splat(simd, first_sample)),
        }
    }

    /// Returns what leaves the bottom lane, and readies the top one with the next sample. Lanes
    /// that are not `at_work` pass their input on and keep their state.
    #[inline(always)]
    fn step(
        &mut self,
        coefficients: &Coefficients<V>,
        next_sample: f32,
        at_work: Option<V::Mask>,
    ) -> f32 {
        let (mut outputs, [band, low]) = kernel::tick_vector(coefficients, self.state, self.inputs);
        (outputs, self.state) = match at_work {
            None => (outputs, [band, low]),
            Some(mask) => (
                mask.select(outputs, self.inputs),
                [
                    mask.select(band, self.state[0]),
                    mask.select(low, self.state[1]),
                ],
            ),
        };
        self.inputs = outputs.slide::<1>(V::splat(self.simd, next_sample));
        outputs[0]
    }
}
