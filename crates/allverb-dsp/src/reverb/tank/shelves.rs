//! The shelves of Low Decay and High Decay in each comb's loop.
//!
//! A second-order recursion is slow along time, so here the vectors run across the combs. That
//! makes Damping a single multiply-add, so it comes along.

use fearless_simd::{f32x4, f32x8, prelude::*};

use super::damping::Damped;
use super::side::{COMBS, PER_SIDE};
use super::step::{FLOOR, STEP, Step, apart};
use crate::reverb::trip::ShelfWeights;

/// Every vector unit shuffles quickly within groups of this many lanes.
const QUAD: usize = 4;

/// One sample of each comb of a side.
type Frame<S> = f32x8<S>;

pub struct Shelves {
    shelves: [Shelf; 2],
    /// The shelves leave out their gain at 0 Hz. The caller folds it into the feedback.
    pub make_up: Step,
}

impl Shelves {
    pub fn new() -> Self {
        Self {
            shelves: [Shelf::OFF; 2],
            make_up: Step::ONE,
        }
    }

    /// Takes each shelf's weights at the end of the coming step, unless it is neutral. It comes and
    /// goes by way of a flat response, so it needs no fade.
    pub fn aim(&mut self, weights: [Option<ShelfWeights>; 2]) {
        if !self.is_on() && weights.iter().all(Option::is_none) {
            return;
        }
        let gains = weights.iter().flatten().map(|weights| weights.gain);
        self.make_up.continue_to(gains.product());
        for (shelf, weights) in self.shelves.iter_mut().zip(weights) {
            shelf.aim(weights);
        }
    }

    pub fn clear(&mut self) {
        for shelf in &mut self.shelves {
            shelf.states = Shelf::OFF.states;
        }
    }

    #[inline(always)]
    pub fn is_on(&self) -> bool {
        self.shelves.iter().any(|shelf| shelf.is_on) || !self.make_up.rests_at_one()
    }

    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, combs: &mut [Damped; COMBS], damping_pole: f32) {
        apart(
            simd,
            #[inline(always)]
            || match self.shelves.iter().any(|shelf| shelf.is_moving) {
                true => self.run::<S, true>(simd, combs, damping_pole),
                false => self.run::<S, false>(simd, combs, damping_pole),
            },
        );
    }

    #[inline(always)]
    fn run<S: Simd, const MOVING: bool>(
        &mut self,
        simd: S,
        combs: &mut [Damped; COMBS],
        pole: f32,
    ) {
        let [low, high] = &mut self.shelves;
        let still = [low.weights_at(simd, 0), high.weights_at(simd, 0)];
        for (side, combs) in combs.as_chunks_mut::<PER_SIDE>().0.iter_mut().enumerate() {
            let mut states = [low.load(simd, side), high.load(simd, side)];
            let mut damped = Frame::from_fn(simd, |comb| *combs[comb].latest());
            for at in (0..STEP / QUAD).map(|quad| quad * QUAD) {
                let mut frames = gather(simd, combs, at);
                for (at, frame) in (at..).zip(&mut frames) {
                    let weights = match MOVING {
                        true => [low.weights_at(simd, at), high.weights_at(simd, at)],
                        false => still,
                    };
                    *frame = tick(&mut states[0], weights[0], *frame);
                    *frame = tick(&mut states[1], weights[1], *frame);
                    damped = damped.mul_add(pole, *frame);
                    *frame = damped;
                }
                scatter(frames, combs, at);
            }
            low.store(side, states[0]);
            high.store(side, states[1]);
            for comb in combs {
                *comb.latest() = comb.step.0[STEP - 1];
            }
        }
    }
}

#[inline(always)]
fn tick<S: Simd>(state: &mut [Frame<S>; 2], weights: [Frame<S>; 4], input: Frame<S>) -> Frame<S> {
    let ([band, low], [band_kept, band_to_low, band_out, drive_out]) = (*state, weights);
    let drive = input - low;
    *state = [
        band.mul_add(band_kept, drive),
        band.mul_add(band_to_low, low),
    ];
    drive.mul_add(drive_out, band.mul_add(band_out, input))
}

