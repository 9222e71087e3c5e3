//! The allpasses and their feedback loop, sample by sample.
//!
//! The chain's output is `through · entering + held`, where `held` depends on the states alone.
//! That lets the loop be solved within the sample, so its delay need not be a whole sample. The
//! next sample's `held` is summed as the states are updated, so the critical path has one
//! multiply-add a stage. The two sides share a vector.

use fearless_simd::{Simd, SimdBase, SimdFloat, dispatch, f32x4};

use super::CELL_SAMPLES;
use super::coefficients::{Coefficients, MOST_STAGES, Position, Track};
use super::tuning::Tuning;
use crate::SimdLevel;
use crate::filters::kernel::{SILENCE, drop_negligible, zero_below};
use crate::handover::Sides;

/// Left, right, and two lanes that stay zero.
type Frame = [f32; 4];

pub(super) struct Chain {
    simd: SimdLevel,
    stages: usize,
    /// A cell whose coefficients have not been needed yet.
    planned: Option<[Position; 2]>,
    coefficients: Coefficients,
    states: [Frame; MOST_STAGES],
    feedback_state: Frame,
}

impl Chain {
    pub fn new(tuning: Tuning, simd: SimdLevel) -> Self {
        Self {
            simd,
            stages: 0,
            planned: None,
            coefficients: Coefficients::new(tuning),
            states: [[0.0; 4]; MOST_STAGES],
            feedback_state: [0.0; 4],
        }
    }

    #[inline]
    pub fn stages(&self) -> usize {
        self.stages
    }

    pub fn restart(&mut self, stages: usize) {
        self.stages = stages;
        self.clear();
    }

    pub fn clear(&mut self) {
        self.states = [[0.0; 4]; MOST_STAGES];
        self.feedback_state = [0.0; 4];
    }

    pub fn is_silent(&self) -> bool {
        let mut states = self.states[..self.stages].iter();
        self.feedback_state == [0.0; 4] && states.all(|state| *state == [0.0; 4])
    }

    pub fn begin_cell(&mut self, start: Position, end: Position) {
        self.planned = Some([start, end]);
    }

    /// Processes samples of the present cell, from `offset` on.
    pub fn process(&mut self, offset: usize, [left, right]: Sides) {
        dispatch!(self.simd.0, simd => {
            if let Some([start, end]) = self.planned.take() {
                self.coefficients.fill(self.stages, &start, &end);
            }
            self.run(simd, offset, [left, right]);
            drop_negligible(left);
            drop_negligible(right);
            if offset + left.len() == CELL_SAMPLES {
                self.settle();
            }
        });
    }

    #[inline(always)]
    fn run<S: Simd>(&mut self, simd: S, offset: usize, [left, right]: Sides) {
        let coefficients = &self.coefficients;
        let states = &mut self.states[..self.stages];
        let mut feedback_state = f32x4::load_array(simd, self.feedback_state);
        let feedback_leak = f32x4::splat(simd, coefficients.feedback_leak);
        let zero = f32x4::splat(simd, 0.0);

        let mut held = zero;
        for (index, state) in states.iter().enumerate() {
            let stage = coefficients.stage(index);
            let from_state = at(simd, &stage.from_state, offset) * f32x4::load_array(simd, *state);
            held = at(simd, &stage.direct, offset).mul_add(held, from_state);
        }

        for (n, (left, right)) in (offset..CELL_SAMPLES).zip(left.iter_mut().zip(right)) {
            let input = f32x4::load_array(simd, [*left, *right, 0.0, 0.0]);
            let mut signal = at(simd, &coefficients.entering_from_input, n) * input;
            signal = at(simd, &coefficients.entering_from_delay, n).mul_add(feedback_state, signal);
            signal = at(simd, &coefficients.entering_from_held, n).mul_add(held, signal);
            let phased = at(simd, &coefficients.through, n).mul_add(signal, held);
            feedback_state = feedback_leak.mul_add(phased - feedback_state, feedback_state);

            held = zero;
            for (index, slot) in states.iter_mut().enumerate() {
                let stage = coefficients.stage(index);
                let state = f32x4::load_array(simd, *slot);
                let kept = (-at(simd, &stage.leak, n)).mul_add(state, state);
                let next = at(simd, &stage.from_input, n).mul_add(signal, kept);
                next.store_array(slot);
                let from_state = at(simd, &stage.from_state, n) * state;
                signal = at(simd, &stage.direct, n).mul_add(signal, from_state);
                let from_next = at(simd, &stage.from_state, n + 1) * next;
                held = at(simd, &stage.direct, n + 1).mul_add(held, from_next);
            }

            let dry = at(simd, &coefficients.dry, n) * input;
            let output = at(simd, &coefficients.wet, n).mul_add(phased, dry);
            (*left, *right) = (output[0], output[1]);
        }
        feedback_state.store_array(&mut self.feedback_state);
    }

    #[inline(always)]
    fn settle(&mut self) {
        let states = self.states[..self.stages].as_flattened_mut();
        for values in [states, &mut self.feedback_state] {
            for value in values {
                *value = zero_below(SILENCE, *value);
            }
        }
    }
}

/// The two sides' values at sample `n` of the cell. The other two lanes only ever meet zeros.
#[inline(always)]
fn at<S: Simd>(simd: S, track: &Track, n: usize) -> f32x4<S> {
    f32x4::from_slice(simd, &track.0[2 * n..2 * n + 4])
}
