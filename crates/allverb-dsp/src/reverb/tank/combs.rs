//! The sixteen damped combs: the left side's eight, then the right side's.

use fearless_simd::prelude::*;

use super::controls::Controls;
use super::damping::Damping;
use super::exchange::Exchange;
use super::lengths::Lengths;
use super::line::Line;
use super::modulation::Modulation;
use super::step::{Step, vectors};
use crate::reverb::ROUNDING;
use crate::reverb::tuning::{self, COMB_SAMPLES};

const PER_SIDE: usize = COMB_SAMPLES.len();
pub const COMBS: usize = 2 * PER_SIDE;

pub struct Combs {
    lines: [Line; COMBS],
    /// What [`Combs::read`] took from each line, kept for [`Combs::feed`].
    outputs: [Step; COMBS],
    lengths: Lengths<COMBS>,
    modulation: Modulation,
    damping: Damping,
    exchange: Exchange,
    feedback: Step,
    sample_rate_hz: f32,
}

impl Combs {
    pub fn new(sample_rate_hz: f32) -> Self {
        let lengths = Lengths::new(tuning::both_sides(&COMB_SAMPLES), sample_rate_hz);
        let modulation = Modulation::new(sample_rate_hz);
        let swing_samples = modulation.full_depth_samples();
        Self {
            lines: lengths
                .longest_samples()
                .map(|samples| Line::new(samples + swing_samples)),
            outputs: [Step::ZERO; COMBS],
            lengths,
            modulation,
            damping: Damping::new(),
            exchange: Exchange::new(),
            feedback: Step::ZERO,
            sample_rate_hz,
        }
    }

    pub fn aim(&mut self, controls: &Controls) {
        self.feedback.continue_to(controls.feedback);
        self.lengths.aim(controls.delay);
        self.modulation.aim(controls.modulation);
        self.damping
            .aim(tuning::damping_pole(controls.damping, self.sample_rate_hz));
        self.exchange.aim(tuning::exchange_radians(
            controls.density,
            controls.separation,
        ));
    }

    pub fn finish_glides(&mut self) {
        self.lengths.finish();
    }

    pub fn clear(&mut self) {
        self.lines.iter_mut().for_each(Line::clear);
        self.outputs = [Step::ZERO; COMBS];
        self.modulation.clear();
        self.damping.clear();
    }

    /// Closes the loops for the step that was read last, now that its input is known.
    #[inline(always)]
    pub fn feed<S: Simd>(&mut self, simd: S, input: &[Step; 2]) {
        let mut gain = Step::ZERO;
        for at in vectors::<S>() {
            let make_up = self.exchange.make_up.get(simd, at) * self.damping.make_up();
            gain.set(at, self.feedback.get(simd, at) * make_up);
        }
        let exchanging = self.exchange.is_open();
        if exchanging {
            for (comb, output) in self.outputs.iter_mut().enumerate() {
                *output = self.damping.process(simd, comb, output);
            }
            self.exchange.process(simd, &mut self.outputs);
        }
        for (side, mut input) in input.iter().copied().enumerate() {
            for at in vectors::<S>() {
                input.set(at, input.get(simd, at) + ROUNDING);
            }
            for comb in side * PER_SIDE..(side + 1) * PER_SIDE {
                let mut trip = self.outputs[comb];
                if !exchanging {
                    trip = self.damping.process(simd, comb, &trip);
                }
                for at in vectors::<S>() {
                    let sum = trip
                        .get(simd, at)
                        .mul_add(gain.get(simd, at), input.get(simd, at));
                    trip.set(at, sum - ROUNDING);
                }
                self.lines[comb].write(&trip);
                self.lines[comb].advance();
            }
        }
        self.damping.round_carries();
    }

    /// Each side's sum for the coming step.
    #[inline(always)]
    pub fn read<S: Simd>(&mut self, simd: S, step_count: u32) -> [Step; 2] {
        let moving = self.lengths.advance() | self.modulation.advance(step_count);
        let mut sums = [Step::ZERO; 2];
        for (side, total) in sums.iter_mut().enumerate() {
            let mut sum = Step::ZERO;
            for comb in side * PER_SIDE..(side + 1) * PER_SIDE {
                let mut tap = self.lengths.tap(comb);
                let output = if moving {
                    tap.from += self.modulation.offsets_samples[0][comb];
                    tap.to += self.modulation.offsets_samples[1][comb];
                    self.lines[comb].read(simd, tap)
                } else {
                    self.lines[comb].read_fixed(tap.whole)
                };
                for at in vectors::<S>() {
                    sum.set(at, sum.get(simd, at) + output.get(simd, at));
                }
                self.outputs[comb] = output;
            }
            *total = sum;
        }
        sums
    }
}
