//! The filters on the wet signal: Low Cut, High Cut and Mono Bass.
//!
//! The cuts are second-order Butterworth filters. Mono Bass splits the difference of the sides
//! with the same pair, and moves its bass into their sum rather than lose it. An allpass turns the
//! sum by about 90° against that bass, so their powers add whether the sides agree or oppose.

use std::f32::consts::{SQRT_2, TAU};

use super::cut::{Cut, Shape};
use crate::SimdLevel;
use crate::chunk::CHUNK_SAMPLES;
use crate::filters::ring_out::drop_nepers;
use crate::settings::ReverbSettings;

const fn butterworth(change: [f32; 3]) -> Shape {
    Shape {
        frequency_ratio: 1.0,
        damping: SQRT_2,
        change,
    }
}

const HIGH_PASS: Shape = butterworth([0.0, -SQRT_2, -1.0]);
const LOW_PASS: Shape = butterworth([-1.0, 0.0, 1.0]);
const PLUS_LOW_PASS: Shape = butterworth([0.0, 0.0, 1.0]);
/// A first-order allpass, within 20° of a right angle to [`LOW_PASS`] for nearly three octaves.
const QUADRATURE: Shape = Shape {
    frequency_ratio: 1.0 / 6.0,
    damping: 2.0,
    change: [0.0, -2.0, -2.0],
};

/// The time in which the sound in Mono Bass falls by `fall_db`.
pub fn mono_bass_tail_seconds(frequency_hz: f32, fall_db: f32) -> f32 {
    drop_nepers(fall_db) as f32 / (TAU * frequency_hz * QUADRATURE.frequency_ratio)
}

pub struct Cuts {
    /// Each on the left and the right side.
    low: Cut<2>,
    high: Cut<2>,
    /// On the difference that stays, the difference that moves, and the sum.
    mono: Cut<3>,
    parts: [[f32; CHUNK_SAMPLES]; 3],
    sample_rate_hz: f32,
    simd: SimdLevel,
}

impl Cuts {
    pub fn new(sample_rate_hz: f32, simd: SimdLevel) -> Self {
        Self {
            low: Cut::new([HIGH_PASS; 2], sample_rate_hz),
            high: Cut::new([LOW_PASS; 2], sample_rate_hz),
            mono: Cut::new([HIGH_PASS, PLUS_LOW_PASS, QUADRATURE], sample_rate_hz),
            parts: [[0.0; _]; _],
            sample_rate_hz,
            simd,
        }
    }

    pub fn set(&mut self, settings: &ReverbSettings) {
        (self.low).set(settings.acting_low_cut_hz(), self.sample_rate_hz);
        self.high.set(settings.high_cut_hz, self.sample_rate_hz);
        self.mono.set(settings.mono_bass_hz, self.sample_rate_hz);
    }

    pub fn reset(&mut self) {
        self.skip(u32::MAX as usize);
    }

    pub fn clear(&mut self) {
        self.skip(0);
    }

    pub fn is_silent(&self) -> bool {
        self.low.is_silent() && self.high.is_silent() && self.mono.is_silent()
    }

    /// Forgets all sound, and lets time pass.
    pub fn skip(&mut self, samples: usize) {
        self.low.skip(samples);
        self.high.skip(samples);
        self.mono.skip(samples);
    }

    #[inline]
    pub fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        for cut in [&mut self.low, &mut self.high] {
            if cut.is_on() {
                cut.process(self.simd, [left, right]);
            }
        }
        if self.mono.is_on() {
            self.process_mono_bass(left, right);
        }
    }

    fn process_mono_bass(&mut self, left: &mut [f32], right: &mut [f32]) {
        let samples = left.len();
        let right = &mut right[..samples];
        let [side, moved, middle] = &mut self.parts;
        let (side, moved, middle) = (
            &mut side[..samples],
            &mut moved[..samples],
            &mut middle[..samples],
        );
        for n in 0..samples {
            let difference = 0.5 * (left[n] - right[n]);
            (side[n], moved[n], middle[n]) = (difference, difference, 0.5 * (left[n] + right[n]));
        }
        self.mono.process(self.simd, [side, moved, middle]);
        for n in 0..samples {
            let middle = middle[n] + (moved[n] - 0.5 * (left[n] - right[n]));
            (left[n], right[n]) = (middle + side[n], middle - side[n]);
        }
    }
}
