//! The wait before the reverb.
//!
//! It has no feedback, so a new length can be a crossfade, which bends no pitch. A run of them does
//! add up to a bend, so a tempo that keeps changing is followed only now and then.

use fearless_simd::prelude::*;

use super::lines::Lines;
use super::step::{STEP, Step, vectors};
use crate::ramp::{RAMP_SECONDS, Ramp};
use crate::reverb::response::LONGEST_PRE_DELAY_SECONDS;

/// The least time between two small changes that come from the tempo.
const TEMPO_HOLD_SECONDS: f32 = 1.0;
/// A change of more than one part in this many does not wait.
const LARGE_CHANGE_PARTS: i32 = 10;

pub struct PreDelay {
    lines: Lines<2>,
    /// How much of the lines has been written since they were cleared. Counting it spares the
    /// audio thread from wiping most of a megabyte.
    written_samples: i32,
    wanted_samples: i32,
    beats: Option<f64>,
    /// Whether a control asked for the wanted length, rather than the tempo.
    is_urgent: bool,
    /// Until the tempo may change the length again.
    held_samples: i32,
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
            beats: None,
            is_urgent: false,
            held_samples: 0,
            length_samples: 0,
            old_length_samples: 0,
            fade: Ramp::new(RAMP_SECONDS, sample_rate_hz),
            sample_rate_hz,
        }
    }

    pub fn set(&mut self, seconds: f32, beats: Option<f64>) {
        self.is_urgent |= std::mem::replace(&mut self.beats, beats) != beats || beats.is_none();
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
        (self.is_urgent, self.held_samples) = (false, 0);
    }

    pub fn clear(&mut self) {
        self.written_samples = 0;
    }

    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, sides: &mut [Step; 2]) {
        if !self.fade.is_moving() {
            self.steer();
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
        self.lines.prefetch_heads();
        self.fade.advance(STEP);
        self.held_samples = (self.held_samples - STEP as i32).max(0);
        self.written_samples = self.written_samples.saturating_add(STEP as i32);
    }

    /// Starts a fade to the wanted length, if one is due.
    #[inline(always)]
    fn steer(&mut self) {
        self.old_length_samples = self.length_samples;
        let is_urgent = std::mem::take(&mut self.is_urgent);
        let change_samples = (self.wanted_samples - self.length_samples).abs();
        let is_large = change_samples > self.length_samples / LARGE_CHANGE_PARTS;
        if change_samples > 0 && (is_urgent || is_large || self.held_samples == 0) {
            self.length_samples = self.wanted_samples;
            self.fade.restart(1.0, 0.0);
            if !is_urgent {
                self.held_samples = (TEMPO_HOLD_SECONDS * self.sample_rate_hz) as i32;
            }
        }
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
