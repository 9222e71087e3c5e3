//! The start of the reverb: Early and Attack.

use allverb_dsp::Settings;

use super::{level_db, wet};
use crate::support::*;

fn response(settings: &Settings) -> Stereo {
    render(settings, both(impulse(samples(0.5))))
}

fn reflections(delay: f32) -> Settings {
    wet(|r| (r.early, r.delay, r.damping) = (1.0, delay, 0.0))
}

/// Where a side first and last comes within 26 dB of its peak.
fn span_ms(side: &[f32]) -> [f32; 2] {
    let threshold = 0.05 * peak(side);
    let is_heard = |sample: &f32| sample.abs() > threshold;
    [
        side.iter().position(is_heard),
        side.iter().rposition(is_heard),
    ]
    .map(|at| at.unwrap() as f32 * 1000.0 / RATE_HZ)
}

#[test]
fn the_reflections_scale_with_delay_and_have_no_tail() {
    for delay in [0.5, 1.0, 2.0] {
        let output = response(&with(reflections(delay), |s| s.reverb.feedback = 0.995));
        for side in output {
            let [first_ms, last_ms] = span_ms(&side).map(|ms| ms / delay);
            assert!((3.0..4.0).contains(&first_ms) && (53.0..55.0).contains(&last_ms));
            assert!(peak(&side[samples(0.056 * delay)..]) < 1e-9);
        }
    }
}

#[test]
fn later_reflections_are_quieter_and_duller() {
    let output = response(&with(reflections(1.0), |s| s.reverb.damping = 1.0));
    let treble = output
        .each_ref()
        .map(|side| high_pass(side, 8000.0, RATE_HZ));
    let fall_db = |sound| level_db(sound, 0.0..0.015) - level_db(sound, 0.04..0.055);
    assert!(fall_db(&output) > 12.0 && fall_db(&treble) > fall_db(&output) + 1.5);
}

#[test]
fn the_reflections_colour_no_third_of_an_octave() {
    for delay in [0.25, 0.6, 1.0, 2.0] {
        let third = |centre_hz: f32, side: &[f32]| {
            db(rms(&band_pass(
                side,
                [centre_hz / 1.122, centre_hz * 1.122],
                RATE_HZ,
            )))
        };
        let centres_hz = (0..19).map(|third| 200.0 * (third as f32 / 3.0).exp2());
        let flat = impulse(samples(0.5));
        let [left, right] = response(&reflections(delay));
        let levels_db: Vec<f32> = centres_hz
            .flat_map(|hz| [&left, &right].map(|side| third(hz, side) - third(hz, &flat) + 2.0))
            .collect();
        // One echo at half the level would ripple by 9.5 dB from trough to crest.
        assert!(
            peak(&levels_db) < 3.0 && rms(&levels_db) < 1.0,
            "{delay}: {levels_db:?}"
        );
    }
}

#[test]
fn the_reflections_are_true_stereo() {
    let (click, silence) = (impulse(samples(0.1)), vec![0.0; samples(0.1)]);
    let from_left = render(&reflections(1.0), [click.clone(), silence.clone()]);
    let from_right = render(&reflections(1.0), [silence, click]);
    for [near, far] in [
        [&from_left[0], &from_left[1]],
        [&from_right[1], &from_right[0]],
    ] {
        assert!((1.5..6.0).contains(&db(rms(near) / rms(far))));
        assert!(span_ms(near)[0] < span_ms(far)[0]);
    }
}

#[test]
fn without_attack_the_tail_is_there_at_once() {
    for delay in [0.25, 1.0, 2.0] {
        let output = response(&wet(|r| {
            (r.attack, r.delay, r.feedback) = (0.0, delay, 0.995);
            (r.damping, r.modulation) = (0.0, 0.0);
        }));
        assert!(output.iter().all(|side| span_ms(side)[0] < 5.0), "{delay}");
        let later_db = level_db(&output, 0.15..0.3);
        for start in [0.01, 0.035, 0.06, 0.085] {
            let step_db = level_db(&output, start..start + 0.025) - later_db;
            assert!(
                step_db.abs() < 2.5,
                "{step_db} dB at {start} s with {delay}"
            );
        }
    }
}

#[test]
fn more_attack_swells_for_longer() {
    let starts_db = [0.0, 0.25, 0.5, 0.75, 1.0].map(|attack| {
        let output = response(&wet(|r| (r.attack, r.delay) = (attack, 2.0)));
        level_db(&output, 0.0..0.06) - level_db(&output, 0.0..0.5)
    });
    assert!(starts_db.is_sorted_by(|a, b| *a > b + 0.5), "{starts_db:?}");
}
