//! The shelves of Low Decay and High Decay in each comb's loop.
//!
//! A second-order recursion is slow along time, so here the vectors run across the sixteen combs.

use fearless_simd::{f32x16, prelude::*};

use super::side::COMBS;
use super::step::{STEP, Step, apart, vectors};
use crate::reverb::svf::{self, WEIGHTS, Weights};

/// One sample of every comb.
#[derive(Clone, Copy)]
#[repr(align(64))]
struct Frame([f32; COMBS]);

pub struct Shelves {
    shelves: [Shelf; 2],
    frames: [Frame; STEP],
}

impl Shelves {
    pub fn new() -> Self {
        Self {
            shelves: [Shelf::OFF; 2],
            frames: [Frame([0.0; COMBS]); STEP],
        }
    }

    /// Takes each shelf's weights at the end of the coming step, unless it is neutral. It comes and
    /// goes by way of a flat response, so it needs no fade.
    pub fn aim(&mut self, weights: [Option<Weights>; 2]) {
        for (shelf, weights) in self.shelves.iter_mut().zip(weights) {
            shelf.aim(weights);
        }
    }

    pub fn clear(&mut self) {
        self.shelves.iter_mut().for_each(Shelf::clear);
    }

    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, combs: &mut [Step; COMBS]) {
        if self.shelves.iter().any(|shelf| shelf.is_on) {
            apart(
                simd,
                #[inline(always)]
                || self.run(simd, combs),
            );
        }
    }

    #[inline(always)]
    fn run<S: Simd>(&mut self, simd: S, combs: &mut [Step; COMBS]) {
        let [low, high] = &mut self.shelves;
        let lanes = S::f32s::LEN;
        let mut square = [S::f32s::splat(simd, 0.0); COMBS];
        for at in vectors::<S>() {
            for first in (0..COMBS / lanes).map(|group| group * lanes) {
                for row in 0..lanes {
                    square[row] = combs[first + row].get(simd, at);
                }
                transpose::<S>(&mut square);
                for (frame, row) in self.frames[at..][..lanes].iter_mut().zip(&square) {
                    row.store_slice(&mut frame.0[first..][..lanes]);
                }
            }
        }
        // One loop for both, so that each works while the other waits.
        let (mut low_state, mut high_state) = (low.load(simd), high.load(simd));
        for (at, frame) in self.frames.iter_mut().enumerate() {
            let mut signal = f32x16::simd_from(simd, frame.0);
            if low.is_on {
                signal = svf::tick(&mut low_state, &low.weights_at(simd, at), signal);
            }
            if high.is_on {
                signal = svf::tick(&mut high_state, &high.weights_at(simd, at), signal);
            }
            frame.0 = signal.into();
        }
        low.states = [low_state[0].into(), low_state[1].into()];
        high.states = [high_state[0].into(), high_state[1].into()];
        for at in vectors::<S>() {
            for first in (0..COMBS / lanes).map(|group| group * lanes) {
                for (frame, row) in self.frames[at..][..lanes].iter().zip(&mut square) {
                    *row = S::f32s::from_slice(simd, &frame.0[first..][..lanes]);
                }
                transpose::<S>(&mut square);
                for row in 0..lanes {
                    combs[first + row].set(at, square[row]);
                }
            }
        }
    }
}

/// Swaps the rows and columns of as many vectors as each has lanes.
#[inline(always)]
fn transpose<S: Simd>(rows: &mut [S::f32s; COMBS]) {
    let half = S::f32s::LEN / 2;
    for _ in 0..S::f32s::LEN.ilog2() {
        let old = *rows;
        for pair in 0..half {
            (rows[2 * pair], rows[2 * pair + 1]) = old[pair].interleave(old[pair + half]);
        }
    }
}

struct Shelf {
    is_on: bool,
    weights: Weights<Step>,
    states: [[f32; COMBS]; 2],
}

impl Shelf {
    const OFF: Self = Self {
        is_on: false,
        weights: [Step::ZERO; WEIGHTS],
        states: [[0.0; COMBS]; 2],
    };

    fn aim(&mut self, weights: Option<Weights>) {
        let was_on = std::mem::replace(&mut self.is_on, weights.is_some());
        let Some(weights) = weights else { return };
        if !was_on {
            self.clear();
            self.weights = weights.map(|weight| Step([weight; STEP]));
        }
        for (line, weight) in self.weights.iter_mut().zip(weights) {
            line.continue_to(weight);
        }
    }

    fn clear(&mut self) {
        self.states = [[0.0; COMBS]; 2];
    }

    #[inline(always)]
    fn load<S: Simd>(&self, simd: S) -> [f32x16<S>; 2] {
        [
            f32x16::simd_from(simd, self.states[0]),
            f32x16::simd_from(simd, self.states[1]),
        ]
    }

    #[inline(always)]
    fn weights_at<S: Simd>(&self, simd: S, at: usize) -> Weights<f32x16<S>> {
        let mut weights = [f32x16::splat(simd, 0.0); WEIGHTS];
        for (weight, line) in weights.iter_mut().zip(&self.weights) {
            *weight = f32x16::splat(simd, line.0[at]);
        }
        weights
    }
}
