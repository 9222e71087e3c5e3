//! Runs a single section, which has no use for a wavefront.

use fearless_simd::{f32x4, prelude::*};

use super::schedule::Schedule;
use super::wavefront::{SETTLE_EVERY_STEPS, StageStates};
use crate::filters::kernel::{self, Coefficients};
use crate::filters::leaps::{self, Leaps};
use crate::handover::Sides;

/// The leaps of the coefficients that a band last rested at.
pub(super) struct Rested {
    coefficients: Coefficients,
    leaps: Leaps,
}

impl Rested {
    pub const NEVER: Self = Self {
        coefficients: [0.0; _],
        leaps: Leaps::SILENT,
    };

    #[inline(always)]
    fn leaps(&mut self, coefficients: Coefficients) -> &Leaps {
        if std::mem::replace(&mut self.coefficients, coefficients) != coefficients {
            self.leaps =
                Leaps::of(|state, input| kernel::tick_precisely(&coefficients, state, input));
        }
        &self.leaps
    }
}

#[inline(always)]
pub(super) fn run<S: Simd>(
    simd: S,
    (schedule, rested): (&Schedule, &mut Rested),
    [left_states, right_states]: &mut [StageStates; 2],
    stage: usize,
    [left, right]: Sides,
) {
    let kept = [left_states.of_stage(stage), right_states.of_stage(stage)];
    let mut states = [[*kept[0][0], *kept[0][1]], [*kept[1][0], *kept[1][1]]];
    let leapt = leaps::covered_samples(left.len()) * usize::from(!schedule.is_moving());
    if leapt > 0 {
        let section = rested.leaps(schedule.first());
        leaps::run(simd, [section; 2], &mut states, [left, right]);
    }

    // The two sides share a vector.
    let [[left_band, left_low], [right_band, right_low]] = states;
    let mut state = [
        f32x4::load_array(simd, [left_band, right_band, 0.0, 0.0]),
        f32x4::load_array(simd, [left_low, right_low, 0.0, 0.0]),
    ];
    let mut coefficients = schedule.of_sample(simd, 0);
    for (n, (left, right)) in left[leapt..]
        .iter_mut()
        .zip(&mut right[leapt..])
        .enumerate()
    {
        if schedule.is_moving() {
            coefficients = schedule.of_sample(simd, n);
        }
        let input = f32x4::load_array(simd, [*left, *right, 0.0, 0.0]);
        let output;
        (output, state) = kernel::tick_vector(&coefficients, state, input);
        (*left, *right) = (output[0], output[1]);
        if (n + 1).is_multiple_of(SETTLE_EVERY_STEPS) {
            state = kernel::settled_vector(simd, state);
        }
    }
    let state = kernel::settled_vector(simd, state);
    for (side, [band, low]) in kept.into_iter().enumerate() {
        (*band, *low) = (state[0][side], state[1][side]);
    }
}
