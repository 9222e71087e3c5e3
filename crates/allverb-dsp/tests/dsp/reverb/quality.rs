//! How smooth the tail is. docs/measurements.md defines the measures.

use std::f32::consts::PI;

use allverb_dsp::Settings;

use super::wet;
use crate::support::*;

/// The defaults, with a decay near 2.5 s.
fn hall() -> Settings {
    wet(|reverb| reverb.feedback = 0.92)
}

fn hann(length: usize) -> impl Iterator<Item = f32> + Clone {
    (0..length).map(move |i| (PI * i as f32 / length as f32).sin().powi(2))
}

fn mean(values: &[f32]) -> f32 {
    values.iter().sum::<f32>() / values.len() as f32
}

fn windowed_power_spectrum(signal: &[f32]) -> Vec<f32> {
    power_spectrum(
        signal
            .iter()
            .zip(hann(signal.len()))
            .map(|(x, w)| x * w)
            .collect(),
    )
}

fn build_up_ms(response: &[f32]) -> f32 {
    let window: Vec<f32> = hann(samples(0.02))
        .map(|w| w / samples(0.01) as f32)
        .collect();
    let is_dense = |piece: &[f32]| {
        let weighted = piece.iter().zip(&window);
        let deviation = weighted.clone().map(|(x, w)| w * x * x).sum::<f32>().sqrt();
        let outliers: f32 = weighted
            .filter(|(x, _)| x.abs() > deviation)
            .map(|(_, w)| w)
            .sum();
        outliers / 0.3173 >= 0.9
    };
    10.0 + response
        .windows(window.len())
        .step_by(12)
        .position(is_dense)
        .unwrap() as f32
        / 4.0
}

/// The middle band from 0.5 to 2 s, with its decay divided out.
fn steadied(response: &[f32]) -> Vec<f32> {
    let band = band_pass(response, [500.0, 4000.0], RATE_HZ);
    let mut energies = vec![0.0];
    for (n, &x) in band.iter().enumerate() {
        energies.push(energies[n] + f64::from(x).powi(2));
    }
    let envelope = |n: usize| (energies[n + samples(0.1)] - energies[n - samples(0.1)]).sqrt();
    (samples(0.5)..samples(2.0))
        .map(|n| band[n] / envelope(n) as f32)
        .collect()
}

fn ringing_db(stretch: &[f32]) -> f32 {
    let spectra: Vec<_> = stretch
        .windows(8192)
        .step_by(4096)
        .map(windowed_power_spectrum)
        .collect();
    let levels_db: Vec<f32> = (0..1000)
        .map(|bin| db(spectra.iter().map(|spectrum| spectrum[bin]).sum()) / 2.0)
        .collect();
    let [low, high] = [600.0, 3500.0].map(|hz| (hz / RATE_HZ * 8192.0) as usize);
    let ripple_db: Vec<f32> = (low..=high)
        .map(|bin| levels_db[bin] - mean(&levels_db[bin - 50..=bin + 50]))
        .collect();
    (rms(&ripple_db).powi(2) - mean(&ripple_db).powi(2)).sqrt()
}

fn flutter(stretch: &[f32]) -> f32 {
    // The autocorrelation is the transform of the power spectrum, which is real and even.
    let mut power = power_spectrum(padded(stretch.to_vec(), 1 << 17));
    let mirrored: Vec<f32> = power[1..power.len() - 1].iter().rev().copied().collect();
    power.extend(mirrored);
    let squares = power_spectrum(power);
    (peak(&squares[samples(0.005)..samples(0.1)]) / squares[0]).sqrt()
}

/// Build-up, ringing and flutter, averaged over six moments.
fn measures(settings: &Settings) -> [f32; 3] {
    let rows = [0.25, 0.61, 1.13, 1.79, 2.41, 3.17].map(|seconds| {
        let input = [vec![0.0; samples(seconds)], impulse(samples(2.2))].concat();
        let [output, _] = render(settings, both(input));
        let threshold = 1e-3 * peak(&output);
        let response = &output[output.iter().position(|x| x.abs() > threshold).unwrap()..];
        let stretch = steadied(response);
        [
            build_up_ms(response),
            ringing_db(&stretch),
            flutter(&stretch),
        ]
    });
    [0, 1, 2].map(|column| mean(&rows.map(|row| row[column])))
}

#[test]
fn the_default_tail_builds_up_fast_and_neither_rings_nor_flutters() {
    let measures @ [build_up_ms, ringing_db, flutter] = measures(&hall());
    assert!(
        build_up_ms <= 20.0 && ringing_db <= 1.8 && flutter <= 0.1,
        "{measures:?}"
    );
}

#[test]
fn the_measures_find_freeverbs_faults() {
    let freeverb = with(Settings::classic(), |s| s.reverb.feedback = 0.92);
    let measures @ [build_up_ms, ringing_db, flutter] = measures(&freeverb);
    assert!(
        build_up_ms > 50.0 && ringing_db > 3.0 && flutter > 0.2,
        "{measures:?}"
    );
}

#[test]
fn modulation_is_no_chorus() {
    const LENGTH: usize = 1 << 18;
    let [left, _] = render(&hall(), both(sine(1000.0, 0.25, samples(3.0) + LENGTH)));
    let power = windowed_power_spectrum(&left[samples(3.0)..]);
    let bin = 1000.0 / RATE_HZ * LENGTH as f32;
    let [low, high] = [-20.0f32, 20.0].map(|cents| (bin * (cents / 1200.0).exp2()) as usize);
    let share = power[low..=high].iter().sum::<f32>() / power.iter().sum::<f32>();
    assert!((0.9..0.999).contains(&share), "{share}");
}

#[test]
fn a_mono_source_gives_wide_and_even_sides() {
    let white = noise(1, 0.25, samples(5.0));
    for source in [band_pass(&white, [80.0, 800.0], RATE_HZ), white] {
        let [left, right] = render(&hall(), both(source));
        let products: Vec<f32> = left.iter().zip(&right).map(|(l, r)| l * r).collect();
        let correlation = mean(&products) / (rms(&left) * rms(&right));
        let balance_db = db(rms(&left) / rms(&right));
        assert!(
            correlation.abs() < 0.3 && balance_db.abs() < 1.0,
            "{correlation}, {balance_db} dB"
        );
    }
}
