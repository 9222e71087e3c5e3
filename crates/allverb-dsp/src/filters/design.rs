//! The mathematics of one first- or second-order section.

use num_complex::Complex64;

use super::radians_per_sample;

/// The highest frequency of a band or a phaser stage, as a share of the sample rate. It leaves
/// 20 kHz untouched at 44.1 kHz.
pub(crate) const HIGHEST_SHARE_OF_RATE: f32 = 0.46;

/// A frequency on the analogue axis of the bilinear transform: `tan(π f / fs)`.
pub(crate) fn warp(frequency_hz: f64, sample_rate_hz: f64) -> f64 {
    (radians_per_sample(frequency_hz, sample_rate_hz) / 2.0).tan()
}

/// The inverse of [`warp`].
pub(crate) fn unwarp(warped: f64, sample_rate_hz: f64) -> f64 {
    warped.atan() * sample_rate_hz / std::f64::consts::PI
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Order {
    First,
    Second,
}

/// `dry + wet · A(s)`, where the allpass `A` is `P(-damping) / P(damping)`.
///
/// `P(c)` is `1 + c s` in the first order and `1 + c s + s²` in the second, and `s` is the
/// bilinear transform's variable divided by `corner`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Design {
    pub order: Order,
    /// The allpass's frequency, warped.
    pub corner: f64,
    /// 1/Q in the second order, and 1 in the first.
    pub damping: f64,
    pub dry: f64,
    pub wet: f64,
}

impl Design {
    pub fn first_order_allpass(corner: f64) -> Self {
        Self {
            order: Order::First,
            corner,
            damping: 1.0,
            dry: 0.0,
            wet: 1.0,
        }
    }

    pub fn second_order_allpass(corner: f64, q: f64) -> Self {
        Self {
            order: Order::Second,
            damping: q.recip(),
            ..Self::first_order_allpass(corner)
        }
    }

    /// The second-order allpass with this pole and its conjugate.
    pub fn with_pole(pole: Complex64) -> Self {
        let s = (pole - 1.0) / (pole + 1.0);
        Self::second_order_allpass(s.norm(), s.norm() / (-2.0 * s.re))
    }

    // The allpasses of the next three move with the root of the gain, so that a cut mirrors the
    // same boost.

    pub fn bell(corner: f64, q: f64, gain: f64) -> Self {
        Self::second_order_allpass(corner, q * gain.sqrt()).weighted(1.0, gain)
    }

    pub fn low_shelf(corner: f64, gain: f64) -> Self {
        Self::first_order_allpass(corner / gain.sqrt()).weighted(gain, 1.0)
    }

    pub fn high_shelf(corner: f64, gain: f64) -> Self {
        Self::first_order_allpass(corner * gain.sqrt()).weighted(1.0, gain)
    }

    /// Mixes in the input, for these gains where the allpass is in phase and out of phase.
    fn weighted(self, in_phase: f64, out_of_phase: f64) -> Self {
        Self {
            dry: (in_phase + out_of_phase) / 2.0,
            wet: (in_phase - out_of_phase) / 2.0,
            ..self
        }
    }

    /// The largest gain at any frequency.
    pub fn peak_gain(&self) -> f64 {
        self.dry.abs() + self.wet.abs()
    }

    /// The `c` of the numerator: the whole section is `(dry + wet) P(c) / P(damping)`.
    fn zero_damping(&self) -> f64 {
        self.damping * (self.dry - self.wet) / (self.dry + self.wet)
    }

    /// `P(c)` at a warped frequency.
    fn polynomial(&self, c: f64, warped: f64) -> Complex64 {
        let w = warped / self.corner;
        match self.order {
            Order::First => Complex64::new(1.0, c * w),
            Order::Second => Complex64::new(1.0 - w * w, c * w),
        }
    }

    pub fn response(&self, warped: f64) -> Complex64 {
        (self.dry + self.wet) * self.polynomial(self.zero_damping(), warped)
            / self.polynomial(self.damping, warped)
    }

    /// Free of jumps, because neither polynomial crosses the real axis.
    pub fn phase_radians(&self, warped: f64) -> f64 {
        self.polynomial(self.zero_damping(), warped).arg()
            - self.polynomial(self.damping, warped).arg()
    }

    pub fn group_delay_samples(&self, warped: f64) -> f64 {
        let phase_slope = |c: f64| {
            let p = self.polynomial(c, warped);
            c * (2.0 - p.re) / p.norm_sqr()
        };
        let warp_slope = (1.0 + warped * warped) / (2.0 * self.corner);
        (phase_slope(self.damping) - phase_slope(self.zero_damping())) * warp_slope
    }

    pub fn poles(&self) -> impl Iterator<Item = Complex64> + use<> {
        self.roots(self.damping)
    }

    pub fn zeros(&self) -> impl Iterator<Item = Complex64> + use<> {
        self.roots(self.zero_damping())
    }

    /// The finite roots of `P(c)` in the z-plane, the one above the real axis first.
    fn roots(&self, c: f64) -> impl Iterator<Item = Complex64> + use<> {
        let in_s = match self.order {
            Order::First => [Some(Complex64::from(-c.recip())), None],
            Order::Second => {
                let offset = Complex64::from(c * c / 4.0 - 1.0).sqrt();
                [Some(offset - c / 2.0), Some(-offset - c / 2.0)]
            }
        };
        let corner = self.corner;
        let to_z = move |s: Complex64| (1.0 + corner * s) / (1.0 - corner * s);
        let in_z = in_s.into_iter().flatten().map(to_z);
        in_z.filter(|z| z.is_finite())
    }
}
