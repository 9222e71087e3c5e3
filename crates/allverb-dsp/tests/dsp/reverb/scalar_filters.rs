//! The filters of the scalar model, found by other means than the engine's.

use std::f64::consts::{PI, SQRT_2};

use allverb_dsp::settings::ReverbSettings;
use num_complex::Complex64;

/// A gain and first-order sections, each with a complex zero and pole.
#[derive(Clone)]
pub struct Sections {
    gain: f64,
    /// The zero, the pole and the state.
    sections: Vec<[Complex64; 3]>,
}

impl Sections {
    /// The stable, minimum-phase filter whose power gain is a ratio of polynomials in
    /// `x = tan²(π f / rate)`. They have the same degree, and the constant comes first.
    fn with_power_gain(numerator: &[f64], denominator: &[f64]) -> Self {
        let in_z = |x: Complex64| (1.0 - (-x).sqrt()) / (1.0 + (-x).sqrt());
        let pairs = roots(numerator).into_iter().zip(roots(denominator));
        let sections: Vec<_> = pairs
            .map(|(zero, pole)| [in_z(zero), in_z(pole), Complex64::ZERO])
            .collect();
        let at_0_hz: Complex64 = sections
            .iter()
            .map(|[zero, pole, _]| (1.0 - zero) / (1.0 - pole))
            .product();
        Self {
            gain: (numerator[0] / denominator[0]).sqrt() / at_0_hz.re,
            sections,
        }
    }

    pub fn tick(&mut self, input: f64) -> f64 {
        let mut signal = Complex64::from(input * self.gain);
        for [zero, pole, state] in &mut self.sections {
            let output = signal + *state;
            (*state, signal) = (*pole * output - *zero * signal, output);
        }
        signal.re
    }
}

/// By the method of Durand and Kerner.
fn roots(polynomial: &[f64]) -> Vec<Complex64> {
    let degree = polynomial.len() - 1;
    let mut roots: Vec<_> = (0..degree)
        .map(|i| Complex64::new(0.4, 0.9).powu(i as u32 + 1))
        .collect();
    for i in (0..degree).cycle().take(600) {
        let value = polynomial
            .iter()
            .rfold(Complex64::ZERO, |sum, c| sum * roots[i] + c);
        let others = (0..degree).filter(|&j| j != i).map(|j| roots[i] - roots[j]);
        let step = value / others.product::<Complex64>() / polynomial[degree];
        roots[i] -= step;
    }
    roots
}

fn warped(frequency_hz: f32, rate_hz: f64) -> f64 {
    (PI * (f64::from(frequency_hz) / rate_hz).min(0.49)).tan()
}

/// The two filters in each comb's loop, given the pole of Damping alone.
pub fn loop_filters(settings: &ReverbSettings, pole: f64, rate_hz: f64) -> [Sections; 2] {
    let gain = |decay: f32| {
        let gain = f64::from(settings.feedback).powf(1.0 / f64::from(decay) - 1.0);
        gain.clamp(250f64.powf(-0.5), 250f64.sqrt())
    };
    let (g, w) = (
        gain(settings.low_decay),
        warped(settings.low_crossover_hz, rate_hz).powi(-4),
    );
    let low = Sections::with_power_gain(&[g, 0.0, w], &[1.0 / g, 0.0, w]);

    let k = 4.0 * pole / (1.0 - pole).powi(2);
    let sine_squared = warped(8000.0, rate_hz).atan().sin().powi(2);
    let high_k =
        ((1.0 + k * sine_squared).powf(1.0 / f64::from(settings.high_decay)) - 1.0) / sine_squared;
    let high_k = high_k.clamp(k / 8.0, k * 16.0);
    let (g, w) = (
        gain(settings.high_decay),
        warped(settings.high_crossover_hz, rate_hz).powi(-4),
    );
    let high = Sections::with_power_gain(
        &[1.0, 1.0, g * w, g * w],
        &[1.0, 1.0 + k, w / g, w / g * (1.0 + high_k)],
    );
    [low, high]
}

/// Mono Bass on the two sides.
pub fn mono_bass([left, right]: [Vec<f64>; 2], frequency_hz: f32, rate_hz: f64) -> [Vec<f64>; 2] {
    let g = warped(frequency_hz, rate_hz);
    let halves = |sign: f64| -> Vec<f64> {
        left.iter()
            .zip(&right)
            .map(|(l, r)| (l + sign * r) / 2.0)
            .collect()
    };
    let poles = [
        1.0 + SQRT_2 * g + g * g,
        2.0 * (g * g - 1.0),
        1.0 - SQRT_2 * g + g * g,
    ];
    let side = biquad(&halves(-1.0), [1.0, -2.0, 1.0], poles);
    let moved = biquad(&halves(-1.0), [g * g, 2.0 * g * g, g * g], poles);
    let h = g / 6.0;
    let middle = biquad(
        &halves(1.0),
        [1.0 - h, -1.0 - h, 0.0],
        [1.0 + h, h - 1.0, 0.0],
    );
    [1.0, -1.0].map(|sign| {
        (0..left.len())
            .map(|n| middle[n] + moved[n] + sign * side[n])
            .collect()
    })
}

fn biquad(input: &[f64], b: [f64; 3], a: [f64; 3]) -> Vec<f64> {
    let (mut x, mut y) = ([0.0; 2], [0.0; 2]);
    let tick = |&input: &f64| {
        let output = (b[0] * input + b[1] * x[0] + b[2] * x[1] - a[1] * y[0] - a[2] * y[1]) / a[0];
        (x, y) = ([input, x[0]], [output, y[0]]);
        output
    };
    input.iter().map(tick).collect()
}
