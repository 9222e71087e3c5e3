//! The sixteen damped combs: the left side's eight, then the right side's.

use fearless_simd::prelude::*;

use super::controls::{Controls, Moving};
use super::damping::{Damped, Damping};
use super::exchange::{Exchange, SET};
use super::lengths::Lengths;
use super::lines::Lines;
use super::modulation::Modulation;
use super::outlets::Outlets;
use super::shelves::Shelves;
use super::side::{COMBS, PER_SIDE};
use super::step::{FLOOR, STEP, Step, vectors};
use super::tap::Tap;
use crate::reverb::trip::{Band, Trip};
use crate::reverb::tuning::{self, COMB_SAMPLES};

pub struct Combs {
    lines: Lines<COMBS>,
    /// What [`Combs::read`] took from each line, kept for [`Combs::feed`].
    outputs: [Damped; COMBS],
    lengths: Lengths<COMBS>,
    modulation: Modulation,
    outlets: Outlets,
    shelves: Shelves,
    damping: Damping,
    exchange: Exchange,
    feedback: Step,
    /// Where the lines were last read, unless they glide.
    starts: [u32; COMBS],
    sample_rate_hz: f32,
}

impl Combs {
    pub fn new(sample_rate_hz: f32) -> Self {
        let lengths = Lengths::new(tuning::both_sides(&COMB_SAMPLES), 0, sample_rate_hz);
        let modulation = Modulation::new(sample_rate_hz);
        let swing_samples = modulation.full_depth_samples();
        Self {
            lines: Lines::new(lengths.longest_samples() + swing_samples),
            outputs: [Damped::ZERO; COMBS],
            lengths,
            modulation,
            outlets: Outlets::new(sample_rate_hz),
            shelves: Shelves::new(),
            damping: Damping::NONE,
            exchange: Exchange::new(),
            feedback: Step::ZERO,
            starts: [0; COMBS],
            sample_rate_hz,
        }
    }

    #[inline(always)]
    pub fn aim(&mut self, controls: &Controls, moving: &Moving) {
        self.modulation.aim(controls.modulation);
        if moving.feedback {
            self.feedback.continue_to(controls.feedback);
        }
        if moving.delay {
            self.lengths.aim(|_| controls.delay);
        }
        if moving.delay || moving.attack || moving.outlet_share {
            self.outlets.aim(controls);
        }
        if moving.density || moving.separation {
            let radians = tuning::exchange_radians(controls.density, controls.separation);
            self.exchange.aim(radians);
        }
        let bands_move = (moving.low_decay || moving.low_crossover_hz)
            || (moving.high_decay || moving.high_crossover_hz);
        if bands_move || moving.damping || (moving.feedback && self.shelves.is_on()) {
            self.aim_filters(controls);
        }
    }

    fn aim_filters(&mut self, controls: &Controls) {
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
        self.damping.aim(pole, &mut self.outputs);
    }

    pub fn finish_glides(&mut self) {
        self.lengths.finish();
        self.outlets.finish_glides();
    }

    pub fn clear(&mut self) {
        self.lines.clear();
        self.outputs = [Damped::ZERO; COMBS];
        self.modulation.clear();
        self.shelves.clear();
    }

    /// Asks for what [`Combs::read`] is about to need. In a large project it has left the cache.
    #[inline(always)]
    pub fn prefetch(&self) {
        for start in self.starts {
            self.lines.past().prefetch_after(start);
        }
    }

