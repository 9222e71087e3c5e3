//! Runs identical sections in series on a block that is too short to fill a wavefront.
//!
//! A stage's output is its input times one weight, plus a part that comes from its state alone. So
//! all stages work out that part at once, a single multiply-add for each leads the sample through
//! them, and then all move their states at once.

use std::ops::Range;

use fearless_simd::{f32x4, prelude::*};

use super::schedule::{Schedule, WIDEST};
use super::wavefront::{SLOTS, StageStates};
use crate::filters::kernel;
use crate::handover::Sides;

/// Filling and draining a wavefront costs as much as it saves on this many samples.
#[inline(always)]
pub(super) fn longest_samples<S: Simd>(_: S, stages: usize) -> usize {
    stages.min(WIDEST) * 3 / S::f32s::LEN
}

#[inline(always)]
pub(super) fn run<S: Simd>(
    simd: S,
    schedule: &Schedule,
    states: &mut [StageStates; 2],
    stages: Range<usize>,
    [left, right]: Sides,
) {
    let lanes = S::f32s::LEN;
    let slots = SLOTS - stages.end..SLOTS - stages.start;
    let vectors = || (1..=slots.len().div_ceil(lanes)).map(|count| slots.end - count * lanes);
    let (mut parts, mut inputs) = ([[0.0; SLOTS]; 2], [[0.0; SLOTS]; 2]);
    for (n, (left, right)) in left.iter_mut().zip(right).enumerate() {
        let n = if schedule.is_moving() { n } else { 0 };
        let coefficients: kernel::Coefficients<S::f32s> = schedule.of_sample(simd, n);
        for (states, parts) in states.iter().zip(&mut parts) {
            for first in vectors() {
                kernel::states_part(&coefficients, states.load(simd, first))
                    .store_slice(&mut parts[first..][..lanes]);
            }
        }

        let direct = kernel::direct_weight::<f32x4<S>>(&schedule.of_sample(simd, n));
        let mut samples = [f32x4::splat(simd, *left), f32x4::splat(simd, *right)];
        for slot in slots.clone().rev() {
            for (side, sample) in samples.iter_mut().enumerate() {
                inputs[side][slot] = sample[0];
                *sample = direct.mul_add(*sample, parts[side][slot]);
            }
        }
        (*left, *right) = (samples[0][0], samples[1][0]);

        for (states, inputs) in states.iter_mut().zip(&inputs) {
            for first in vectors() {
                let old: kernel::State<S::f32s> = states.load(simd, first);
                let input = S::f32s::from_slice(simd, &inputs[first..][..lanes]);
                let new = kernel::tick_vector(&coefficients, old, input).1;
                let mut new = kernel::settled_vector(simd, new);
                if first < slots.start {
                    let lane = S::f32s::from_fn(simd, |lane| lane as f32);
                    let has_stage = lane.simd_ge((slots.start - first) as f32);
                    new = [
                        has_stage.select(new[0], old[0]),
                        has_stage.select(new[1], old[1]),
                    ];
                }
                states.store(first, new);
            }
        }
    }
}
