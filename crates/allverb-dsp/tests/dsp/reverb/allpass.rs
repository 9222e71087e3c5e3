//! The four allpasses, in both forms, against their textbook responses.

use std::f64::consts::TAU;

use allverb_dsp::Settings;
use allverb_dsp::reverb::allpass_chain_gain;
use allverb_dsp::settings::AllpassMode::{self, Original, True};
use num_complex::Complex64;

use super::scalar::{ALLPASSES, COMBS};
use super::{level_db, wet};
use crate::support::*;

const TUNING_HZ: f64 = 44_100.0;
const LENGTH: usize = 30_000;
/// What four original stages at 0.5 do to noise, and so the level that both forms are made up to.
const MAKE_UP: f64 = 49.0 / 9.0;

/// Without feedback the combs are eight plain echoes.
fn bare(mode: AllpassMode, g: f64) -> Settings {
    wet(|reverb| {
        (reverb.feedback, reverb.density, reverb.modulation) = (0.0, 0.0, 0.0);
        (reverb.allpass, reverb.diffusion) = (mode, g as f32);
    })
}

fn impulse_response(settings: &Settings) -> Vec<f32> {
    let [left, _] = run(
        &mut engine_at(TUNING_HZ as f32, settings),
        both(impulse(LENGTH)),
    );
    left
}

fn echoes() -> Vec<f64> {
    (0..LENGTH)
        .map(|n| 0.03 * f64::from(COMBS.contains(&n)))
        .collect()
}

/// The chain's response from 0 Hz up, wherever the echoes leave enough to divide by.
fn measured_chain(settings: &Settings) -> Vec<(f64, Complex64)> {
    let (response, echoes) = (impulse_response(settings), echoes());
    (0..400)
        .map(|i| f64::from(i) * 53.7)
        .map(|hz| (hz, spectrum_at(&echoes[..2000], hz, TUNING_HZ)))
        .filter(|(_, echoes)| echoes.norm() > 0.02)
        .map(|(hz, echoes)| (hz, spectrum_at(&response, hz, TUNING_HZ) / echoes))
        .collect()
}

fn radians(frequency_hz: f64, length: usize) -> f64 {
    TAU * frequency_hz / TUNING_HZ * length as f64
}

#[test]
fn the_true_allpass_has_schroeders_impulse_response() {
    for g in [-0.7, 0.0, 0.5] {
        let mut expected = echoes();
        for length in ALLPASSES {
            let tap = |k: usize| match k {
                0 => -g,
                _ => (1.0 - g * g) * f64::powi(g, k as i32 - 1),
            };
            let convolved = |n: usize| {
                (0..=n / length)
                    .map(|k| tap(k) * expected[n - k * length])
                    .sum()
            };
            expected = (0..LENGTH).map(convolved).collect();
        }
        let expected = expected.iter().map(|x| (x * MAKE_UP) as f32).collect();
        let null = null_db(&both(impulse_response(&bare(True, g))), &both(expected));
        assert!(null < -120.0, "{null} dB at {g}");
    }
}

#[test]
fn the_true_allpass_is_flat_and_has_schroeders_phase() {
    for g in [-0.7, 0.0, 0.5, 0.7] {
        for (hz, response) in measured_chain(&bare(True, g)) {
            let phase = |w: f64| -w - 2.0 * (g * w.sin() / (1.0 - g * w.cos())).atan();
            let expected = ALLPASSES.map(|length| phase(radians(hz, length)));
            let error = response / Complex64::from_polar(MAKE_UP, expected.iter().sum());
            assert!((error - 1.0).norm() < 1e-3, "{error} at {hz} Hz and {g}");
        }
    }
}

#[test]
fn each_original_stage_ripples_from_0_to_4_4_db() {
    let (mut lowest_db, mut highest_db) = (f64::MAX, f64::MIN);
    for (hz, response) in measured_chain(&bare(Original, 0.5)) {
        let stages_db = ALLPASSES.map(|length| {
            let delay = Complex64::cis(-radians(hz, length));
            20.0 * (delay / (1.0 - 0.5 * delay) - 1.0).norm().log10()
        });
        let measured_db = 20.0 * response.norm().log10();
        assert!(
            (measured_db - stages_db.iter().sum::<f64>()).abs() < 0.01,
            "{hz} Hz"
        );
        (lowest_db, highest_db) = (lowest_db.min(measured_db), highest_db.max(measured_db));
    }
    assert!(lowest_db.abs() < 0.01, "{lowest_db} dB");
    assert!((4.3..4.44).contains(&(highest_db / 4.0)), "{highest_db} dB");
}

#[test]
fn the_original_is_flat_at_the_golden_ratio() {
    for (hz, response) in measured_chain(&bare(Original, 0.618_034)) {
        assert!((response.norm() / MAKE_UP - 1.0).abs() < 1e-3, "{hz} Hz");
    }
}

#[test]
fn the_reported_gain_is_the_measured_one() {
    for settings in [bare(Original, 0.5), bare(Original, -0.7), bare(True, 0.3)] {
        for (hz, response) in measured_chain(&settings) {
            let reported = allpass_chain_gain(&settings.reverb, hz as f32, TUNING_HZ as f32);
            let error = f64::from(reported) * MAKE_UP / response.norm() - 1.0;
            assert!(error.abs() < 2e-3, "{error} at {hz} Hz");
        }
    }
}

#[test]
fn both_forms_are_equally_loud_at_every_diffusion() {
    let level = |mode, diffusion| {
        let settings = wet(|reverb| (reverb.allpass, reverb.diffusion) = (mode, diffusion));
        level_db(
            &render(&settings, noise_burst(samples(2.0), samples(2.0))),
            0.5..2.0,
        )
    };
    let reference_db = level(Original, 0.5);
    for tenths in -7..=7 {
        let [original_db, true_db] = [Original, True].map(|mode| level(mode, tenths as f32 / 10.0));
        for error_db in [
            original_db - true_db,
            original_db - reference_db,
            true_db - reference_db,
        ] {
            assert!(error_db.abs() < 1.0, "{error_db} dB at {tenths}0 %");
        }
    }
}
