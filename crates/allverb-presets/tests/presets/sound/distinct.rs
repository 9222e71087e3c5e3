//! No two presets sound alike.

use allverb_params::{Param, Values};
use allverb_presets::{Preset, factory};

use super::{energy, impulse_response, octave, samples};

/// Presets differ by at least this much, and a nudge of one by less.
const DISTINCT_DB: f64 = 1.5;

const OCTAVES_HZ: [f64; 7] = [125.0, 250.0, 500.0, 1e3, 2e3, 4e3, 8e3];
const EDGES_SECONDS: [f64; 11] = [0.0, 0.001, 0.004, 0.016, 0.05, 0.1, 0.2, 0.5, 1.0, 2.0, 4.0];

/// Detail this far under the loudest part of an octave is not heard.
const FLOOR_DB: f64 = -50.0;

/// The impulse response's level in dB for each octave and stretch of time, in the middle and at
/// the sides. It is coarse on purpose: any change at all gives a reverb other samples.
fn picture(values: &Values) -> Vec<f64> {
    let [left, right] = impulse_response(&values.to_settings(), 4.0);
    let parts = [1.0, -1.0].map(|sign| -> Vec<f32> {
        let pairs = left.iter().zip(&right);
        pairs.map(|(left, right)| left + sign * right).collect()
    });
    let mut picture = Vec::new();
    for centre_hz in OCTAVES_HZ {
        let mut energies = Vec::new();
        for band in parts.each_ref().map(|part| octave(part, centre_hz)) {
            let stretches = EDGES_SECONDS.windows(2);
            energies.extend(stretches.map(|s| energy(&band[samples(s[0])..samples(s[1])])));
        }
        let floor = energies.iter().copied().fold(0.0, f64::max) * 10f64.powf(FLOOR_DB / 10.0);
        picture.extend(energies.iter().map(|e| 10.0 * (e + floor).log10()));
    }
    picture
}

/// The root mean square of the differences.
fn distance_db(a: &[f64], b: &[f64]) -> f64 {
    let squares = a.iter().zip(b).map(|(a, b)| (a - b).powi(2));
    (squares.sum::<f64>() / a.len() as f64).sqrt()
}

/// The twins are there to be compared with Freeverb Classic, and differ only in the fine ripple of
/// their allpasses.
fn is_twin(preset: &Preset) -> bool {
    preset.category == "Freeverb" && preset.name != "Freeverb Classic"
}

#[test]
fn no_two_of_freeverb_and_its_twins_null() {
    let family = factory().iter().filter(|p| p.category == "Freeverb");
    let lefts: Vec<_> = family
        .map(|preset| impulse_response(&preset.values().to_settings(), 1.0)[0].clone())
        .collect();
    for (a, b) in [(0, 1), (0, 2), (1, 2)] {
        let pairs = lefts[a].iter().zip(&lefts[b]);
        let residue: Vec<f32> = pairs.map(|(a, b)| a - b).collect();
        assert!(energy(&residue) > 0.05 * energy(&lefts[a]));
    }
}

#[test]
fn every_preset_differs_from_every_other() {
    let presets: Vec<_> = factory().iter().filter(|p| !is_twin(p)).collect();
    let pictures: Vec<_> = presets.iter().map(|p| picture(p.values())).collect();
    let mut pairs = Vec::new();
    for a in 0..presets.len() {
        for b in 0..a {
            let db = distance_db(&pictures[a], &pictures[b]);
            pairs.push((db, &presets[a].name, &presets[b].name));
        }
    }
    pairs.sort_by(|a, b| a.0.total_cmp(&b.0));
    println!("closest: {:.2?}", &pairs[..10]);
    assert!(pairs[0].0 > DISTINCT_DB);
}

#[test]
fn a_nudged_copy_does_not_count_as_different() {
    let original = Values::default();
    let mut copy = original;
    copy.set(Param::DELAY, 1.02);
    copy.set(Param::MIX, 0.31);
    let db = distance_db(&picture(&original), &picture(&copy));
    println!("nudged: {db:.2} dB");
    assert!(db < DISTINCT_DB);
}
