//! Runs a second-order section at rest several samples at a time.
//!
//! Sample by sample, each has to wait for the one before. But a section is linear, so its next six
//! outputs and the change of its two states are a matrix times its next six inputs and its states:
//! eight multiply-adds on a vector of eight.

use fearless_simd::{f32x8, prelude::*};

use super::kernel::{State, settled_vector};

const LEAP_SAMPLES: usize = 6;
const LANES: usize = LEAP_SAMPLES + 2;
/// Often enough that hardly a decay gets from silence to the denormals in between.
const SETTLE_EVERY_LEAPS: usize = 3;
/// Smaller weights do nothing, and their products would be denormal.
const NEGLIGIBLE: f64 = 1e-14;

/// What each input and each state adds to the outputs and to the states.
#[derive(Clone, Copy)]
#[repr(align(32))]
pub(crate) struct Leaps([[f32; LANES]; LANES]);

impl Leaps {
    pub const SILENT: Self = Self([[0.0; LANES]; LANES]);

    /// For the section whose `tick` turns a state and an input into an output and the next state.
    pub fn of(tick: impl Fn(State<f64>, f64) -> (f64, State<f64>)) -> Self {
        Self(std::array::from_fn(|column| {
            let mut lanes: [f64; LANES] = std::array::from_fn(|lane| f64::from(lane == column));
            let mut state = [lanes[LEAP_SAMPLES], lanes[LEAP_SAMPLES + 1]];
            for sample in &mut lanes[..LEAP_SAMPLES] {
                (*sample, state) = tick(state, *sample);
            }
            // A change is a small number, which `f32` holds better than one near 1.
            for (lane, state) in lanes[LEAP_SAMPLES..].iter_mut().zip(state) {
                *lane = state - *lane;
            }
            lanes.map(|weight| (weight * f64::from(weight.abs() > NEGLIGIBLE)) as f32)
        }))
    }

    #[inline(always)]
    fn leap<S: Simd>(&self, simd: S, state: &mut State<f32x8<S>>, samples: &mut [f32]) {
        let column = |index: usize| f32x8::load_array(simd, self.0[index]);
        let mut sum = column(0) * samples[0];
        for (index, &sample) in samples.iter().enumerate().skip(1) {
            sum = column(index).mul_add(sample, sum);
        }
        sum = column(LEAP_SAMPLES).mul_add(state[0], sum);
        sum = column(LEAP_SAMPLES + 1).mul_add(state[1], sum);
        samples.copy_from_slice(&sum.as_slice()[..LEAP_SAMPLES]);
        *state = [
            state[0] + sum[LEAP_SAMPLES],
            state[1] + sum[LEAP_SAMPLES + 1],
        ];
    }
}

/// How many of so many samples [`run`] filters. The rest is for the caller.
#[inline(always)]
pub(crate) fn covered_samples(samples: usize) -> usize {
    samples - samples % LEAP_SAMPLES
}

/// Filters signals of one length in place. Each works while the others wait for their states.
#[inline(always)]
pub(crate) fn run<S: Simd, const N: usize>(
    simd: S,
    sections: [&Leaps; N],
    states: &mut [State; N],
    signals: [&mut [f32]; N],
) {
    let mut vectors = [[f32x8::splat(simd, 0.0); 2]; N];
    for (vectors, &[band, low]) in vectors.iter_mut().zip(&*states) {
        *vectors = [f32x8::splat(simd, band), f32x8::splat(simd, low)];
    }
    let mut leaps_to_settling = 0;
    for leap in 0..signals[0].len() / LEAP_SAMPLES {
        for (index, state) in vectors.iter_mut().enumerate() {
            let samples = &mut signals[index][leap * LEAP_SAMPLES..][..LEAP_SAMPLES];
            sections[index].leap(simd, state, samples);
        }
        leaps_to_settling += 1;
        if leaps_to_settling == SETTLE_EVERY_LEAPS {
            leaps_to_settling = 0;
            for state in &mut vectors {
                *state = settled_vector(simd, *state);
            }
        }
    }
    for (state, [band, low]) in states.iter_mut().zip(vectors) {
        *state = [band[0], low[0]];
    }
}
