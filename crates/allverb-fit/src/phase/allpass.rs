//! An allpass band as a search sees it.
//!
//! [`allverb_dsp::phase_eq::Response`] says the same, but through `f32` controls, which are too
//! coarse for slopes, and with a tangent at each frequency.

use std::f64::consts::PI;

use allverb_dsp::Settings;
use allverb_dsp::filters::Complex64;
use allverb_dsp::settings::{BandRoute, BandSettings, BandType};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Order {
    First,
    Second,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Allpass {
    pub(super) order: Order,
    pub frequency_hz: f64,
    /// Means nothing in the first order.
    pub q: f64,
    pub stages: u8,
}

/// A frequency on the analogue axis of the bilinear transform.
pub(crate) fn warp(frequency_hz: f64, sample_rate_hz: f64) -> f64 {
    (PI * frequency_hz / sample_rate_hz).tan()
}

impl Allpass {
    pub const fn first(frequency_hz: f64, stages: u8) -> Self {
        Self {
            order: Order::First,
            ..Self::second(frequency_hz, 0.707, stages)
        }
    }

    pub const fn second(frequency_hz: f64, q: f64, stages: u8) -> Self {
        Self {
            order: Order::Second,
            frequency_hz,
            q,
            stages,
        }
    }

    /// The delay at the band's own frequency, which is how far it smears an attack.
    pub fn smear_ms(&self) -> f64 {
        let radians = match self.order {
            Order::First => 1.0,
            Order::Second => 4.0 * self.q,
        };
        1e3 * f64::from(self.stages) * radians / (2.0 * PI * self.frequency_hz)
    }

    /// Passes a spectrum through the band. `warped` has the bins' frequencies.
    pub fn turn(&self, spectrum: &mut [Complex64], warped: &[f64], sample_rate_hz: f64) {
        let stage = self.stage(sample_rate_hz);
        let turn_of = |warped: f64| {
            let (re, im) = stage.denominator(warped);
            Complex64::new(re * re - im * im, -2.0 * re * im) * (re * re + im * im).recip()
        };
        // A loop without a count inside it is one that the compiler can vectorise.
        let bins = spectrum.iter_mut().zip(warped);
        match self.stages {
            1 => bins.for_each(|(bin, &warped)| *bin *= turn_of(warped)),
            2 => bins.for_each(|(bin, &warped)| *bin *= turn_of(warped) * turn_of(warped)),
            stages => bins.for_each(|(bin, &warped)| *bin *= turn_of(warped).powu(stages.into())),
        }
    }

    /// Adds the band's group delay at the `warped` frequencies.
    pub fn delay(&self, delays_seconds: &mut [f64], warped: &[f64], sample_rate_hz: f64) {
        let stage = self.stage(sample_rate_hz);
        let scale = f64::from(self.stages) * stage.linear / sample_rate_hz;
        for (seconds, &warped) in delays_seconds.iter_mut().zip(warped) {
            let (re, im) = stage.denominator(warped);
            *seconds += scale * (2.0 - re) * (1.0 + warped * warped) / (re * re + im * im);
        }
    }

    fn stage(&self, sample_rate_hz: f64) -> Stage {
        let corner = warp(self.frequency_hz, sample_rate_hz);
        let (linear, square) = match self.order {
            Order::First => (corner.recip(), 0.0),
            Order::Second => ((corner * self.q).recip(), corner.powi(-2)),
        };
        Stage { linear, square }
    }

    fn settings(&self) -> BandSettings {
        let mut band = BandSettings::default();
        band.frequency_hz = five_digits(self.frequency_hz);
        band.stages = self.stages;
        band.kind = BandType::Allpass1;
        if self.order == Order::Second {
            band.kind = BandType::Allpass2;
            band.q = five_digits(self.q);
        }
        band
    }
}

/// The denominator `1 + linear s + square s²`, whose conjugate is the numerator.
struct Stage {
    linear: f64,
    square: f64,
}

impl Stage {
    fn denominator(&self, warped: f64) -> (f64, f64) {
        (1.0 - self.square * warped * warped, self.linear * warped)
    }
}

/// The parameters keep five digits, so what is checked here is what gets saved.
fn five_digits(value: f64) -> f32 {
    let scale = 10f64.powf(4.0 - value.log10().floor());
    ((value * scale).round() / scale) as f32
}

/// Makes `allpasses` the only bands on the input, from low to high. A band that shapes the
/// reverb's tail stays, unless its place is needed.
pub(crate) fn set_bands(settings: &mut Settings, allpasses: &[Allpass]) {
    let mut allpasses = allpasses.to_vec();
    allpasses.sort_by(|a, b| a.frequency_hz.total_cmp(&b.frequency_hz));
    let on_tail =
        |band: &BandSettings| band.kind != BandType::Off && band.route == BandRoute::TailOnly;
    let mut places = settings.bands.each_mut();
    places.sort_by_key(|band| on_tail(band));
    for (place, band) in places.into_iter().enumerate() {
        match allpasses.get(place) {
            Some(allpass) => *band = allpass.settings(),
            None if on_tail(band) => {}
            None => band.kind = BandType::Off,
        }
    }
}

#[cfg(test)]
mod tests {
    use allverb_dsp::phase_eq::Response;

    use super::*;

    #[test]
    fn it_agrees_with_the_engines_response() {
        for allpass in [
            Allpass::first(90.0, 1),
            Allpass::first(7000.0, 3),
            Allpass::second(400.0, 0.3, 2),
            Allpass::second(12_000.0, 5.0, 7),
        ] {
            let expected = Response::of_band(&allpass.settings(), 44_100.0);
            for hz in [20.0, 400.0, 3000.0, 12_500.0, 20_000.0] {
                let warped = [warp(hz.into(), 44_100.0)];
                let (mut bin, mut seconds) = ([Complex64::ONE], [0.0]);
                allpass.turn(&mut bin, &warped, 44_100.0);
                allpass.delay(&mut seconds, &warped, 44_100.0);
                assert!((bin[0] - expected.at(hz)).norm() < 1e-5);
                assert!((seconds[0] / expected.group_delay_seconds(hz) - 1.0).abs() < 1e-5);
            }
        }
    }
}
