//! The loop that the input diffusers and the four allpasses have in common.

use fearless_simd::prelude::*;

use super::line::{Line, Tap};
use super::step::{STEP, Step, vectors};
use crate::reverb::ROUNDING;

/// Runs `v[n] = x + g v[n-N]` for a step, and returns `v[n-N]`.
#[inline(always)]
pub fn circulate<S: Simd>(
    simd: S,
    line: &mut Line,
    tap: Tap,
    input: &Step,
    feedback: &Step,
) -> Step {
    // A line shorter than a step reads what this step writes. Each pass gets another reach right.
    let mut right_samples = 0;
    loop {
        let delayed = line.read(simd, tap);
        let mut state = Step::ZERO;
        for at in vectors::<S>() {
            let lifted = input.get(simd, at) + ROUNDING;
            state.set(
                at,
                delayed
                    .get(simd, at)
                    .mul_add(feedback.get(simd, at), lifted)
                    - ROUNDING,
            );
        }
        line.write(&state);
        right_samples += tap.reach_samples().max(1);
        if right_samples >= STEP as i32 {
            line.advance();
            return delayed;
        }
    }
}
