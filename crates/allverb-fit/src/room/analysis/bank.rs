//! Splits a response into octaves, and follows the power of each.

use std::array;
use std::f64::consts::{PI, SQRT_2};
use std::ops::Range;

use allverb_dsp::filters::Complex64;

use crate::room::{FRAME_SAMPLES, RATE_HZ};

pub const OCTAVES: usize = 9;
pub const OCTAVES_HZ: [f64; OCTAVES] = [62.5, 125., 250., 500., 1e3, 2e3, 4e3, 8e3, 16e3];
/// The octaves that are reported. The outer two tell as much of the loudspeaker as of the room.
pub const CORE_OCTAVES: Range<usize> = 1..OCTAVES - 1;

/// Each octave of the left side and then of the right, as one row that the compiler vectorises.
const LANES: usize = (2 * OCTAVES).next_multiple_of(4);
/// Noise at -200 dB keeps denormals out of the filters.
const DITHER: f32 = 1e-10 / i32::MAX as f32;

/// One octave, frame by frame.
#[derive(Clone, Default)]
pub struct Envelope {
    /// The mean of the sides' energies.
    pub power: Vec<f64>,
    /// The sums of left times left, right times right, and left times right.
    pub cross: Vec<[f32; 3]>,
}

/// `gain (1 - z⁻²) / (1 + a1 z⁻¹ + a2 z⁻²)` in each lane.
#[derive(Default)]
struct Section {
    gain: [f32; LANES],
    a1: [f32; LANES],
    a2: [f32; LANES],
    state: [[f32; LANES]; 2],
}

impl Section {
    /// One of the four sections of each octave's Butterworth band-pass.
    fn new(index: usize) -> Self {
        let mut section = Self::default();
        let low_pass_pole = Complex64::cis(PI * (5 + 2 * (index / 2)) as f64 / 8.0);
        let sign = [1.0, -1.0][index % 2];
        for (lane, centre_hz) in OCTAVES_HZ.iter().chain(&OCTAVES_HZ).enumerate() {
            let warp = |hz: f64| (PI * hz / f64::from(RATE_HZ)).tan();
            let (low, high) = (warp(centre_hz / SQRT_2), warp(centre_hz * SQRT_2));
            let middle = low_pass_pole * (high - low) / 2.0;
            let pole = middle + sign * (middle * middle - low * high).sqrt();
            let (damping, square) = (-2.0 * pole.re, pole.norm_sqr());
            let scale = 1.0 + damping + square;
            section.gain[lane] = ((high - low) / scale) as f32;
            section.a1[lane] = (2.0 * (square - 1.0) / scale) as f32;
            section.a2[lane] = ((1.0 - damping + square) / scale) as f32;
        }
        section
    }

    fn process(&mut self, samples: &mut [f32; LANES]) {
        let [first, second] = &mut self.state;
        for lane in 0..LANES {
            let input = self.gain[lane] * samples[lane];
            let output = input + first[lane];
            first[lane] = second[lane] - self.a1[lane] * output;
            second[lane] = -input - self.a2[lane] * output;
            samples[lane] = output;
        }
    }
}

pub fn envelopes(left: &[f32], right: &[f32]) -> [Envelope; OCTAVES] {
    let mut sections: [_; 4] = array::from_fn(Section::new);
    let mut envelopes: [Envelope; OCTAVES] = Default::default();
    let mut noise = 1i32;
    let frames = (left.chunks_exact(FRAME_SAMPLES)).zip(right.chunks_exact(FRAME_SAMPLES));
    for (left, right) in frames {
        let mut frame = [[0.0; LANES]; FRAME_SAMPLES];
        for (lanes, (left, right)) in frame.iter_mut().zip(left.iter().zip(right)) {
            noise = noise.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            lanes[..OCTAVES].fill(left + DITHER * noise as f32);
            lanes[OCTAVES..].fill(right + DITHER * noise as f32);
        }
        for section in &mut sections {
            frame.iter_mut().for_each(|lanes| section.process(lanes));
        }
        let (mut squares, mut products) = ([0.0; LANES], [0.0; OCTAVES]);
        for lanes in &frame {
            (0..LANES).for_each(|lane| squares[lane] += lanes[lane] * lanes[lane]);
            (0..OCTAVES).for_each(|lane| products[lane] += lanes[lane] * lanes[OCTAVES + lane]);
        }
        for (octave, envelope) in envelopes.iter_mut().enumerate() {
            let [left, right] = [squares[octave], squares[OCTAVES + octave]];
            envelope.power.push(left.midpoint(right).into());
            envelope.cross.push([left, right, products[octave]]);
        }
    }
    envelopes
}
