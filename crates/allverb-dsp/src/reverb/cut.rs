//! A few filters that share one frequency, and come and go together.

use fearless_simd::{dispatch, f32x4, prelude::*};

use super::svf::{self, WEIGHTS, Weights, warped};
use crate::SimdLevel;
use crate::filters::kernel::{State, settled_vector};
use crate::filters::leaps::{self, Leaps};
use crate::ramp::{RAMP_SECONDS, Ramp};

const SILENCE: f32 = 1e-10;
/// Often enough that hardly a decay gets from silence to the denormals in between.
const SETTLE_EVERY_SAMPLES: usize = 16;

/// One filter at a cut's frequency, in the terms of [`svf::weights`].
#[derive(Clone, Copy)]
pub struct Shape {
    pub frequency_ratio: f32,
    pub damping: f32,
    pub change: [f32; 3],
}

/// `N` is at most 4, so that each filter has a lane.
pub struct Cut<const N: usize> {
    shapes: [Shape; N],
    frequency_hz: Option<f32>,
    /// The fourth root of the warped frequency: a straight ramp of it is nearly even in pitch.
    root: Ramp,
    /// 0 when off, 1 when on.
    amount: Ramp,
    states: [State; N],
    /// Worked out once the ramps have ended.
    rested: Option<(Weights<[f32; 4]>, [Leaps; N])>,
}

impl<const N: usize> Cut<N> {
    pub fn new(shapes: [Shape; N], sample_rate_hz: f32) -> Self {
        let ramp = Ramp::new(RAMP_SECONDS, sample_rate_hz);
        Self {
            shapes,
            frequency_hz: None,
            root: ramp,
            amount: ramp,
            states: [[0.0; 2]; N],
            rested: None,
        }
    }

    pub fn set(&mut self, frequency_hz: Option<f32>, sample_rate_hz: f32) {
        if frequency_hz == self.frequency_hz {
            return;
        }
        (self.frequency_hz, self.rested) = (frequency_hz, None);
        if let Some(frequency_hz) = frequency_hz {
            (self.root).set(warped(frequency_hz, sample_rate_hz).sqrt().sqrt());
            if !self.is_on() {
                self.root.finish();
                self.skip(0);
            }
        }
        self.amount.set(f32::from(frequency_hz.is_some()));
    }

    #[inline(always)]
    pub fn is_on(&self) -> bool {
        !self.amount.rests_at(0.0)
    }

    pub fn is_silent(&self) -> bool {
        let mut states = self.states.as_flattened().iter();
        !self.is_on() || states.all(|state| state.abs() < SILENCE)
    }

    /// Forgets all sound, and lets time pass.
    pub fn skip(&mut self, samples: usize) {
        self.states = [[0.0; 2]; N];
        self.advance(samples);
    }

    fn advance(&mut self, samples: usize) {
        self.root.advance(samples);
        self.amount.advance(samples);
    }

    /// Filters a signal of the same length with each shape.
    pub fn process(&mut self, simd: SimdLevel, mut signals: [&mut [f32]; N]) {
        let samples = signals[0].len();
        if self.rested.is_none() && !(self.root.is_moving() || self.amount.is_moving()) {
            self.rest();
        }
        let mut states = self.states;
        dispatch!(simd.0, simd => match &self.rested {
            Some((weights, leaps)) => {
                let whole = signals.each_mut().map(|signal| &mut **signal);
                leaps::run(simd, leaps.each_ref(), &mut states, whole);
                let first = leaps::covered_samples(samples);
                tick_from(simd, first, &mut states, signals, #[inline(always)] |_| *weights);
            }
            None => tick_from(simd, 0, &mut states, signals, #[inline(always)] |n| self.weights(n)),
        });
        self.states = states;
        self.advance(samples);
    }

    #[cold]
    fn rest(&mut self) {
        let weights = self.weights(0);
        let leaps = std::array::from_fn(|lane| {
            let weights = weights.map(|lanes| f64::from(lanes[lane]));
            Leaps::of(|state, input| svf::tick(&weights, state, input))
        });
        self.rested = Some((weights, leaps));
    }

    #[inline(always)]
    fn weights(&self, after_samples: usize) -> Weights<[f32; 4]> {
        let g = self.root.value_after(after_samples).powi(4);
        let amount = self.amount.value_after(after_samples);
        let mut lanes = [[0.0; 4]; WEIGHTS];
        for lane in 0..4 {
            // Every lane is filled, so that this is vector code.
            let shape = self.shapes[lane.min(N - 1)];
            let [input, band, low] = shape.change;
            let change = [amount * input, amount * band, amount * low];
            let weights = svf::weights(g * shape.frequency_ratio, shape.damping, change);
            for (lanes, weight) in lanes.iter_mut().zip(weights) {
                lanes[lane] = weight;
            }
        }
        lanes
    }
}

/// Filters sample by sample, from the `first` on.
#[inline(always)]
fn tick_from<S: Simd, const N: usize>(
    simd: S,
    first: usize,
    states: &mut [State; N],
    mut signals: [&mut [f32]; N],
    weights_at: impl Fn(usize) -> Weights<[f32; 4]>,
) {
    let mut state = [f32x4::splat(simd, 0.0); 2];
    for (lane, &[band, low]) in states.iter().enumerate() {
        (state[0][lane], state[1][lane]) = (band, low);
    }
    for n in first..signals[0].len() {
        let mut frame = f32x4::splat(simd, 0.0);
        let mut weights = [frame; WEIGHTS];
        for (vector, lanes) in weights.iter_mut().zip(weights_at(n)) {
            *vector = f32x4::load_array(simd, lanes);
        }
        for (lane, signal) in signals.iter().enumerate() {
            frame[lane] = signal[n];
        }
        (frame, state) = svf::tick(&weights, state, frame);
        for (lane, signal) in signals.iter_mut().enumerate() {
            signal[n] = frame[lane];
        }
        if n.is_multiple_of(SETTLE_EVERY_SAMPLES) {
            state = settled_vector(simd, state);
        }
    }
    for (lane, kept) in states.iter_mut().enumerate() {
        *kept = [state[0][lane], state[1][lane]];
    }
}
