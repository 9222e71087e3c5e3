//! The decay: measured against predicted, and the same whatever else changes.

use allverb_dsp::Settings;
use allverb_dsp::reverb::{decay_seconds, feedback_for_decay};

use super::{level_db, wet};
use crate::support::*;

/// From the fall between -5 and -35 dB of the energy that is left in a band.
pub fn measured_seconds(settings: &Settings, frequency_hz: f32, rate_hz: f32) -> f32 {
    let length =
        ((decay_seconds(&settings.reverb, frequency_hz, rate_hz) + 0.3) * rate_hz) as usize;
    // Low bands are wide, to hold enough modes; high ones narrow, as the decay varies fast there.
    let half_width = 1.02 + (20.0 / frequency_hz).sqrt();
    let band_hz = [frequency_hz / half_width, frequency_hz * half_width];
    let [left, right] = run(&mut engine_at(rate_hz, settings), both(impulse(length)))
        .map(|side| band_pass(&side, band_hz, rate_hz));
    let mut energy = 0.0;
    let mut remaining: Vec<f64> = (left.iter().zip(&right).rev())
        .map(|(left, right)| {
            energy += f64::from(left.hypot(*right)).powi(2);
            energy
        })
        .collect();
    remaining.reverse();
    let levels_db: Vec<f64> = (remaining.iter())
        .map(|rest| 10.0 * (rest / energy).log10())
        .filter(|db| (-35.0..-5.0).contains(db))
        .collect();
    // The slope of the least-squares line.
    let count = levels_db.len() as f64;
    let moment: f64 = (levels_db.iter().enumerate())
        .map(|(n, db)| (n as f64 - (count - 1.0) / 2.0) * db)
        .sum();
    (-60.0 * count.powi(3) / 12.0 / moment) as f32 / rate_hz
}

pub fn assert_within(share: f32, actual: f32, expected: f32, what: impl std::fmt::Debug) {
    assert!(
        (actual / expected - 1.0).abs() < share,
        "{actual} s, not {expected} s: {what:?}"
    );
}

#[test]
fn the_prediction_is_within_a_tenth_at_any_frequency() {
    for settings in [
        Settings::classic(),
        wet(|_| {}),
        wet(|reverb| reverb.feedback = 0.92),
        wet(|reverb| (reverb.feedback, reverb.delay) = (0.7, 2.0)),
        wet(|reverb| (reverb.feedback, reverb.delay) = (0.96, 0.4)),
        wet(|reverb| (reverb.damping, reverb.modulation) = (0.0, 1.0)),
        wet(|reverb| (reverb.feedback, reverb.damping) = (0.92, 1.0)),
        wet(|reverb| (reverb.density, reverb.diffusion) = (0.3, -0.7)),
    ] {
        for hz in [60.0, 200.0, 500.0, 2000.0, 4000.0, 8000.0, 14_000.0] {
            let predicted = decay_seconds(&settings.reverb, hz, RATE_HZ);
            let measured = measured_seconds(&settings, hz, RATE_HZ);
            assert_within(0.1, predicted, measured, (hz, settings.reverb));
        }
    }
}

#[test]
fn a_decay_time_gives_its_feedback() {
    let mut reverb = Settings::default().reverb;
    for seconds in [0.3, 2.5, 20.0] {
        reverb.feedback = feedback_for_decay(&reverb, seconds, 500.0, RATE_HZ);
        assert_within(
            1e-3,
            decay_seconds(&reverb, 500.0, RATE_HZ),
            seconds,
            reverb,
        );
    }
    assert_eq!(feedback_for_decay(&reverb, 0.0, 500.0, RATE_HZ), 0.0);
    assert_eq!(feedback_for_decay(&reverb, 1e6, 500.0, RATE_HZ), 0.995);
}

#[test]
fn the_decay_is_the_same_at_every_sample_rate() {
    for settings in [Settings::classic(), wet(|reverb| reverb.feedback = 0.92)] {
        for (hz, share) in [(500.0, 0.05), (4000.0, 0.1)] {
            let expected = measured_seconds(&settings, hz, 44_100.0);
            for rate_hz in [48_000.0, 96_000.0, 192_000.0] {
                assert_within(
                    share,
                    measured_seconds(&settings, hz, rate_hz),
                    expected,
                    (hz, rate_hz),
                );
            }
        }
    }
}

#[test]
fn density_and_modulation_change_neither_level_nor_decay() {
    let (mut levels_db, mut decays_seconds) = (vec![], vec![]);
    for density in [0.0, 0.25, 0.5, 0.75, 1.0] {
        for modulation in [0.0, 0.4, 1.0] {
            let settings =
                wet(|r| (r.feedback, r.density, r.modulation) = (0.92, density, modulation));
            let output = render(&settings, both(noise(1, 0.25, samples(3.0))));
            levels_db.push(level_db(&output, 1.0..3.0));
            decays_seconds.push(measured_seconds(&settings, 500.0, RATE_HZ));
        }
    }
    levels_db.sort_by(f32::total_cmp);
    decays_seconds.sort_by(f32::total_cmp);
    assert!(levels_db[14] - levels_db[0] < 1.5, "{levels_db:?}");
    assert!(
        decays_seconds[14] / decays_seconds[0] < 1.1,
        "{decays_seconds:?}"
    );
}
