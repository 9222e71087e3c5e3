//! The fade between the processed sound and the input.

use crate::chunk::CHUNK_SAMPLES;
use crate::gain;
use crate::ramp::{RAMP_SECONDS, Ramp};

/// Fades both ends of the signal path. Were its input not faded too, the empty path would meet a
/// sudden start when it comes back, and would echo that click after the fade had ended.
pub(crate) struct Bypass {
    /// 1 while processing, 0 while bypassed.
    active: Ramp,
    input: [[f32; CHUNK_SAMPLES]; 2],
}

impl Bypass {
    pub fn new(sample_rate_hz: f32) -> Self {
        Self {
            active: Ramp::new(RAMP_SECONDS, sample_rate_hz),
            input: [[0.0; CHUNK_SAMPLES]; 2],
        }
    }

    pub fn set(&mut self, bypass: bool) {
        self.active.set(f32::from(!bypass));
    }

    pub fn reset(&mut self) {
        self.active.finish();
    }

    pub fn is_complete(&self) -> bool {
        self.active.rests_at(0.0)
    }

    /// The samples until the present fade ends, if there is one.
    pub fn fade_samples(&self) -> Option<usize> {
        self.active.samples_to_go()
    }

    /// Call this ahead of the signal path during a fade.
    pub fn fade_input(&mut self, sides: [&mut [f32]; 2]) {
        for (kept, side) in self.input.iter_mut().zip(sides) {
            kept[..side.len()].copy_from_slice(side);
            gain::apply(&self.active, side);
        }
    }

    /// Call this after the signal path during a fade.
    pub fn fade_output(&mut self, sides: [&mut [f32]; 2]) {
        let samples = sides[0].len();
        for (kept, side) in self.input.iter().zip(sides) {
            for (i, (sample, input)) in side.iter_mut().zip(kept).enumerate() {
                let active = self.active.value_after(i);
                *sample = *sample * active + input * (1.0 - active * active);
            }
        }
        self.active.advance(samples);
    }
}
