//! The sixteen damped combs: the left side's eight, then the right side's.

use fearless_simd::prelude::*;

use super::controls::Controls;
use super::damping::Damping;
use super::exchange::Exchange;
use super::lengths::Lengths;
use super::lines::Lines;
use super::modulation::Modulation;
use super::outlets::Outlets;
use super::shelves::Shelves;
use super::side::{COMBS, PER_SIDE, Side};
use super::step::{ROUNDING, Step, vectors};
use super::tap::{Run, Tap};
use crate::reverb::trip::{Band, Trip};
use crate::reverb::tuning::{self, COMB_SAMPLES};

pub struct Combs {
    lines: Lines<COMBS>,
    /// What [`Combs::read`] took from each line, kept for [`Combs::feed`].
    outputs: [Step; COMBS],
    lengths: Lengths<COMBS>,
    modulation: Modulation,
    outlets: Outlets,
    shelves: Shelves,
    damping: Damping<COMBS>,
    exchange: Exchange,
    feedback: Step,
    sample_rate_hz: f32,
}

impl Combs {
    pub fn new(sample_rate_hz: f32) -> Self {
        let lengths = Lengths::new(tuning::both_sides(&COMB_SAMPLES), 0, sample_rate_hz);
        let modulation = Modulation::new(sample_rate_hz);
        let swing_samples = modulation.full_depth_samples();
        Self {
            lines: Lines::new(lengths.longest_samples() + swing_samples),
            outputs: [Step::ZERO; COMBS],
            lengths,
            modulation,
            outlets: Outlets::new(sample_rate_hz),
            shelves: Shelves::new(),
            damping: Damping::new(),
            exchange: Exchange::new(),
            feedback: Step::ZERO,
            sample_rate_hz,
        }
    }

    pub fn aim(&mut self, controls: &Controls) {
        self.feedback.continue_to(controls.feedback);
        self.lengths.aim(|_| controls.delay);
        self.modulation.aim(controls.modulation);
        self.outlets.aim(controls);
        let low = Band {
            decay: controls.low_decay,
            crossover_hz: controls.low_crossover_hz,
        };
        let high = Band {
            decay: controls.high_decay,
            crossover_hz: controls.high_crossover_hz,
        };
        let trip = Trip::new(
            controls.feedback,
            controls.damping,
            [low, high],
            self.sample_rate_hz,
        );
        let (pole, high_shelf) = trip.high_filters();
        self.shelves.aim([trip.low_filter(), high_shelf]);
        self.damping.aim(pole);
        self.exchange.aim(tuning::exchange_radians(
            controls.density,
            controls.separation,
        ));
    }

    pub fn finish_glides(&mut self) {
        self.lengths.finish();
        self.outlets.finish_glides();
    }

    pub fn clear(&mut self) {
        self.lines.clear();
        self.outputs = [Step::ZERO; COMBS];
        self.modulation.clear();
        self.shelves.clear();
        self.damping.clear();
    }

    /// Closes the loops for the step that was read last, now that its input is known.
    #[inline(always)]
    pub fn feed<S: Simd>(&mut self, simd: S, input: &[Step; 2]) {
        self.shelves.process(simd, &mut self.outputs);
        let exchanging = self.exchange.is_open();
        for at in vectors::<S>() {
            let make_up = self.exchange.make_up.get(simd, at) * self.damping.make_up();
            let gain = self.feedback.get(simd, at) * make_up;
            let (left_input, right_input) = (input[0].get(simd, at), input[1].get(simd, at));
            let mut left = self.damping.process(simd, &self.outputs, 0, at);
            if exchanging {
                self.exchange.within(simd, at, &mut left);
                let mut right = self.damping.process(simd, &self.outputs, PER_SIDE, at);
                self.exchange.within(simd, at, &mut right);
                self.exchange.between(simd, at, &mut left, &mut right);
                self.write::<S>(0, at, left, gain, left_input);
                self.write::<S>(1, at, right, gain, right_input);
            } else {
                self.write::<S>(0, at, left, gain, left_input);
                let right = self.damping.process(simd, &self.outputs, PER_SIDE, at);
                self.write::<S>(1, at, right, gain, right_input);
            }
        }
        self.lines.advance();
    }

    #[inline(always)]
    fn write<S: Simd>(
        &mut self,
        side: usize,
        at: usize,
        mut trips: Side<S>,
        gain: S::f32s,
        input: S::f32s,
    ) {
        let lifted = input + ROUNDING;
        for trip in &mut trips {
            *trip = trip.mul_add(gain, lifted) - ROUNDING;
        }
        self.lines.write::<S>(side * PER_SIDE, at, &trips);
    }

    /// Each side's sum for the coming step.
    #[inline(always)]
    pub fn read<S: Simd>(&mut self, simd: S, step_count: u32) -> [Step; 2] {
        let swinging = self.modulation.advance(step_count);
        let past = self.lines.past();
        if self.lengths.advance() {
            for comb in 0..COMBS {
                self.outputs[comb] = past.read(simd, comb, self.tap(comb));
            }
        } else if swinging {
            // A loop of their own, with an array for each field, lets the compiler vectorise the runs.
            let (mut backs, mut fractions, mut slopes) = ([0; COMBS], [0.0; COMBS], [0.0; COMBS]);
            for comb in 0..COMBS {
                let run = self.tap(comb).run();
                (backs[comb], fractions[comb], slopes[comb]) =
                    (run.back_samples, run.fraction, run.slope);
            }
            for comb in 0..COMBS {
                let run = Run {
                    back_samples: backs[comb],
                    fraction: fractions[comb],
                    slope: slopes[comb],
                };
                self.outputs[comb] = past.read_run(simd, comb, run);
            }
        } else {
            for comb in 0..COMBS {
                self.outputs[comb] = past.read_fixed(comb, self.lengths.tap(comb).whole);
            }
        }
        let mut sums = [Step::ZERO; 2];
        for (sum, outputs) in sums.iter_mut().zip(self.outputs.as_chunks::<PER_SIDE>().0) {
            for at in vectors::<S>() {
                let mut pairs = [S::f32s::splat(simd, 0.0); PER_SIDE / 2];
                for (pair, [a, b]) in pairs.iter_mut().zip(outputs.as_chunks().0) {
                    *pair = a.get(simd, at) + b.get(simd, at);
                }
                sum.set(at, (pairs[0] + pairs[1]) + (pairs[2] + pairs[3]));
            }
        }
        self.outlets.process(simd, &self.lines, &mut sums);
        sums
    }

    #[inline(always)]
    fn tap(&self, comb: usize) -> Tap {
        let mut tap = self.lengths.tap(comb);
        tap.from += self.modulation.offsets_samples[0][comb];
        tap.to += self.modulation.offsets_samples[1][comb];
        tap
    }
}
