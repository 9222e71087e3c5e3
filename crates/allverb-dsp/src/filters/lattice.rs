//! The allpass of any order.

use num_complex::Complex64;

use super::error::{require, require_stable};
use super::kernel::SILENCE;
use super::{Filter, FilterError, allpass_zeros, radians_per_sample};

/// The allpass with a given denominator, whose numerator is the same coefficients reversed.
///
/// It runs as a normalised lattice: a chain of rotations, which cannot add energy. Its state is
/// `f64`, because the poles of a long polynomial are far more sensitive than those of a section.
///
/// ```
/// use allverb_dsp::filters::{Filter, LatticeAllpass};
///
/// let allpass = LatticeAllpass::from_denominator(&[1.0, -0.9, 0.5, -0.1])?;
/// assert_eq!(allpass.poles().len(), 3);
/// assert!((allpass.response(5000.0, 48_000.0).norm() - 1.0).abs() < 1e-12);
///
/// assert!(LatticeAllpass::from_denominator(&[1.0, -2.5, 0.9]).is_err());
/// # Ok::<(), allverb_dsp::filters::FilterError>(())
/// ```
#[derive(Clone, Debug)]
pub struct LatticeAllpass {
    /// Scaled to begin with 1.
    denominator: Box<[f64]>,
    /// Innermost first.
    rotations: Box<[Rotation]>,
}

#[derive(Clone, Copy, Debug)]
struct Rotation {
    reflection: f64,
    transmission: f64,
    /// What the rotations inside this one gave back a sample ago.
    held: f64,
}

impl LatticeAllpass {
    /// The allpass with the denominator `a₀ + a₁ z⁻¹ + a₂ z⁻² + …`, which has to be stable.
    pub fn from_denominator(coefficients: &[f64]) -> Result<Self, FilterError> {
        let first = coefficients.first().copied().unwrap_or(0.0);
        require("first coefficient", first, first != 0.0, "finite and not 0")?;
        let denominator = coefficients
            .iter()
            .map(|a| require("coefficient", a / first, true, "finite"))
            .collect::<Result<Box<[f64]>, _>>()?;

        // Levinson's recursion, run backwards, peels off one rotation at a time.
        let mut rotations = Vec::new();
        let mut rest = denominator.to_vec();
        while let [_, .., last] = rest[..] {
            let reflection = require_stable("reflection coefficient", last)?;
            let passed = 1.0 - reflection * reflection;
            rotations.push(Rotation {
                reflection,
                transmission: passed.sqrt(),
                held: 0.0,
            });
            rest = (rest.iter().zip(rest[1..].iter().rev()))
                .map(|(a, mirrored)| (a - reflection * mirrored) / passed)
                .collect();
        }
        rotations.reverse();
        Ok(Self {
            denominator,
            rotations: rotations.into(),
        })
    }

    /// The response and the group delay in samples, from the innermost rotation outwards.
    fn evaluate(&self, frequency_hz: f64, sample_rate_hz: f64) -> (Complex64, f64) {
        let delay = Complex64::cis(-radians_per_sample(frequency_hz, sample_rate_hz));
        let wrap = |(inner, inner_delay): (Complex64, f64), rotation: &Rotation| {
            let round_trip = 1.0 + rotation.reflection * delay * inner;
            (
                (rotation.reflection + delay * inner) / round_trip,
                (inner_delay + 1.0) * rotation.transmission.powi(2) / round_trip.norm_sqr(),
            )
        };
        self.rotations.iter().fold((Complex64::ONE, 0.0), wrap)
    }
}

impl Filter for LatticeAllpass {
    #[inline]
    fn process(&mut self, input: f32) -> f32 {
        let mut inward = f64::from(input);
        let mut output = 0.0;
        let mut outer = &mut output;
        let mut size = inward.abs();
        for rotation in self.rotations.iter_mut().rev() {
            *outer = rotation.reflection * inward + rotation.transmission * rotation.held;
            inward = rotation.transmission * inward - rotation.reflection * rotation.held;
            size += rotation.held.abs();
            outer = &mut rotation.held;
        }
        *outer = inward;
        if size < f64::from(SILENCE) {
            self.reset();
        }
        output as f32
    }

    fn reset(&mut self) {
        for rotation in &mut self.rotations {
            rotation.held = 0.0;
        }
    }

    fn response(&self, frequency_hz: f64, sample_rate_hz: f64) -> Complex64 {
        self.evaluate(frequency_hz, sample_rate_hz).0
    }

    fn group_delay_seconds(&self, frequency_hz: f64, sample_rate_hz: f64) -> f64 {
        self.evaluate(frequency_hz, sample_rate_hz).1 / sample_rate_hz
    }

    fn poles(&self) -> Vec<Complex64> {
        let last_nonzero = self.denominator.iter().rposition(|&a| a != 0.0);
        let mut poles = roots(&self.denominator[..=last_nonzero.unwrap_or(0)]);
        poles.resize(self.rotations.len(), Complex64::ZERO);
        poles
    }

    fn zeros(&self) -> Vec<Complex64> {
        allpass_zeros(self.poles())
    }
}

/// The roots of a polynomial, highest power first, by Aberth's method: Newton's steps, with each
/// estimate repelled by the others.
fn roots(polynomial: &[f64]) -> Vec<Complex64> {
    const MOST_ROUNDS: usize = 500;
    let degree = polynomial.len() - 1;
    // Off the real axis and not in conjugate pairs, which the steps could never leave.
    let start = |index| Complex64::cis(0.4 + std::f64::consts::TAU * index as f64 / degree as f64);
    let mut roots: Vec<_> = (0..degree).map(start).collect();
    for _ in 0..MOST_ROUNDS {
        let mut converged = true;
        for index in 0..degree {
            let z = roots[index];
            let horner = |(value, slope), &a| (value * z + a, slope * z + value);
            let origin = (Complex64::ZERO, Complex64::ZERO);
            let (value, slope): (Complex64, Complex64) = polynomial.iter().fold(origin, horner);
            let others = roots.iter().filter(|&&other| other != z);
            let repulsion: Complex64 = others.map(|other| (z - other).inv()).sum();
            let step = value / (slope - value * repulsion);
            if step.is_finite() {
                roots[index] -= step;
                converged &= step.norm() <= 1e-14 * z.norm();
            }
        }
        if converged {
            break;
        }
    }
    roots
}
