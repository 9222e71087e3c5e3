//! Allpass filters, and the bell and shelves that are built on them.
//!
//! | Type | Filters |
//! |---|---|
//! | [`Section`] | first- and second-order allpasses, bell, low and high shelf |
//! | [`SchroederAllpass`] | an allpass around a delay line |
//! | [`LatticeAllpass`] | an allpass of any order |
//!
//! Each is a [`Filter`]: it processes `f32` samples and describes itself in `f64`.
//!
//! ```
//! use allverb_dsp::filters::{Filter, Section};
//!
//! let mut allpass = Section::first_order_allpass(1000.0, 48_000.0)?;
//! let response = allpass.response(1000.0, 48_000.0);
//! assert!((response.norm() - 1.0).abs() < 1e-12);
//! assert!((response.arg().to_degrees() + 90.0).abs() < 1e-9);
//!
//! // An allpass moves energy in time, and neither adds nor removes any.
//! let impulse = (0..1000).map(|n| if n == 0 { 1.0 } else { 0.0 });
//! let energy: f32 = impulse.map(|x| allpass.process(x).powi(2)).sum();
//! assert!((energy - 1.0).abs() < 1e-5);
//! # Ok::<(), allverb_dsp::filters::FilterError>(())
//! ```

pub(crate) mod design;
mod error;
pub(crate) mod kernel;
mod lattice;
pub(crate) mod leaps;
pub(crate) mod ring_out;
mod schroeder;
mod section;

pub use error::FilterError;
pub use lattice::LatticeAllpass;
pub use num_complex::Complex64;
pub use schroeder::SchroederAllpass;
pub use section::Section;

/// A filter that can describe itself. Frequencies are held between 0 and half the sample rate.
pub trait Filter {
    /// Filters one sample. Never allocates.
    fn process(&mut self, input: f32) -> f32;

    /// Forgets all sound.
    fn reset(&mut self);

    /// The gain and phase at a frequency.
    fn response(&self, frequency_hz: f64, sample_rate_hz: f64) -> Complex64;

    /// How long a narrow band around a frequency takes to come through.
    fn group_delay_seconds(&self, frequency_hz: f64, sample_rate_hz: f64) -> f64;

    /// The poles in the z-plane, all inside the unit circle.
    fn poles(&self) -> Vec<Complex64>;

    /// The finite zeros in the z-plane. An allpass has one at the reciprocal of each pole.
    fn zeros(&self) -> Vec<Complex64>;
}

/// A frequency in radians per sample, from 0 to π.
pub(crate) fn radians_per_sample(frequency_hz: f64, sample_rate_hz: f64) -> f64 {
    std::f64::consts::TAU * (frequency_hz / sample_rate_hz).clamp(0.0, 0.5)
}

/// The zeros of the allpass with these poles. A pole at the origin has its zero at infinity.
fn allpass_zeros(poles: Vec<Complex64>) -> Vec<Complex64> {
    let zeros = poles.into_iter().map(|pole| pole.inv());
    zeros.filter(|zero| zero.is_finite()).collect()
}
