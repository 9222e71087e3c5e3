//! First- and second-order filters.

use num_complex::Complex64;

use super::design::{Design, warp};
use super::error::{require, require_positive, require_stable};
use super::kernel::{self, Coefficients, State};
use super::{Filter, FilterError, radians_per_sample};

/// A first- or second-order allpass, or a bell or shelf made of one and its input.
///
/// Every constructor refuses a number that is not finite, and a frequency that is not between 0
/// and half the sample rate.
#[derive(Clone, Debug)]
pub struct Section {
    design: Design,
    coefficients: Coefficients,
    state: State,
}

impl Section {
    /// The allpass that turns from 0° at DC through -90° at `break_hz` to -180° at Nyquist.
    pub fn first_order_allpass(break_hz: f64, sample_rate_hz: f64) -> Result<Self, FilterError> {
        let corner = corner(break_hz, sample_rate_hz)?;
        Ok(Self::new(Design::first_order_allpass(corner)))
    }

    /// The allpass `(a + z⁻¹) / (1 + a z⁻¹)`.
    ///
    /// ```
    /// use allverb_dsp::filters::{Filter, Section};
    ///
    /// let mut delay = Section::first_order_allpass_from_coefficient(0.0)?;
    /// assert_eq!([1.0, 2.0, 3.0].map(|x| delay.process(x)), [0.0, 1.0, 2.0]);
    /// # Ok::<(), allverb_dsp::filters::FilterError>(())
    /// ```
    pub fn first_order_allpass_from_coefficient(a: f64) -> Result<Self, FilterError> {
        let a = require_stable("coefficient", a)?;
        let corner = (1.0 + a) / (1.0 - a);
        Ok(Self::new(Design::first_order_allpass(corner)))
    }

    /// The allpass `(s² - s/Q + 1) / (s² + s/Q + 1)`, which passes -180° at `frequency_hz`.
    ///
    /// ```
    /// use allverb_dsp::filters::{Filter, Section};
    ///
    /// // The delay at the centre is 2Q / (π f).
    /// let allpass = Section::second_order_allpass(100.0, 5.0, 48_000.0)?;
    /// assert!((allpass.group_delay_seconds(100.0, 48_000.0) - 0.0318).abs() < 1e-4);
    /// # Ok::<(), allverb_dsp::filters::FilterError>(())
    /// ```
    pub fn second_order_allpass(
        frequency_hz: f64,
        q: f64,
        sample_rate_hz: f64,
    ) -> Result<Self, FilterError> {
        let corner = corner(frequency_hz, sample_rate_hz)?;
        let q = require_positive("Q", q)?;
        Ok(Self::new(Design::second_order_allpass(corner, q)))
    }

    /// The allpass with the denominator `1 - 2r cos(2π fc/fs) z⁻¹ + r² z⁻²`.
    ///
    /// ```
    /// use allverb_dsp::filters::Section;
    ///
    /// let error = Section::second_order_allpass_from_pole(1.02, 440.0, 48_000.0).unwrap_err();
    /// assert_eq!(
    ///     error.to_string(),
    ///     "the filter is unstable: its pole radius is 1.02, and must be less than 1 in size"
    /// );
    /// ```
    pub fn second_order_allpass_from_pole(
        radius: f64,
        centre_hz: f64,
        sample_rate_hz: f64,
    ) -> Result<Self, FilterError> {
        let radius = require_stable("pole radius", radius)?;
        corner(centre_hz, sample_rate_hz)?;
        let pole = Complex64::from_polar(radius, radians_per_sample(centre_hz, sample_rate_hz));
        Ok(Self::new(Design::with_pole(pole)))
    }

