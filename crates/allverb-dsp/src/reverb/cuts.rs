//! The filters on the wet signal: Low Cut, High Cut and Mono Bass.
//!
//! The cuts are second-order Butterworth filters. Mono Bass splits the difference of the sides
//! with the same pair, and moves its bass into their sum rather than lose it. An allpass turns the
//! sum by about 90° against that bass, so their powers add whether the sides agree or oppose.

use std::f32::consts::{SQRT_2, TAU};

use fearless_simd::{dispatch, f32x4, prelude::*};

use super::svf::{self, WEIGHTS, Weights, warped};
use crate::SimdLevel;
use crate::filters::ring_out::drop_nepers;
use crate::ramp::{RAMP_SECONDS, Ramp};
use crate::settings::ReverbSettings;

const SILENCE: f32 = 1e-10;

/// One filter at a cut's frequency, in the terms of [`svf::weights`].
#[derive(Clone, Copy)]
struct Shape {
    frequency_ratio: f32,
    damping: f32,
    change: [f32; 3],
}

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
    /// Low Cut, High Cut and Mono Bass.
    cuts: [Cut; 3],
    sample_rate_hz: f32,
    simd: SimdLevel,
}

impl Cuts {
    pub fn new(sample_rate_hz: f32, simd: SimdLevel) -> Self {
        let ramp = Ramp::new(RAMP_SECONDS, sample_rate_hz);
        Self {
            cuts: [(); 3].map(|()| Cut {
                frequency_hz: None,
                root: ramp,
                amount: ramp,
                states: [[0.0; 4]; 2],
            }),
            sample_rate_hz,
            simd,
        }
    }

    pub fn set(&mut self, settings: &ReverbSettings) {
        let frequencies_hz = [
            settings.acting_low_cut_hz(),
            settings.high_cut_hz,
            settings.mono_bass_hz,
        ];
        for (cut, frequency_hz) in self.cuts.iter_mut().zip(frequencies_hz) {
            cut.set(frequency_hz, self.sample_rate_hz);
        }
    }

    pub fn reset(&mut self) {
        for cut in &mut self.cuts {
            cut.root.finish();
            cut.amount.finish();
        }
        self.clear();
    }

    pub fn clear(&mut self) {
        for cut in &mut self.cuts {
            cut.states = [[0.0; 4]; 2];
        }
    }

    pub fn is_silent(&self) -> bool {
        let is_quiet = |cut: &Cut| {
            cut.states
                .as_flattened()
                .iter()
                .all(|state| state.abs() < SILENCE)
        };
        self.cuts.iter().all(|cut| !cut.is_on() || is_quiet(cut))
    }

    pub fn skip(&mut self, samples: usize) {
        self.clear();
        self.advance(samples);
    }

    fn advance(&mut self, samples: usize) {
        for cut in &mut self.cuts {
            cut.root.advance(samples);
            cut.amount.advance(samples);
        }
    }

    pub fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        if !self.cuts.iter().any(Cut::is_on) {
            return;
        }
        dispatch!(self.simd.0, simd => self.process_frames(simd, left, right));
        self.advance(left.len());
    }

    /// One loop for all three, so that each works while the others wait.
    #[inline(always)]
    fn process_frames<S: Simd>(&mut self, simd: S, left: &mut [f32], right: &mut [f32]) {
        let [low_cut, high_cut, mono_bass] = &self.cuts;
        let (mut low, mut high, mut mono) = (
            low_cut.load(simd),
            high_cut.load(simd),
            mono_bass.load(simd),
        );
        let mut weights = self.weights(simd, 0);
        let moving = self.cuts.iter().any(Cut::is_moving);
        let mono_is_on = mono_bass.is_on();
        for (i, (left, right)) in left.iter_mut().zip(right).enumerate() {
            if moving {
                weights = self.weights(simd, i);
            }
            let mut frame = f32x4::simd_from(simd, [*left, *right, 0.0, 0.0]);
            frame = svf::tick(&mut low, &weights[0], frame);
            frame = svf::tick(&mut high, &weights[1], frame);
            (*left, *right) = (frame[0], frame[1]);
            if mono_is_on {
                let (middle, side) = (0.5 * (*left + *right), 0.5 * (*left - *right));
                let parts = f32x4::simd_from(simd, [side, side, middle, 0.0]);
                let parts = svf::tick(&mut mono, &weights[2], parts);
                let middle = parts[2] + (parts[1] - side);
                (*left, *right) = (middle + parts[0], middle - parts[0]);
            }
        }
        for (cut, [band, low]) in self.cuts.iter_mut().zip([low, high, mono]) {
            cut.states = [band.into(), low.into()];
        }
    }

    #[inline(always)]
    fn weights<S: Simd>(&self, simd: S, after_samples: usize) -> [Weights<f32x4<S>>; 3] {
        let [low_cut, high_cut, mono_bass] = &self.cuts;
        let low = low_cut.weights(HIGH_PASS, after_samples);
        let high = high_cut.weights(LOW_PASS, after_samples);
        let mut weights = [[f32x4::splat(simd, 0.0); WEIGHTS]; 3];
        for i in 0..WEIGHTS {
            (weights[0][i], weights[1][i]) =
                (f32x4::splat(simd, low[i]), f32x4::splat(simd, high[i]));
        }
        if mono_bass.is_on() {
            let side = mono_bass.weights(HIGH_PASS, after_samples);
            let moved = mono_bass.weights(PLUS_LOW_PASS, after_samples);
            let middle = mono_bass.weights(QUADRATURE, after_samples);
            for i in 0..WEIGHTS {
                weights[2][i] = f32x4::simd_from(simd, [side[i], moved[i], middle[i], 0.0]);
            }
        }
        weights
    }
}

struct Cut {
    frequency_hz: Option<f32>,
    /// The fourth root of the warped frequency: a straight ramp of it is nearly even in pitch.
    root: Ramp,
    /// 0 when off, 1 when on.
    amount: Ramp,
    /// The band-pass and the low-pass integrator of each lane.
    states: [[f32; 4]; 2],
}

impl Cut {
    fn set(&mut self, frequency_hz: Option<f32>, sample_rate_hz: f32) {
        if frequency_hz == self.frequency_hz {
            return;
        }
        self.frequency_hz = frequency_hz;
        if let Some(frequency_hz) = frequency_hz {
            self.root
                .set(warped(frequency_hz, sample_rate_hz).sqrt().sqrt());
            if !self.is_on() {
                self.root.finish();
                self.states = [[0.0; 4]; 2];
            }
        }
        self.amount.set(f32::from(frequency_hz.is_some()));
    }

    #[inline(always)]
    fn is_on(&self) -> bool {
        !self.amount.rests_at(0.0)
    }

    #[inline(always)]
    fn is_moving(&self) -> bool {
        self.root.is_moving() || self.amount.is_moving()
    }

    #[inline(always)]
    fn load<S: Simd>(&self, simd: S) -> [f32x4<S>; 2] {
        [
            f32x4::simd_from(simd, self.states[0]),
            f32x4::simd_from(simd, self.states[1]),
        ]
    }

    #[inline(always)]
    fn weights(&self, shape: Shape, after_samples: usize) -> Weights {
        let g = self.root.value_after(after_samples).powi(4) * shape.frequency_ratio;
        let amount = self.amount.value_after(after_samples);
        let [input, band, low] = shape.change;
        svf::weights(
            g,
            shape.damping,
            [amount * input, amount * band, amount * low],
        )
    }
}
