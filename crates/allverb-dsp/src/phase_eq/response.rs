//! What the bands do to a sound, from their settings alone.

use num_complex::Complex64;

use super::stack::{Stack, gain};
use crate::filters::design::{Design, unwarp, warp};
use crate::filters::ring_out::{drop_nepers, pole_delay_samples, ring_out_samples};
use crate::settings::{BAND_COUNT, BandChannel, BandSettings, BandType};

/// One side of a stereo signal. A mono track is the left side.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    /// The left side.
    Left,
    /// The right side.
    Right,
}

impl Side {
    pub(super) fn is_in(self, channel: BandChannel) -> bool {
        match channel {
            BandChannel::Both => true,
            BandChannel::Left => self == Self::Left,
            BandChannel::Right => self == Self::Right,
        }
    }
}

/// The response of one band, or of all bands on one side. Build it once and ask it at many
/// frequencies: 64 stages cost hardly more than one.
///
/// ```
/// use allverb_dsp::phase_eq::Response;
/// use allverb_dsp::settings::{BandSettings, BandType};
///
/// let mut band = BandSettings::default();
/// band.kind = BandType::Allpass2;
/// band.stages = 10;
/// let response = Response::of_band(&band, 48_000.0);
/// let degrees = response.phase_radians(band.frequency_hz).to_degrees();
/// assert!((degrees + 1800.0).abs() < 1e-6);
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Response {
    stacks: [Option<Stack>; BAND_COUNT],
    sample_rate_hz: f64,
}

impl Response {
    /// One band, on a side that it acts on.
    pub fn of_band(band: &BandSettings, sample_rate_hz: f32) -> Self {
        Self::of([Some(band), None, None, None], sample_rate_hz)
    }

    /// All the bands that act on `side`, in series, whatever their route.
    pub fn of_side(bands: &[BandSettings; BAND_COUNT], side: Side, sample_rate_hz: f32) -> Self {
        let acting = (bands.each_ref()).map(|band| side.is_in(band.channel).then_some(band));
        Self::of(acting, sample_rate_hz)
    }

    fn of(bands: [Option<&BandSettings>; BAND_COUNT], sample_rate_hz: f32) -> Self {
        Self {
            stacks: bands.map(|band| Stack::of(&band?.confined(), sample_rate_hz)),
            sample_rate_hz: sample_rate_hz.into(),
        }
    }

    /// The gain and phase at a frequency.
    pub fn at(&self, frequency_hz: f32) -> Complex64 {
        let warped = warp(frequency_hz.into(), self.sample_rate_hz);
        self.stacks()
            .map(|stack| stack.design.response(warped).powu(stack.stages as u32))
            .product()
    }

    /// The phase, unwrapped from 0 at DC.
    pub fn phase_radians(&self, frequency_hz: f32) -> f64 {
        self.sum_over_stages(frequency_hz, Design::phase_radians)
    }

    /// How long a narrow band around a frequency takes to come through.
    pub fn group_delay_seconds(&self, frequency_hz: f32) -> f64 {
        self.sum_over_stages(frequency_hz, Design::group_delay_samples) / self.sample_rate_hz
    }

    /// The poles in the z-plane. A band's stages share theirs, so each is given once.
    pub fn poles(&self) -> impl Iterator<Item = Complex64> {
        self.stacks().flat_map(|stack| stack.design.poles())
    }

    /// The finite zeros in the z-plane, each given once like the poles.
    pub fn zeros(&self) -> impl Iterator<Item = Complex64> {
        self.stacks().flat_map(|stack| stack.design.zeros())
    }

    fn stacks(&self) -> impl Iterator<Item = &Stack> {
        self.stacks.iter().flatten()
    }

    fn sum_over_stages(&self, frequency_hz: f32, of_stage: fn(&Design, f64) -> f64) -> f64 {
        let warped = warp(frequency_hz.into(), self.sample_rate_hz);
        self.stacks()
            .map(|stack| of_stage(&stack.design, warped) * stack.stages as f64)
            .sum()
    }
}

/// `band` with the frequency and Q that put its pole at `pole`, or as near as their limits allow.
///
/// A first-order type has its pole on the real axis, so only the real part counts.
#[must_use]
pub fn band_with_pole(band: &BandSettings, pole: Complex64, sample_rate_hz: f32) -> BandSettings {
    const LARGEST_RADIUS: f64 = 1.0 - 1e-9;
    let band = band.confined();
    if !pole.is_finite() {
        return band;
    }
    let pole = pole * (LARGEST_RADIUS / pole.norm()).min(1.0);
    let pair = Design::with_pole(pole);
    let real_corner = (1.0 - pole.re) / (1.0 + pole.re);
    let root_gain = gain(&band).sqrt();
    let (corner, q) = match band.kind {
        BandType::Off => return band,
        BandType::Allpass1 => (real_corner, band.q.into()),
        BandType::Allpass2 => (pair.corner, pair.damping.recip()),
        BandType::Bell => (pair.corner, pair.damping.recip() / root_gain),
        BandType::LowShelf => (real_corner * root_gain, band.q.into()),
        BandType::HighShelf => (real_corner / root_gain, band.q.into()),
    };
    let moved = BandSettings {
        frequency_hz: unwarp(corner, sample_rate_hz.into()) as f32,
        q: q as f32,
        ..band
    };
    moved.confined()
}

/// A bound on the gain of confined bands at any frequency.
pub(crate) fn peak_gain(bands: &[BandSettings; BAND_COUNT], sample_rate_hz: f32) -> f32 {
    let stacks = (bands.iter()).filter_map(|band| Stack::of(band, sample_rate_hz));
    stacks
        .map(|stack| stack.design.peak_gain() as f32)
        .product()
}

/// The time in which the sound in confined bands falls by `drop_db`; 0 if every band is off.
pub(crate) fn tail_seconds(
    bands: &[BandSettings; BAND_COUNT],
    drop_db: f32,
    sample_rate_hz: f32,
) -> f32 {
    let stacks = (bands.iter()).filter_map(|band| Stack::of(band, sample_rate_hz));
    let tails = stacks.map(|stack| tail_samples(&stack, drop_nepers(drop_db)));
    tails.fold(0.0, |sum, tail| sum + tail) as f32 / sample_rate_hz
}

fn tail_samples(stack: &Stack, nepers: f64) -> f64 {
    // A bell or shelf rings as long as the allpass inside it.
    let allpass = Design {
        dry: 0.0,
        wet: 1.0,
        ..stack.design
    };
    let (mut stage_delay, mut pole_delay) = (1f64, 1f64);
    for pole in allpass.poles() {
        let warped = (pole.arg().abs() / 2.0).tan();
        stage_delay = stage_delay.max(allpass.group_delay_samples(warped));
        pole_delay = pole_delay.max(pole_delay_samples(pole.norm()));
    }
    ring_out_samples(stage_delay * stack.stages as f64, pole_delay, nepers)
}
