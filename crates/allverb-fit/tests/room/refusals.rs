//! What is not a room is named: refused, or matched with a warning.

use std::f32::consts::TAU;

use allverb_dsp::Settings;
use allverb_fit::Progress;
use allverb_fit::room::{Error, match_samples};

use crate::support::*;

fn sound(seconds: f32, of: impl Fn(f32, f32) -> f32) -> Channels {
    stereo(seconds, RATE_HZ, 3, of)
}

fn clicks(seconds: f32, times_seconds: &[f32]) -> Channels {
    let mut side = vec![0.0; samples(seconds)];
    times_seconds
        .iter()
        .for_each(|at| side[samples(*at)] = fall(*at, 3.0));
    vec![side; 2]
}

fn note(seconds: f32, hz: f32) -> f32 {
    let partial = |n: u8| (TAU * hz * f32::from(n) * seconds).sin() / f32::from(n);
    (1..8).map(partial).sum::<f32>() * fall(seconds, 2.0)
}

#[test]
fn each_refusal_names_its_cause() {
    let hiss = |sound: Channels| changed(&sound, |x, _, noise| x + 0.002 * noise);
    let melody = |t: f32, _| note(t % 0.4, [220.0, 277.0, 330.0][(t / 0.4) as usize % 3]);
    let cases = [
        ("silent", vec![]),
        ("silent", vec![vec![]]),
        ("silent", sound(1.0, |_, _| 0.0)),
        ("silent", sound(2.0, |_, noise| 3e-5 * noise)),
        ("song", sound(4.0, melody)),
        ("song", sound(2.0, |t, _| note(t, 110.0))),
        ("song", sound(4.0, |t, noise| noise * fall(t % 0.5, 0.4))),
        (
            "song",
            sound(8.0, |t, noise| noise * fall((t - 5.0).max(0.0), 3.0)),
        ),
        (
            "sweep",
            hiss(sound(3.0, |t, _| (TAU * 8.7 * 10f32.powf(t)).sin())),
        ),
        ("sweep", sound(2.0, |t, _| (TAU * 5000.0 * t * t).sin())),
        ("no reverb", clicks(0.001, &[0.0])),
        ("no reverb", hiss(clicks(1.0, &[0.1]))),
        ("damaged", with_direct(plain_room(0.5), f32::NAN)),
        ("over 60 s", vec![vec![0.1; samples(60.1)]]),
    ];
    for (index, (cause, channels)) in cases.into_iter().enumerate() {
        let message = try_match(&channels)
            .map(|found| found.errors)
            .unwrap_err()
            .to_string();
        assert!(message.contains(cause), "case {index}: {message}");
    }
}

#[test]
fn a_rate_that_cannot_hold_a_room_is_refused() {
    for rate_hz in [0, 2000, u32::MAX] {
        let found = match_samples(
            &plain_room(0.2),
            rate_hz,
            &Settings::default(),
            &Progress::default(),
        );
        assert!(matches!(found, Err(Error::SampleRate(said)) if said == rate_hz));
    }
}

#[test]
fn what_cannot_be_reached_is_said_with_the_figures() {
    let cases = [
        (
            "gated",
            sound(1.0, |t, noise| noise * if t < 0.3 { 1.0 } else { 0.001 }),
        ),
        (
            "reversed",
            sound(0.8, |t, noise| noise * fall(0.8 - t, 1.0)),
        ),
        ("echo", clicks(1.0, &[0.0, 0.25])),
    ];
    for (cause, channels) in cases {
        let found = try_match(&channels).unwrap();
        let warning = found.shortfall.expect(cause).to_string();
        assert!(warning.contains(cause), "{warning}");
        assert!(warning.contains(&found.errors.to_string()), "{warning}");
        assert!(
            !warning.contains("NaN") && !warning.contains("inf"),
            "{warning}"
        );
    }
}

#[test]
fn no_scrap_of_sound_panics() {
    let mut random = fastrand::Rng::with_seed(4);
    for seed in 0..40 {
        let [seconds, decay_seconds] = [(); 2].map(|()| 0.15 * random.f32().powi(2));
        let (wait, offset) = (seconds * random.f32().powi(3), f32::from(seed % 4 == 0));
        let scrap = stereo(seconds, RATE_HZ, seed, |t, noise| {
            offset + noise * fall((t - wait).abs(), decay_seconds)
        });
        // Cancelled at the start of the fit, so that this tries the analysis and stays quick.
        let progress = Progress::default();
        let found = std::thread::scope(|scope| {
            let matching =
                scope.spawn(|| match_samples(&scrap, RATE_HZ, &Settings::default(), &progress));
            while !matching.is_finished() && progress.share() <= 0.1 {
                std::thread::sleep(std::time::Duration::from_millis(1));
            }
            progress.cancel();
            matching.join()
        });
        assert!(found.is_ok(), "seed {seed}");
    }
}
