//! The wait before the reverb.
//!
//! It has no feedback, so a new length can be a crossfade, which bends no pitch.

use fearless_simd::prelude::*;

use super::lines::Lines;
use super::step::{STEP, Step, vectors};
use crate::ramp::{RAMP_SECONDS, Ramp};
use crate::reverb::response::LONGEST_PRE_DELAY_SECONDS;

pub struct PreDelay {
    lines: Lines<2>,
    /// How much of the lines has been written since they were cleared. Counting it spares the
    /// audio thread from wiping most of a megabyte.
    written_samples: i32,
    wanted_samples: i32,
    length_samples: i32,
    old_length_samples: i32,
    /// The old length's share.
    fade: Ramp,
    sample_rate_hz: f32,
}

impl PreDelay {
    pub fn new(sample_rate_hz: f32) -> Self {
        Self {
            lines: Lines::new(LONGEST_PRE_DELAY_SECONDS * sample_rate_hz),
            written_samples: 0,
            wanted_samples: 0,
            length_samples: 0,
            old_length_samples: 0,
            fade: Ramp::new(RAMP_SECONDS, sample_rate_hz),
            sample_rate_hz,
        }
    }

    pub fn set(&mut self, seconds: f32) {
        self.wanted_samples = (seconds * self.sample_rate_hz + 0.5) as i32;
    }

    /// How long a sample that enters now can stay.
    pub fn longest_wait_samples(&self) -> i32 {
        self.wanted_samples
            .max(self.length_samples)
            .max(self.old_length_samples)
    }

    /// Jumps to the wanted length.
    pub fn finish_fade(&mut self) {
        self.length_samples = self.wanted_samples;
        self.old_length_samples = self.wanted_samples;
        self.fade.finish();
    }

    pub fn clear(&mut self) {
        self.written_samples = 0;
    }

    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, sides: &mut [Step; 2]) {
        if !self.fade.is_moving() {
            self.old_length_samples =
                std::mem::replace(&mut self.length_samples, self.wanted_samples);
            if self.length_samples != self.old_length_samples {
                self.fade.set(1.0);
                self.fade.finish();
                self.fade.set(0.0);
            }
        }
        for (line, signal) in sides.iter_mut().enumerate() {
            *self.lines.head(line) = *signal;
            self.lines.publish(line);
            if self.length_samples > 0 {
                *signal = self.read(line, self.length_samples);
            }
            if self.fade.is_moving() {
                let old = self.read(line, self.old_length_samples);
                let (from, to) = (self.fade.value(), self.fade.value_after(STEP));
                for at in vectors::<S>() {
                    let share = Step::INDICES
                        .get(simd, at)
                        .mul_add((to - from) / STEP as f32, from);
                    let new = signal.get(simd, at);
                    signal.set(at, (old.get(simd, at) - new).mul_add(share, new));
                }
            }
        }
        self.lines.advance();
        self.fade.advance(STEP);
        self.written_samples = self.written_samples.saturating_add(STEP as i32);
    }

    #[inline(always)]
    fn read(&self, line: usize, length_samples: i32) -> Step {
        let mut output = self.lines.past().read_fixed(line, length_samples);
        if length_samples > self.written_samples {
            let stale_samples = (length_samples - self.written_samples) as f32;
            for (sample, index) in output.0.iter_mut().zip(Step::INDICES.0) {
                *sample = if index < stale_samples { 0.0 } else { *sample };
            }
        }
        output
    }
}
