//! The low cut and the high cut: second-order Butterworth filters on the wet signal.
//!
//! They are state-variable filters, which stay calm while their frequency moves.

use std::f32::consts::{PI, SQRT_2};

use super::ROUNDING;
use crate::ramp::{RAMP_SECONDS, Ramp};
use crate::settings::ReverbSettings;

const SILENCE: f32 = 1e-10;

/// The frequency as the bilinear transform sees it, held below Nyquist.
pub fn warped(frequency_hz: f32, sample_rate_hz: f32) -> f32 {
    (PI * (frequency_hz / sample_rate_hz).min(0.49)).tan()
}

pub struct Cuts {
    cuts: [Cut; 2],
    sample_rate_hz: f32,
}

impl Cuts {
    pub fn new(sample_rate_hz: f32) -> Self {
        let ramp = Ramp::new(RAMP_SECONDS, sample_rate_hz);
        Self {
            cuts: [[0.0, -SQRT_2, -1.0], [-1.0, 0.0, 1.0]].map(|change| Cut {
                change,
                frequency_hz: None,
                root: ramp,
                amount: ramp,
                states: [[0.0; 2]; 2],
            }),
            sample_rate_hz,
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
            cut.states = [[0.0; 2]; 2];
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
        // One loop for both cuts and both sides, so that each works while the others wait.
        let mut cuts = self.cuts.map(|cut| (cut, cut.coefficients(0)));
        for (i, (left, right)) in left.iter_mut().zip(right).enumerate() {
            for (cut, coefficients) in &mut cuts {
                if cut.root.is_moving() || cut.amount.is_moving() {
                    *coefficients = cut.coefficients(i);
                }
                if cut.is_on() {
                    *left = coefficients.tick(&mut cut.states[0], *left);
                    *right = coefficients.tick(&mut cut.states[1], *right);
                }
            }
        }
        self.cuts = cuts.map(|(cut, _)| cut);
        self.advance(left.len());
    }
}

#[derive(Clone, Copy)]
struct Cut {
    /// How much input, band-pass and low-pass this cut adds to its input.
    change: [f32; 3],
    frequency_hz: Option<f32>,
    /// The fourth root of the warped frequency: a straight ramp of it is nearly even in pitch.
    root: Ramp,
    /// 0 when off, 1 when on.
    amount: Ramp,
    /// The two integrators of each side.
    states: [[f32; 2]; 2],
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
                self.states = [[0.0; 2]; 2];
            }
        }
        self.amount.set(f32::from(frequency_hz.is_some()));
    }

    fn is_on(&self) -> bool {
        !self.amount.rests_at(0.0)
    }

    fn coefficients(&self, after_samples: usize) -> Coefficients {
        let g = self.root.value_after(after_samples).powi(4);
        let loop_gain = 1.0 / (1.0 + g * (g + SQRT_2));
        Coefficients {
            integrate: [loop_gain, g * loop_gain, g * g * loop_gain],
            change: self
                .change
                .map(|share| share * self.amount.value_after(after_samples)),
        }
    }
}

struct Coefficients {
    integrate: [f32; 3],
    change: [f32; 3],
}

impl Coefficients {
    #[inline(always)]
    fn tick(&self, [band_state, low_state]: &mut [f32; 2], input: f32) -> f32 {
        let [a1, a2, a3] = self.integrate;
        let drive = input - *low_state;
        let band = a1 * *band_state + a2 * drive;
        let low_rise = a2 * *band_state + a3 * drive;
        let low = *low_state + low_rise;
        *band_state = 2.0 * band + (ROUNDING - *band_state) - ROUNDING;
        *low_state = 2.0 * low_rise + (ROUNDING + *low_state) - ROUNDING;
        (1.0 + self.change[0]) * input + self.change[1] * band + self.change[2] * low
    }
}
