//! Runs any number of a band's stages on either side or both.

use std::ops::Range;

use fearless_simd::{Simd, dispatch, f32x4, f32x8, f32x16};

use super::one_stage::{self, Rested};
use super::schedule::{Schedule, WIDEST};
use super::short_blocks;
use super::wavefront::{self, StageStates};
use crate::SimdLevel;
use crate::chunk::CHUNK_SAMPLES;
use crate::filters::kernel;
use crate::handover::Sides;

/// The working memory that all bands share.
pub(super) struct Cascade {
    simd: SimdLevel,
    pub schedule: Schedule,
    /// Stands in for a side that the band leaves alone. Zeros in give zeros out.
    zeros: [f32; CHUNK_SAMPLES],
}

impl Cascade {
    pub fn new(simd: SimdLevel) -> Self {
        Self {
            simd,
            schedule: Schedule::EMPTY,
            zeros: [0.0; _],
        }
    }

    /// Runs `stages` on the sides that are given.
    pub fn run(
        &mut self,
        (states, rested): (&mut [StageStates; 2], &mut Rested),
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
        dispatch!(self.simd.0, simd => {
            if stages.len() == 1 {
                one_stage::run(simd, (schedule, rested), states, stages.start, [left, right]);
            } else if left.len() <= short_blocks::longest_samples(simd, stages.len()) {
                short_blocks::run(simd, schedule, states, stages, [left, right]);
            } else {
                for first in stages.clone().step_by(WIDEST) {
                    let group = first..stages.end.min(first + WIDEST);
                    if schedule.is_moving() {
                        run_group::<_, true>(simd, schedule, states, group, [left, right]);
                    } else {
                        run_group::<_, false>(simd, schedule, states, group, [left, right]);
                    }
                }
            }
            kernel::drop_negligible(left);
            kernel::drop_negligible(right);
        });
    }
}

/// Picks the narrowest vector that holds the stages. Where it is wider than the processor's, its
/// parts work while they would otherwise wait for each other.
#[inline(always)]
fn run_group<S: Simd, const MOVING: bool>(
    simd: S,
    schedule: &Schedule,
    states: &mut [StageStates; 2],
    stages: Range<usize>,
    sides: Sides,
) {
    match stages.len() {
        ..=4 => wavefront::run::<S, f32x4<S>, MOVING>(simd, schedule, states, stages, sides),
        5..=8 => wavefront::run::<S, f32x8<S>, MOVING>(simd, schedule, states, stages, sides),
        _ => wavefront::run::<S, f32x16<S>, MOVING>(simd, schedule, states, stages, sides),
    }
}
