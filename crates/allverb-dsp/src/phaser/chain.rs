//! The allpasses and their feedback loop, sample by sample. The two sides share a vector.
//!
//! A stage is a trapezoidal one-pole allpass. With `error = input - state`, its output is
//! `state + (leak - 1) · error`, and its state grows by `leak · error`. So each stage's error
//! follows from that of the one before in one multiply-add, and that of the next but one in one
//! as well. The loop is serial, and waits for one multiply-add in every two stages.

use fearless_simd::{Select, Simd, SimdBase, SimdFloat, dispatch, f32x4};

use super::CELL_SAMPLES;
use super::cell::{Cell, Frame, Line, Position};
use super::tuning::{LONGEST_FEEDBACK_SAMPLES, MOST_STAGES, Tuning};
use crate::SimdLevel;
use crate::filters::kernel::{SILENCE, drop_negligible};
use crate::handover::Sides;

const EMPTY: Frame = [0.0; 4];

pub(super) struct Chain {
    simd: SimdLevel,
    stages: usize,
    tuning: Tuning,
    /// The ends of a cell whose coefficients have not been needed yet.
    planned: Option<[Position; 2]>,
    cell: Cell,
    /// The sample of the cell that its coefficients stand at.
    cell_offset: usize,
    states: [Frame; MOST_STAGES],
    /// The chain's last outputs, each at its offset in the cell modulo the length.
    outputs: [Frame; LONGEST_FEEDBACK_SAMPLES],
}

