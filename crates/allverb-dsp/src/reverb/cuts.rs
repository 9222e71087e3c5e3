//! The low cut and the high cut: second-order Butterworth filters on the wet signal.
//!
//! They are state-variable filters, which stay calm while their frequency moves.

use std::f32::consts::{PI, SQRT_2};

use fearless_simd::{dispatch, f32x4, prelude::*};

use crate::SimdLevel;
use crate::ramp::{RAMP_SECONDS, Ramp};
use crate::settings::ReverbSettings;

const SILENCE: f32 = 1e-10;
/// Keeps the states from sinking into denormals.
const FLOOR: f32 = 1e-20;

/// The frequency as the bilinear transform sees it, held below Nyquist.
pub fn warped(frequency_hz: f32, sample_rate_hz: f32) -> f32 {
    (PI * (frequency_hz / sample_rate_hz).min(0.49)).tan()
}

pub struct Cuts {
    cuts: [Cut; 2],
    sample_rate_hz: f32,
    simd: SimdLevel,
}

impl Cuts {
    pub fn new(sample_rate_hz: f32, simd: SimdLevel) -> Self {
        let ramp = Ramp::new(RAMP_SECONDS, sample_rate_hz);
        Self {
            cuts: [[0.0, -SQRT_2, -1.0], [-1.0, 0.0, 1.0]].map(|change| Cut {
                change,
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
        self.cuts[0].set(settings.low_cut_hz, self.sample_rate_hz);
        self.cuts[1].set(settings.high_cut_hz, self.sample_rate_hz);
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
        dispatch!(self.simd.0, simd => {
            // One loop for both cuts, so that each works while the other waits.
            let [low_cut, high_cut] = &self.cuts;
            let (mut low, mut high) = (Filter::new(simd, low_cut), Filter::new(simd, high_cut));
            let moving = low_cut.is_moving() || high_cut.is_moving();
            for (i, (left, right)) in left.iter_mut().zip(&mut *right).enumerate() {
                if moving {
                    (low.weights, high.weights) = (low_cut.weights(i), high_cut.weights(i));
                }
                let frame = high.tick(low.tick(f32x4::simd_from(simd, [*left, *right, 0.0, 0.0])));
                (*left, *right) = (frame[0], frame[1]);
            }
            self.cuts[0].states = [low.band.into(), low.low.into()];
            self.cuts[1].states = [high.band.into(), high.low.into()];
        });
        self.advance(left.len());
    }
}

struct Cut {
    /// How much input, band-pass and low-pass this cut adds to its input.
    change: [f32; 3],
    frequency_hz: Option<f32>,
    /// The fourth root of the warped frequency: a straight ramp of it is nearly even in pitch.
    root: Ramp,
    /// 0 when off, 1 when on.
    amount: Ramp,
    /// The band-pass and the low-pass integrator, each with the sides in its first two lanes.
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
    fn weights(&self, after_samples: usize) -> Weights {
        let g = self.root.value_after(after_samples).powi(4);
        let a1 = 1.0 / (1.0 + g * (g + SQRT_2));
        let (a2, a3) = (g * a1, g * g * a1);
        let amount = self.amount.value_after(after_samples);
        let [input, band, low] = self.change;
        Weights {
            band: [2.0 * a1 - 1.0, 2.0 * a2],
            low: [2.0 * a2, 2.0 * a3],
            output: [
                amount * (band * a1 + low * a2),
                amount * (band * a2 + low * (a3 - 1.0)),
            ],
            through: 1.0 + amount * (input + low),
        }
    }
}

/// The filter multiplied out, so that little has to wait for the sample before. Each pair weighs
/// the band-pass state and the drive, which is the input less the low-pass state.
struct Weights {
    band: [f32; 2],
    low: [f32; 2],
    output: [f32; 2],
    through: f32,
}

/// A cut at work, held in registers.
struct Filter<S: Simd> {
    weights: Weights,
    band: f32x4<S>,
    low: f32x4<S>,
}

impl<S: Simd> Filter<S> {
    #[inline(always)]
    fn new(simd: S, cut: &Cut) -> Self {
        Self {
            weights: cut.weights(0),
            band: f32x4::simd_from(simd, cut.states[0]),
            low: f32x4::simd_from(simd, cut.states[1]),
        }
    }

    #[inline(always)]
    fn tick(&mut self, input: f32x4<S>) -> f32x4<S> {
        let (band, drive, weights) = (self.band, input - self.low, &self.weights);
        self.band = drive.mul_add(weights.band[1], band.mul_add(weights.band[0], FLOOR));
        self.low = drive.mul_add(weights.low[1], band.mul_add(weights.low[0], self.low));
        drive.mul_add(
            weights.output[1],
            band.mul_add(weights.output[0], input * weights.through),
        )
    }
}
