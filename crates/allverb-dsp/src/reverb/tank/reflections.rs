//! The early reflections: taps on a line for each side of the input.

use std::array::from_fn;

use fearless_simd::prelude::*;

use super::controls::Controls;
use super::damping::{Damped, Damping};
use super::lengths::Lengths;
use super::lines::Lines;
use super::step::{STEP, Step, apart};
use super::tap::NEAREST_SAMPLES;
use crate::reverb::tuning::{self, FIRST_DAMPED_REFLECTION, REFLECTION_SAMPLES};

const PER_SIDE: usize = REFLECTION_SAMPLES[0].len();
/// The left side's, then the right side's.
const TAPS: usize = 2 * PER_SIDE;

pub struct Reflections {
    lines: Lines<2>,
    lengths: Lengths<TAPS>,
    sources: [u8; TAPS],
    gains: [f32; TAPS],
    damping: Damping,
    later: [Damped; 2],
    /// Early acts on the way in, so that an empty line never meets a sudden start.
    entry_gain: Step,
    /// Until the lines hold nothing but zeros.
    sounding_samples: usize,
    sample_rate_hz: f32,
}

impl Reflections {
    pub fn new(sample_rate_hz: f32) -> Self {
        let tuned_samples = from_fn(|tap| REFLECTION_SAMPLES.as_flattened()[tap].abs().into());
        let lengths = Lengths::new(tuned_samples, NEAREST_SAMPLES, sample_rate_hz);
        Self {
            lines: Lines::new(lengths.longest_samples()),
            lengths,
            // Every third one comes from the other side.
            sources: from_fn(|tap| u8::from((tap >= PER_SIDE) != (tap % PER_SIDE % 3 == 1))),
            gains: bytemuck::cast([0, 1].map(tuning::reflection_gains)),
            damping: Damping::NONE,
            later: [Damped::ZERO; 2],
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
        self.damping
            .aim(tuning::damping_pole(strength), &mut self.later);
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
        self.later = [Damped::ZERO; 2];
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
        let [left, right] = [0, PER_SIDE].map(|first| first + FIRST_DAMPED_REFLECTION);
        let groups = [0..left, left..PER_SIDE, PER_SIDE..right, right..TAPS];
        let taps = (&self.sources, &self.gains);
        let sums = self.lengths.mix(simd, &self.lines.past(), taps, groups);
        for (side, [first, later]) in sums.as_chunks().0.iter().enumerate() {
            self.later[side].step = *later;
            let damped = self.damping.process(simd, &mut self.later[side]);
            wet[side].add(simd, first, 1.0);
            wet[side].add(simd, &damped, self.damping.make_up());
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
}
