//! The early reflections: taps on a line for each side of the input.

use fearless_simd::prelude::*;

use super::controls::Controls;
use super::damping::Damping;
use super::lengths::Lengths;
use super::lines::Lines;
use super::step::{STEP, Step, apart, vectors};
use super::tap::NEAREST_SAMPLES;
use crate::reverb::tuning::{self, FIRST_DAMPED_REFLECTION, REFLECTION_SAMPLES};

const PER_SIDE: usize = REFLECTION_SAMPLES[0].len();

pub struct Reflections {
    lines: Lines<2>,
    lengths: Lengths<{ 2 * PER_SIDE }>,
    gains: [[f32; PER_SIDE]; 2],
    damping: Damping<2>,
    /// Early acts on the way in, so that an empty line never meets a sudden start.
    entry_gain: Step,
    /// Until the lines hold nothing but zeros.
    sounding_samples: usize,
    sample_rate_hz: f32,
}

impl Reflections {
    pub fn new(sample_rate_hz: f32) -> Self {
        let tuned_samples =
            std::array::from_fn(|tap| REFLECTION_SAMPLES.as_flattened()[tap].abs().into());
        let lengths = Lengths::new(tuned_samples, NEAREST_SAMPLES, sample_rate_hz);
        Self {
            lines: Lines::new(lengths.longest_samples()),
            lengths,
            gains: [0, 1].map(tuning::reflection_gains),
            damping: Damping::new(),
            entry_gain: Step::ZERO,
            sounding_samples: 0,
            sample_rate_hz,
        }
    }

    pub fn aim(&mut self, controls: &Controls) {
        let was_off = self.is_off();
        if was_off && controls.early_gain == 0.0 {
            return;
        }
        self.entry_gain.continue_to(controls.early_gain);
        let strength = tuning::damping_strength(controls.damping, self.sample_rate_hz);
        self.damping.aim(tuning::damping_pole(strength));
        self.lengths.aim(|_| controls.delay);
        if was_off {
            self.lengths.finish();
        }
    }

    pub fn finish_glides(&mut self) {
        self.lengths.finish();
    }

    pub fn clear(&mut self) {
        if std::mem::take(&mut self.sounding_samples) > 0 {
            self.lines.clear();
        }
        self.damping.clear();
    }

    #[inline(always)]
    fn is_off(&self) -> bool {
        self.sounding_samples == 0 && self.entry_gain.rests_at_zero()
    }

    /// Takes in the step that has just ended, and adds the coming one to `wet`.
    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, input: &[Step; 2], wet: &mut [Step; 2]) {
        if !self.is_off() {
            apart(
                simd,
                #[inline(always)]
                || self.run(simd, input, wet),
            );
        }
    }

    #[inline(always)]
    fn run<S: Simd>(&mut self, simd: S, input: &[Step; 2], wet: &mut [Step; 2]) {
        self.feed(simd, input);
        self.lengths.advance();
        let mut later = [Step::ZERO; 2];
        for side in 0..2 {
            wet[side].add(simd, &self.sum(simd, side, 0..FIRST_DAMPED_REFLECTION), 1.0);
            later[side] = self.sum(simd, side, FIRST_DAMPED_REFLECTION..PER_SIDE);
        }
        for at in vectors::<S>() {
            let damped = self.damping.process::<S, 2>(simd, &later, 0, at);
            for (wet, damped) in wet.iter_mut().zip(damped) {
                wet.set(
                    at,
                    damped.mul_add(self.damping.make_up(), wet.get(simd, at)),
                );
            }
        }
    }

    #[inline(always)]
    fn feed<S: Simd>(&mut self, simd: S, input: &[Step; 2]) {
        for (line, input) in input.iter().enumerate() {
            let head = self.lines.head(line);
            *head = *input;
            head.scale(simd, &self.entry_gain);
        }
        self.lines.advance();
        self.sounding_samples = if self.entry_gain.rests_at_zero() {
            self.sounding_samples - STEP
        } else {
            self.lines.past().ring_samples as usize
        };
    }

    #[inline(always)]
    fn sum<S: Simd>(&self, simd: S, side: usize, reflections: std::ops::Range<usize>) -> Step {
        let taps = reflections.map(|reflection| {
            // Every third one comes from the other side.
            let line = side ^ usize::from(reflection % 3 == 1);
            (
                line,
                side * PER_SIDE + reflection,
                self.gains[side][reflection],
            )
        });
        self.lengths.mix(simd, &self.lines.past(), taps)
    }
}