impl Chain {
    pub fn new(tuning: Tuning, simd: SimdLevel) -> Self {
        Self {
            simd,
            stages: 0,
            tuning,
            planned: None,
            cell: Cell::default(),
            cell_offset: 0,
            states: [EMPTY; _],
            outputs: [EMPTY; _],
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
        self.states = [EMPTY; _];
        self.outputs = [EMPTY; _];
    }

    pub fn is_silent(&self) -> bool {
        let mut frames = self.states[..self.stages].iter().chain(&self.outputs);
        frames.all(|frame| *frame == EMPTY)
    }

    pub fn begin_cell(&mut self, start: Position, end: Position) {
        self.planned = Some([start, end]);
        self.cell_offset = 0;
    }

    /// Processes samples of the present cell, from `offset` on.
    pub fn process(&mut self, offset: usize, [left, right]: Sides) {
        if self.cell_offset < offset {
            // The coefficients have to pass the silence that was skipped.
            let mut zeros = [[0.0; CELL_SAMPLES]; 2];
            let skipped = (zeros.each_mut()).map(|side| &mut side[self.cell_offset..offset]);
            self.process(self.cell_offset, skipped);
        }
        dispatch!(self.simd.0, simd => {
            if let Some(ends) = &self.planned {
                self.cell.plan(self.tuning, self.stages, ends);
                self.planned = None;
            }
            match (self.cell.is_spread, self.stages) {
                (false, 2) => self.run_in_registers::<_, 2>(simd, [left, right]),
                (false, 4) => self.run_in_registers::<_, 4>(simd, [left, right]),
                (false, 6) => self.run_in_registers::<_, 6>(simd, [left, right]),
                (false, 8) => self.run_in_registers::<_, 8>(simd, [left, right]),
                (false, _) => self.run_in_memory::<_, false>(simd, [left, right]),
                (true, _) => self.run_in_memory::<_, true>(simd, [left, right]),
            }
            drop_negligible(left);
            drop_negligible(right);
            self.cell_offset += left.len();
            if self.cell_offset == CELL_SAMPLES {
                self.settle(simd);
            }
        });
    }

    /// A short chain of a known length need not wait for its states to pass through memory.
    #[inline(always)]
    fn run_in_registers<S: Simd, const STAGES: usize>(&mut self, simd: S, sides: Sides) {
        let mut states = [f32x4::splat(simd, 0.0); STAGES];
        self.run::<S, false>(simd, &mut states, sides);
    }

    #[inline(always)]
    fn run_in_memory<S: Simd, const SPREAD: bool>(&mut self, simd: S, sides: Sides) {
        let mut states = [f32x4::splat(simd, 0.0); MOST_STAGES];
        self.run::<S, SPREAD>(simd, &mut states[..self.stages], sides);
    }

    #[inline(always)]
    fn run<S: Simd, const SPREAD: bool>(
        &mut self,
        simd: S,
        states: &mut [f32x4<S>],
        [left, right]: Sides,
    ) {
        for (state, kept) in states.iter_mut().zip(&self.states) {
            *state = f32x4::load_array(simd, *kept);
        }
        let delay = self.tuning.feedback_delay_samples;
        let slot = |n: usize| n % LONGEST_FEEDBACK_SAMPLES;
        let mut shared = self.cell.shared;
        let mut phased =
            f32x4::load_array(simd, self.outputs[slot(self.cell_offset.wrapping_sub(1))]);
        for (n, (left, right)) in (self.cell_offset..).zip(left.iter_mut().zip(right)) {
            if delay > 1 {
                phased = f32x4::load_array(simd, self.outputs[slot(n.wrapping_sub(delay))]);
            }
            let input = f32x4::load_array(simd, [*left, *right, 0.0, 0.0]);
            let error = next(simd, &mut shared.feedback).mul_add(phased, input - states[0]);
            let leak = next(simd, &mut shared.leak);
            let spread = &mut self.cell.spread;
            phased = run_stages(
                states,
                error,
                #[inline(always)]
                |stage| {
                    if SPREAD {
                        next(simd, &mut spread[stage].leak)
                    } else {
                        leak
                    }
                },
            );
            if SPREAD {
                for (state, stage) in states.iter_mut().zip(spread) {
                    *state *= f32x4::load_array(simd, stage.rescale);
                }
            }
            phased.store_array(&mut self.outputs[slot(n)]);
            let dry = next(simd, &mut shared.dry) * input;
            let output = next(simd, &mut shared.wet).mul_add(phased, dry);
            (*left, *right) = (output[0], output[1]);
        }
        self.cell.shared = shared;
        for (state, kept) in states.iter().zip(&mut self.states) {
            state.store_array(kept);
        }
    }

    #[inline(always)]
    fn settle<S: Simd>(&mut self, simd: S) {
        let zero = f32x4::splat(simd, 0.0);
        for frames in [&mut self.states[..self.stages], &mut self.outputs] {
            for frame in frames {
                let values = f32x4::load_array(simd, *frame);
                let silent = values.abs().simd_lt(SILENCE);
                silent.select(zero, values).store_array(frame);
            }
        }
    }
}

/// Takes the first stage's error through all stages, and returns the output of the last.
#[inline(always)]
fn run_stages<S: Simd>(
    states: &mut [f32x4<S>],
    mut error: f32x4<S>,
    mut leak_of: impl FnMut(usize) -> f32x4<S>,
) -> f32x4<S> {
    // With no state beyond the last stage, the error there is the output.
    let count = states.len();
    let mut stage = 0;
    while stage + 1 < count {
        let (first, second) = (states[stage], states[stage + 1]);
        let (first_leak, second_leak) = (leak_of(stage), leak_of(stage + 1));
        let (first_direct, second_direct) = (first_leak - 1.0, second_leak - 1.0);
        let first_gap = first - second;
        let second_gap = if stage + 2 < count {
            second - states[stage + 2]
        } else {
            second
        };
        let second_error = first_direct.mul_add(error, first_gap);
        states[stage] = first_leak.mul_add(error, first);
        states[stage + 1] = second_leak.mul_add(second_error, second);
        let held = second_direct.mul_add(first_gap, second_gap);
        error = (first_direct * second_direct).mul_add(error, held);
        stage += 2;
    }
    if stage < count {
        let (state, leak) = (states[stage], leak_of(stage));
        states[stage] = leak.mul_add(error, state);
        error = (leak - 1.0).mul_add(error, state);
    }
    error
}

/// A coefficient's value for this sample. It moves on to the next.
#[inline(always)]
fn next<S: Simd>(simd: S, line: &mut Line) -> f32x4<S> {
    let value = f32x4::load_array(simd, line.value);
    (value + f32x4::load_array(simd, line.step)).store_array(&mut line.value);
    value
}
