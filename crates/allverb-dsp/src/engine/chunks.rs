//! From the host's blocks to chunks, and which of them need the signal path.

use super::{Engine, OnWet};
use crate::chunk::CHUNK_SAMPLES;
use crate::input;

impl Engine {
    pub(super) fn process_block(&mut self, left: &mut [f32], right: &mut [f32], on_wet: OnWet) {
        let length = left.len().min(right.len());
        let mut start = 0;
        while start < length {
            if !self.running {
                self.start();
            }
            if self.reverb.samples_until_clear() == Some(0) {
                self.reverb.clear();
                self.tail_eq.clear();
                self.phaser.clear_tail();
            }
            // A chunk ends where a fade does, so that what follows it happens on the very sample.
            let samples = (length - start)
                .min(CHUNK_SAMPLES)
                .min(self.bypass.fade_samples().unwrap_or(CHUNK_SAMPLES))
                .min(self.reverb.samples_until_clear().unwrap_or(CHUNK_SAMPLES));
            self.process_chunk(
                &mut left[start..][..samples],
                &mut right[start..][..samples],
                on_wet,
            );
            start += samples;
        }
    }

    fn process_chunk(&mut self, left: &mut [f32], right: &mut [f32], on_wet: OnWet) {
        if self.bypass.is_complete() {
            input::clean(self.simd, [left, right], 0.0);
            return self.skip(left.len());
        }
        let has_sound = input::clean(self.simd, [left, right], input::QUIETEST);
        if self.bypass.fade_samples().is_some() {
            self.bypass.fade_input([left, right]);
            self.process_path(left, right, on_wet);
            self.bypass.fade_output([left, right]);
            if self.bypass.is_complete() {
                self.clear();
            }
        } else if has_sound || !self.is_silent() {
            self.process_path(left, right, on_wet);
        } else {
            self.skip(left.len());
        }
    }
}
