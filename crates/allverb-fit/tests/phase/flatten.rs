use std::f64::consts::TAU;
use std::ops::RangeInclusive;

use allverb_dsp::filters::Complex64;
use allverb_fit::flatten::{Flattening, flatten};
use allverb_fit::{Format, PhaseError, Progress};

use crate::support::*;

pub fn fit(
    format: Format,
    response: &[f32],
    range_hz: RangeInclusive<f32>,
) -> Result<Flattening, PhaseError> {
    flatten(format, range_hz, &Progress::default(), |sink| {
        response.chunks(1000).try_for_each(sink)
    })
}

pub fn low_pass() -> Vec<f32> {
    let once = filtered(&impulse(0.1), Pass::Low, 1000.0, 0.541_196);
    filtered(&once, Pass::Low, 1000.0, 1.306_563)
}

/// From the slope of the phase.
fn variation_ms(response: &[f32], from_hz: f64, to_hz: f64) -> f64 {
    let at = |hz: f64| -> Complex64 {
        let turn = |n: usize| Complex64::cis(-TAU * hz * n as f64 / f64::from(RATE_HZ));
        let samples = response.iter().enumerate();
        samples.map(|(n, &x)| turn(n) * f64::from(x)).sum()
    };
    let delays = Vec::from_iter((0..=100).map(|step| {
        let hz = from_hz * (to_hz / from_hz).powf(f64::from(step) / 100.0);
        1e3 * (at(hz - 0.5) / at(hz + 0.5)).arg() / TAU
    }));
    let [shortest, longest] = [f64::min, f64::max].map(|pick| delays.iter().copied().reduce(pick));
    longest.unwrap() - shortest.unwrap()
}

#[test]
fn it_flattens_a_low_pass_better_than_the_crossover_equaliser_and_reports_truly() {
    let found = fit(MONO, &low_pass(), 20.0..=1000.0).unwrap();
    let flattened = render(&dry(|settings| found.apply(settings)), &low_pass());
    let [before_ms, after_ms] = [low_pass(), flattened].map(|x| variation_ms(&x, 20.0, 1000.0));
    assert!(after_ms < 0.012, "{after_ms} ms");
    assert!((f64::from(found.variation_before_ms) - before_ms).abs() < 0.001);
    assert!((f64::from(found.variation_after_ms) - after_ms).abs() < 0.001);
}

#[test]
fn it_flattens_a_loudspeaker_from_a_late_and_noisy_measurement() {
    let speaker = crossover(&filtered(&impulse(0.1), Pass::High, 45.0, 0.7), 2000.0);
    let mut measured = speaker.clone();
    measured.resize(samples(4.0), 0.0);
    let measured = mix(&late(&measured, 2.5), &noise(1, 4.0), 0.001);
    let stereo = interleaved(&vec![0.0; measured.len()], &measured);

    let found = fit(format(RATE_HZ, 2), &stereo, 500.0..=10_000.0).unwrap();
    let flattened = render(&dry(|settings| found.apply(settings)), &speaker);
    let [before_ms, after_ms] = [speaker, flattened].map(|x| variation_ms(&x, 500.0, 10_000.0));
    assert!(after_ms < before_ms / 3.0, "{before_ms} ms to {after_ms}");
}

#[test]
fn a_plain_delay_gets_no_bands() {
    let found = fit(MONO, &late(&impulse(0.1), 0.01), 20.0..=24_000.0).unwrap();
    assert_eq!(bands_in_use(&dry(|settings| found.apply(settings))), 0);
    assert!(found.variation_after_ms < 1e-6);
}
