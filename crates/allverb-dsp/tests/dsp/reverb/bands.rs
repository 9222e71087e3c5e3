//! Low Decay and High Decay.

use allverb_dsp::Settings;
use allverb_dsp::reverb::decay_seconds;

use super::decay::{assert_within, measured_seconds};
use super::{level_db, wet};
use crate::support::*;

#[test]
fn a_band_scales_its_own_decay_and_leaves_the_middle() {
    // Damping is on: High Decay has to scale its loss too.
    let plain = wet(|r| (r.feedback, r.delay, r.high_crossover_hz) = (0.9, 1.5, 3000.0));
    let plain = with(plain, |s| s.reverb.low_crossover_hz = 300.0);
    let bands_hz = [70.0, 950.0, 8500.0];
    let plain_seconds = bands_hz.map(|hz| measured_seconds(&plain, hz, RATE_HZ));
    for [low, high] in [[0.25, 4.0], [4.0, 0.25], [0.6, 0.6], [1.7, 1.7]] {
        let settings = with(plain, |s| {
            (s.reverb.low_decay, s.reverb.high_decay) = (low, high)
        });
        for ((hz, plain_seconds), ratio) in bands_hz.iter().zip(plain_seconds).zip([low, 1.0, high])
        {
            let measured = measured_seconds(&settings, *hz, RATE_HZ);
            assert_within(0.1, measured, ratio * plain_seconds, (hz, low, high));
        }
    }
}

#[test]
fn the_prediction_follows_the_bands_through_their_crossovers() {
    for (settings, rate_hz) in [
        (room(), 44_100.0),
        (
            with(room(), |s| {
                (s.reverb.delay, s.reverb.low_decay) = (2.0, 0.6)
            }),
            48_000.0,
        ),
        (
            wet(|r| (r.high_decay, r.high_crossover_hz, r.damping) = (2.0, 2000.0, 1.0)),
            96_000.0,
        ),
    ] {
        let settings = with(settings, |s| s.reverb.mix = 1.0);
        for hz in [70.0, 250.0, 1000.0, 2000.0, 4000.0, 8000.0] {
            let predicted = decay_seconds(&settings.reverb, hz, rate_hz);
            let measured = measured_seconds(&settings, hz, rate_hz);
            assert_within(0.1, predicted, measured, (hz, settings.reverb));
        }
    }
}

#[test]
fn no_frequency_gains_on_a_trip_at_any_corner() {
    for corner in 0..1 << 5 {
        let end = |bit: u32, ends: [f32; 2]| ends[corner >> bit & 1];
        let mut reverb = Settings::default().reverb;
        reverb.modulation = 0.0;
        (reverb.low_decay, reverb.high_decay) = (end(0, [0.25, 4.0]), end(1, [0.25, 4.0]));
        reverb.low_crossover_hz = end(2, [50.0, 1000.0]);
        reverb.high_crossover_hz = end(3, [1000.0, 12_000.0]);
        reverb.damping = end(4, [0.0, 2.0]);
        for feedback in [0.0, 1e-3, 0.03, 0.5, 0.995] {
            reverb.feedback = feedback;
            for rate_hz in [1000.0, 8000.0, 44_100.0, 768_000.0] {
                for hz in (0..60).map(|step| 1.25f32.powi(step) - 1.0) {
                    let seconds = decay_seconds(&reverb, hz, rate_hz);
                    assert!(
                        (0.0..200.0).contains(&seconds),
                        "{seconds} s at {hz} Hz: {reverb:?}"
                    );
                }
            }
        }
    }
}

/// Here a trip loses 0.01 dB, so rounding in the shelves could turn the fall into a rise.
#[test]
fn the_longest_decay_falls_as_predicted_at_a_high_rate() {
    const RATE_HZ: f32 = 384_000.0;
    let settings = wet(|r| {
        (r.feedback, r.delay, r.damping, r.modulation) = (0.995, 0.25, 0.0, 0.0);
        (r.low_decay, r.low_crossover_hz) = (4.0, 50.0);
        (r.high_decay, r.high_crossover_hz) = (4.0, 1000.0);
    });
    let second = RATE_HZ as usize;
    let [left, _] = run(
        &mut engine_at(RATE_HZ, &settings),
        noise_burst(second / 10, 4 * second),
    );
    let fall_db = db(rms(&left[second..2 * second]) / rms(&left[3 * second..]));
    let predicted = decay_seconds(&settings.reverb, 20_000.0, RATE_HZ);
    assert_within(0.1, 120.0 / fall_db, predicted, fall_db);
}

#[test]
fn freeze_holds_a_room_and_lets_nothing_in() {
    let settings = with(room(), |s| (s.reverb.mix, s.reverb.feedback) = (1.0, 0.95));
    let frozen = with(settings, |s| s.reverb.freeze = true);
    let changes = [(samples(1.0), frozen)];
    let held = render_changes(
        &settings,
        &changes,
        noise_burst(samples(1.2), samples(12.0)),
    );
    let drift_db = level_db(&held, 10.0..12.0) - level_db(&held, 2.0..4.0);
    assert!(drift_db.abs() < 0.1, "{drift_db} dB");
    let fed = render_changes(&settings, &changes, noise_burst(samples(3.0), samples(3.0)));
    assert!(fed[0] == held[0][..samples(3.0)]);
}