    /// Closes the loops for the step that was read last, now that its input is known.
    #[inline(always)]
    pub fn feed<S: Simd>(&mut self, simd: S, input: &[Step; 2]) {
        let mut gain = self.feedback;
        gain.scale(simd, &Step([self.damping.make_up(); STEP]));
        let input = [input[0].lifted(simd, FLOOR), input[1].lifted(simd, FLOOR)];
        if self.shelves.is_on() {
            gain.scale(simd, &self.shelves.make_up);
            (self.shelves).process(simd, &mut self.outputs, self.damping.pole());
        }
        if self.exchange.is_full() {
            self.feed_exchanging::<S, true>(simd, gain, &input);
        } else if self.exchange.is_open() || self.shelves.is_on() {
            self.feed_exchanging::<S, false>(simd, gain, &input);
        } else {
            let damping = self.damping;
            for (comb, mut line) in self.lines.each().enumerate() {
                let mut trip = damping.process(simd, &mut self.outputs[comb]);
                for at in vectors::<S>() {
                    let input = input[comb / PER_SIDE].get(simd, at);
                    trip.set(at, trip.get(simd, at).mul_add(gain.get(simd, at), input));
                }
                *line.head() = trip;
            }
        }
        self.lines.advance();
    }

    #[inline(always)]
    fn feed_exchanging<S: Simd, const FULL: bool>(
        &mut self,
        simd: S,
        mut gain: Step,
        input: &[Step; 2],
    ) {
        let (damping, is_damped) = (self.damping, self.shelves.is_on());
        for [even, odd] in self.outputs.as_chunks_mut().0 {
            let mut trips = match is_damped {
                true => [even.step, odd.step],
                false => [damping.process(simd, even), damping.process(simd, odd)],
            };
            self.exchange.begin::<S, FULL>(simd, &mut trips);
            [even.step, odd.step] = trips;
        }
        gain.scale(simd, &self.exchange.make_up);
        let (heads, line_steps) = self.lines.heads();
        for first in 0..2 {
            for at in vectors::<S>() {
                let mut set = [S::f32s::splat(simd, 0.0); SET];
                for (index, trip) in set.iter_mut().enumerate() {
                    *trip = self.outputs[first + 2 * index].step.get(simd, at);
                }
                (self.exchange).finish::<S, FULL>(simd, at, first == 1, &mut set);
                let gain = gain.get(simd, at);
                for (index, trip) in set.iter().enumerate() {
                    let input = input[2 * index / PER_SIDE].get(simd, at);
                    heads[(first + 2 * index) * line_steps].set(at, trip.mul_add(gain, input));
                }
            }
        }
    }

    /// Each side's sum for the coming step.
    #[inline(always)]
    pub fn read<S: Simd>(&mut self, simd: S, step_count: u32) -> [Step; 2] {
        let swinging = self.modulation.advance(step_count);
        let gliding = self.lengths.advance();
        let swing_samples = self.modulation.full_depth_samples() as usize + 1;
        let still = self.lengths.still_range_samples();
        (self.lines).keep(still.map(|[_, longest]| longest + swing_samples));
        let past = self.lines.past();
        if gliding {
            for comb in 0..COMBS {
                self.outputs[comb].step = past.read(simd, comb, self.tap(comb));
            }
        } else if swinging {
            // A loop of their own, with an array for each field, lets the compiler vectorise the runs.
            let (mut starts, mut fractions, mut slopes) = ([0; COMBS], [0.0; COMBS], [0.0; COMBS]);
            for comb in 0..COMBS {
                let run = self.tap(comb).run();
                starts[comb] = past.start(comb, run.back_samples);
                (fractions[comb], slopes[comb]) = (run.fraction, run.slope);
            }
            self.starts = starts;
            for (comb, output) in self.outputs.iter_mut().enumerate() {
                output.step = past.read_run(simd, starts[comb], fractions[comb], slopes[comb]);
            }
        } else {
            let starts = self.lengths.starts(&past, |comb| comb);
            self.starts = starts;
            for (output, start) in self.outputs.iter_mut().zip(starts) {
                output.step = past.step_from(start);
            }
        }
        self.lines.prefetch_heads();
        let mut sums = [Step::ZERO; 2];
        for (sum, outputs) in sums.iter_mut().zip(self.outputs.as_chunks::<PER_SIDE>().0) {
            for at in vectors::<S>() {
                let mut pairs = [S::f32s::splat(simd, 0.0); PER_SIDE / 2];
                for (pair, [a, b]) in pairs.iter_mut().zip(outputs.as_chunks().0) {
                    *pair = a.step.get(simd, at) + b.step.get(simd, at);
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
