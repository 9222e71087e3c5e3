//! The recipes of `docs/phase-recipes.md`. Each prints its figures under `--nocapture`.

use std::f32::consts::{PI, TAU};

use super::stack;
use crate::support::*;

#[test]
fn it_flattens_the_group_delay_of_a_butterworth_low_pass() {
    let rate_hz = f64::from(RATE_HZ);
    let low_pass = [0.541_196, 1.306_563]
        .iter()
        .fold(impulse(4096), |signal, &q| {
            Textbook::low_pass(1000.0, q, rate_hz).filter(1, &signal)
        });
    let variation_ms = |response: &[f32]| {
        let delays =
            log_spaced(20.0, 1000.0, 400).map(|hz| group_delay_seconds(response, hz, rate_hz));
        1e3 * (delays.clone().fold(0.0, f64::max) - delays.fold(1.0, f64::min))
    };
    let two_bands = with(stack(1, 750.0, 0.58), |settings| {
        settings.bands[1] = stack(1, 1500.0, 3.2).bands[0];
    });
    let [flattened, _] = render(&two_bands, both(low_pass.clone()));

    let (before_ms, after_ms) = (variation_ms(&low_pass), variation_ms(&flattened));
    println!("the group delay varies by {before_ms:.3} ms before and {after_ms:.3} ms after");
    assert!(after_ms < before_ms / 8.0);
}

/// "Ah, eh, oh" at a falling pitch: each closing of the vocal folds rings three formants.
fn vowels() -> Vec<f32> {
    let mut speech = Vec::new();
    let mut pitch_hz = 130.0;
    for formants_hz in [
        [730.0, 1090.0, 2440.0],
        [530.0, 1840.0, 2480.0],
        [570.0, 840.0, 2410.0],
    ] {
        let mut vowel = vec![0.0; samples(0.35)];
        let mut start = 0;
        while start < samples(0.3) {
            let level = 0.3 * (PI * start as f32 / samples(0.3) as f32).sin();
            for (n, sample) in vowel[start..][..samples(0.04)].iter_mut().enumerate() {
                let seconds = n as f32 / RATE_HZ;
                for (hz, (gain, width_hz)) in
                    formants_hz
                        .iter()
                        .zip([(1.0, 90.0), (0.5, 130.0), (0.25, 200.0)])
                {
                    *sample += level
                        * gain
                        * (-PI * width_hz * seconds).exp()
                        * (TAU * hz * seconds).cos();
                }
            }
            start += samples(1.0 / pitch_hz);
            pitch_hz *= 0.997;
        }
        speech.extend(vowel);
    }
    speech
}

#[test]
fn it_lowers_the_peak_of_asymmetric_speech_at_equal_loudness() {
    let asymmetry_db = |signal: &[f32]| {
        let [up, down] = [f32::max, f32::min].map(|pick| signal.iter().copied().fold(0.0, pick));
        db(up / -down).abs()
    };
    let speech = vowels();
    let [rotated, _] = render(&stack(8, 500.0, 0.707), both(speech.clone()));

    let (before_db, after_db) = (asymmetry_db(&speech), asymmetry_db(&rotated));
    let (peak_db, level_db) = (
        db(peak(&rotated) / peak(&speech)),
        db(rms(&rotated) / rms(&speech)),
    );
    println!(
        "asymmetry {before_db:.1} dB to {after_db:.1} dB, peak {peak_db:.1} dB, level {level_db:.3} dB"
    );
    assert!(before_db > 3.0 && after_db < 2.0);
    assert!(peak_db < -2.0);
    assert!(level_db.abs() < 0.01);
}

#[test]
fn it_turns_a_click_into_a_chirp_of_the_predicted_length() {
    let (stages, frequency_hz) = (64, 400.0);
    let predicted_seconds = 2.0 * f32::from(stages) / (PI * frequency_hz);
    let [chirp, _] = render(
        &stack(stages, frequency_hz, 0.5),
        both(impulse(samples(0.3))),
    );

    let end = chirp.iter().rposition(|sample| db(sample.abs()) > -50.0);
    let measured_seconds = end.unwrap() as f32 / RATE_HZ;
    println!("the chirp lasts {measured_seconds:.4} s, and {predicted_seconds:.4} s are predicted");
    assert!((measured_seconds / predicted_seconds - 1.0).abs() < 0.03);

    // The pitch falls: each frequency comes by at its own group delay.
    let crossings: Vec<_> = (1..chirp.len())
        .filter(|&n| chirp[n - 1] * chirp[n] < 0.0)
        .collect();
    for hz in [800.0, 400.0, 200.0] {
        let arrival = samples(predicted_seconds / (1.0 + (hz / frequency_hz).powi(2)));
        let next = crossings.partition_point(|&crossing| crossing < arrival);
        let measured_hz = 1.5 * RATE_HZ / (crossings[next + 1] - crossings[next - 2]) as f32;
        assert!(
            (measured_hz / hz - 1.0).abs() < 0.05,
            "{measured_hz} Hz, not {hz} Hz"
        );
    }
}