    /// A boost or cut of up to 120 dB around `frequency_hz`. `q` sets the width at half the gain
    /// in decibels, so a cut undoes the same boost.
    ///
    /// ```
    /// use allverb_dsp::filters::{Filter, Section};
    ///
    /// let boost = Section::bell(1000.0, 2.0, 6.0, 48_000.0)?;
    /// let cut = Section::bell(1000.0, 2.0, -6.0, 48_000.0)?;
    /// let both = boost.response(1234.0, 48_000.0) * cut.response(1234.0, 48_000.0);
    /// assert!((both - 1.0).norm() < 1e-12);
    /// # Ok::<(), allverb_dsp::filters::FilterError>(())
    /// ```
    pub fn bell(
        frequency_hz: f64,
        q: f64,
        gain_db: f64,
        sample_rate_hz: f64,
    ) -> Result<Self, FilterError> {
        let corner = corner(frequency_hz, sample_rate_hz)?;
        let q = require_positive("Q", q)?;
        Ok(Self::new(Design::bell(corner, q, gain(gain_db)?)))
    }

    /// A first-order boost or cut of up to 120 dB below `frequency_hz`, and half of it there.
    pub fn low_shelf(
        frequency_hz: f64,
        gain_db: f64,
        sample_rate_hz: f64,
    ) -> Result<Self, FilterError> {
        let corner = corner(frequency_hz, sample_rate_hz)?;
        Ok(Self::new(Design::low_shelf(corner, gain(gain_db)?)))
    }

    /// A first-order boost or cut of up to 120 dB above `frequency_hz`, and half of it there.
    pub fn high_shelf(
        frequency_hz: f64,
        gain_db: f64,
        sample_rate_hz: f64,
    ) -> Result<Self, FilterError> {
        let corner = corner(frequency_hz, sample_rate_hz)?;
        Ok(Self::new(Design::high_shelf(corner, gain(gain_db)?)))
    }

    /// Takes the response of `other` and keeps its own sound. The output stays bounded however
    /// often this is called.
    ///
    /// ```
    /// use allverb_dsp::filters::{Filter, Section};
    ///
    /// let mut sweep = Section::first_order_allpass(20.0, 48_000.0)?;
    /// for frequency_hz in 20..20_000 {
    ///     sweep.retune(&Section::first_order_allpass(frequency_hz.into(), 48_000.0)?);
    ///     assert!(sweep.process(0.5).abs() < 0.501);
    /// }
    /// # Ok::<(), allverb_dsp::filters::FilterError>(())
    /// ```
    pub fn retune(&mut self, other: &Self) {
        let [band, low] = self.state;
        // The first order would never empty the state that only the second has.
        let same_order = self.design.order == other.design.order;
        *self = Self {
            state: [if same_order { band } else { 0.0 }, low],
            ..*other
        };
    }

    fn new(design: Design) -> Self {
        Self {
            design,
            coefficients: kernel::coefficients(&design),
            state: State::default(),
        }
    }
}

impl Filter for Section {
    #[inline]
    fn process(&mut self, input: f32) -> f32 {
        let output = kernel::tick_scalar(&self.coefficients, &mut self.state, input);
        self.state = kernel::settled(self.state);
        output
    }

    fn reset(&mut self) {
        self.state = State::default();
    }

    fn response(&self, frequency_hz: f64, sample_rate_hz: f64) -> Complex64 {
        self.design.response(warp(frequency_hz, sample_rate_hz))
    }

    fn group_delay_seconds(&self, frequency_hz: f64, sample_rate_hz: f64) -> f64 {
        let warped = warp(frequency_hz, sample_rate_hz);
        self.design.group_delay_samples(warped) / sample_rate_hz
    }

    fn poles(&self) -> Vec<Complex64> {
        self.design.poles().collect()
    }

    fn zeros(&self) -> Vec<Complex64> {
        self.design.zeros().collect()
    }
}

fn corner(frequency_hz: f64, sample_rate_hz: f64) -> Result<f64, FilterError> {
    let nyquist_hz = require_positive("sample rate", sample_rate_hz)? / 2.0;
    let inside = frequency_hz > 0.0 && frequency_hz < nyquist_hz;
    let expected = "above 0 and below half the sample rate";
    require("frequency", frequency_hz, inside, expected)?;
    Ok(warp(frequency_hz, sample_rate_hz))
}

fn gain(gain_db: f64) -> Result<f64, FilterError> {
    require("gain", gain_db, gain_db.abs() <= 120.0, "within ±120 dB")?;
    Ok(10f64.powf(gain_db / 20.0))
}