/// Four frames from `at` on.
#[inline(always)]
fn gather<S: Simd>(simd: S, combs: &[Damped; PER_SIDE], at: usize) -> [Frame<S>; QUAD] {
    let mut rows = [Frame::splat(simd, 0.0); QUAD];
    for (comb, row) in rows.iter_mut().enumerate() {
        let lower = f32x4::from_slice(simd, &combs[comb].step.0[at..][..QUAD]);
        let upper = f32x4::from_slice(simd, &combs[QUAD + comb].step.0[at..][..QUAD]);
        *row = lower.combine(upper);
    }
    transposed(rows)
}

#[inline(always)]
fn scatter<S: Simd>(frames: [Frame<S>; QUAD], combs: &mut [Damped; PER_SIDE], at: usize) {
    for (comb, row) in transposed(frames).into_iter().enumerate() {
        let (lower, upper) = row.split();
        lower.store_slice(&mut combs[comb].step.0[at..][..QUAD]);
        upper.store_slice(&mut combs[QUAD + comb].step.0[at..][..QUAD]);
    }
}

/// Swaps rows and columns within each quad of lanes.
#[inline(always)]
fn transposed<S: Simd>([a, b, c, d]: [Frame<S>; QUAD]) -> [Frame<S>; QUAD] {
    let ([a, b], [c, d]) = (zipped(a, c), zipped(b, d));
    let ([a, b], [c, d]) = (zipped(a, c), zipped(b, d));
    [a, b, c, d]
}

/// Interleaves within each quad of lanes.
#[inline(always)]
fn zipped<S: Simd>(a: Frame<S>, b: Frame<S>) -> [Frame<S>; 2] {
    let (first, second) = a.interleave(b);
    let (first, second) = (first.split(), second.split());
    [first.0.combine(second.0), first.1.combine(second.1)]
}

struct Shelf {
    is_on: bool,
    is_moving: bool,
    /// In the order in which [`tick`] names them.
    weights: [Step; 4],
    states: [[[f32; PER_SIDE]; 2]; 2],
}

impl Shelf {
    /// It passes its input.
    const OFF: Self = Self {
        is_on: false,
        is_moving: false,
        weights: [Step::ZERO; 4],
        states: [[[0.0; PER_SIDE]; 2]; 2],
    };

    fn aim(&mut self, weights: Option<ShelfWeights>) {
        let Some(ShelfWeights { filter, .. }) = weights else {
            return *self = Self::OFF;
        };
        if !std::mem::replace(&mut self.is_on, true) {
            self.states = Self::OFF.states;
            self.weights = filter.map(|weight| Step([weight; STEP]));
        }
        self.is_moving = false;
        for (line, weight) in self.weights.iter_mut().zip(filter) {
            self.is_moving |= line.0[STEP - 1] != weight;
            line.continue_to(weight);
        }
    }

    #[inline(always)]
    fn load<S: Simd>(&self, simd: S, side: usize) -> [Frame<S>; 2] {
        let [band, low] = self.states[side];
        [Frame::load_array(simd, band), Frame::load_array(simd, low)]
    }

    #[inline(always)]
    fn store<S: Simd>(&mut self, side: usize, [band, low]: [Frame<S>; 2]) {
        // Under a steady input the first would sink into denormals.
        self.states[side] = [((band + FLOOR) - FLOOR).into(), low.into()];
    }

    #[inline(always)]
    fn weights_at<S: Simd>(&self, simd: S, at: usize) -> [Frame<S>; 4] {
        let mut weights = [Frame::splat(simd, 0.0); 4];
        for (weight, line) in weights.iter_mut().zip(&self.weights) {
            *weight = Frame::splat(simd, line.0[at]);
        }
        weights
    }
}
