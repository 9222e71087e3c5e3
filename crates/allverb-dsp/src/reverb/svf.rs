//! The second-order filter of the cuts and Mono Bass.
//!
//! It is a state-variable filter, which stays calm while its frequency moves.

use std::f32::consts::PI;
use std::ops::{Add, Mul, Sub};

use crate::filters::kernel::State;

pub const WEIGHTS: usize = 7;

/// The filter multiplied out, so that little has to wait for the sample before, in the order in
/// which [`tick`] names them.
pub type Weights<T = f32> = [T; WEIGHTS];

/// The frequency as the bilinear transform sees it, held below Nyquist.
pub fn warped(frequency_hz: f32, sample_rate_hz: f32) -> f32 {
    (PI * (frequency_hz / sample_rate_hz).min(0.49)).tan()
}

/// A filter at a warped frequency `g` that adds so much of its input, band-pass and low-pass to its
/// input. `damping` is 1/Q.
#[inline(always)]
pub fn weights(g: f32, damping: f32, [input, band, low]: [f32; 3]) -> Weights {
    let a1 = 1.0 / (1.0 + g * (g + damping));
    let (a2, a3) = (g * a1, g * g * a1);
    [
        2.0 * a1 - 1.0,
        2.0 * a2,
        2.0 * a2,
        2.0 * a3,
        band * a1 + low * a2,
        band * a2 + low * (a3 - 1.0),
        1.0 + input + low,
    ]
}

/// Filters one sample. The state is the band-pass and the low-pass integrator.
#[inline(always)]
pub fn tick<T>(weights: &Weights<T>, [band, low]: State<T>, input: T) -> (T, State<T>)
where
    T: Copy + Add<Output = T> + Sub<Output = T> + Mul<Output = T>,
{
    let [
        band_kept,
        drive_to_band,
        band_to_low,
        drive_to_low,
        band_out,
        drive_out,
        through,
    ] = *weights;
    let drive = input - low;
    let state = [
        drive * drive_to_band + band * band_kept,
        drive * drive_to_low + (band * band_to_low + low),
    ];
    (
        drive * drive_out + (band * band_out + input * through),
        state,
    )
}
