//! The decay times that the descriptions promise.

use allverb_params::Param;
use allverb_presets::{Preset, factory};

use super::{RATE_HZ, energy, impulse_response, octave, samples};

/// The number in a description that ends like "2.3 s decay."
fn promised_seconds(preset: &Preset) -> Option<f64> {
    let start = preset.description.strip_suffix(" s decay.")?;
    start.rsplit(' ').next()?.parse().ok()
}

/// The time for the octave at 500 Hz to fall 60 dB, from its fall between -5 and -35 dB.
fn measured_seconds(preset: &Preset, about_seconds: f64) -> f64 {
    let mut settings = preset.values().to_settings();
    Param::MIX.apply(1.0, &mut settings);
    // Ducking and sweeping notches bend the curve, and leave the decay itself as it is.
    Param::DUCKING.apply(0.0, &mut settings);
    Param::PHASER.apply(0.0, &mut settings);
    let [left, right] = impulse_response(&settings, about_seconds + 0.3).map(|s| octave(&s, 500.0));

    let step = samples(0.001);
    let steps = left.chunks(step).zip(right.chunks(step));
    let energies: Vec<f64> = steps.map(|(l, r)| energy(l) + energy(r)).collect();
    let total: f64 = energies.iter().sum();
    let seconds_until = |db: f64| {
        let mut remaining = total;
        let steps = energies.iter().take_while(|energy| {
            remaining -= *energy;
            remaining > total * 10f64.powf(db / 10.0)
        });
        (steps.count() * step) as f64 / RATE_HZ
    };
    2.0 * (seconds_until(-35.0) - seconds_until(-5.0))
}

#[test]
fn each_reverb_decays_within_a_tenth_of_what_its_description_says() {
    let reverbs = factory().iter().filter(|preset| {
        preset.values().to_settings().reverb.enabled && preset.category != "Freeverb"
    });
    let mut wrong = Vec::new();
    for preset in reverbs {
        let promised = promised_seconds(preset).expect(&preset.name);
        let measured = measured_seconds(preset, promised);
        println!("{}: {measured:.2} s for {promised} s", preset.name);
        if !(0.9..1.1).contains(&(measured / promised)) {
            wrong.push(&preset.name);
        }
    }
    assert!(wrong.is_empty(), "{wrong:?}");
}
