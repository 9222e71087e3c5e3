//! A file with the faults of a real one gives the match of the room that is in it.

use std::f32::consts::TAU;

use allverb_dsp::Settings;
use allverb_fit::Progress;
use allverb_fit::room::match_samples;

use crate::support::*;

const DECAY_SECONDS: f32 = 1.0;
/// Decay in percent, tone in dB and clarity in dB.
const NEAR: [f32; 3] = [8.0, 1.0, 2.0];
const DOWN_45_DB: f32 = 0.0056;

fn room() -> Channels {
    let room = stereo(2.5, RATE_HZ, 1, |t, noise| noise * fall(t, DECAY_SECONDS));
    after_silence(&room, 0.003)
}

fn check(name: &str, spoil: impl Fn(Channels) -> Channels) {
    let found = try_match(&spoil(with_direct(room(), 8.0))).unwrap();
    assert_eq!(found.octaves.len(), 7);
    assert_near(name, &found, &room(), NEAR);
}

fn fade(seconds: f32, start: f32, end: f32) -> f32 {
    ((end - seconds) / (end - start)).clamp(0.0, 1.0)
}

#[test]
fn noise_before_under_and_after_it() {
    check("noise", |room| {
        changed(&after_silence(&room, 1.0), |x, _, noise| {
            x + 8.0 * DOWN_45_DB * noise
        })
    });
}

#[test]
fn noise_that_is_faded_out_and_followed_by_silence() {
    check("faded noise", |room| {
        changed(&room, |x, t, noise| {
            (x + DOWN_45_DB * noise) * fade(t, 1.2, 1.8)
        })
    });
}

#[test]
fn an_end_that_is_cut_or_faded_while_it_still_sounds() {
    check("cut", |room| {
        changed(&room, |x, t, _| if t < 0.45 { x } else { 0.0 })
    });
    check("fade", |room| {
        changed(&room, |x, t, _| x * fade(t, 0.45, 0.65))
    });
}

#[test]
fn hum_and_an_offset() {
    let hum = |t: f32| [1.0, 2.0, 3.0, 5.0].map(|n| (TAU * 59.93 * n * t + n).sin() / n);
    check("hum", |room| {
        changed(&room, |x, t, _| x + 0.1 + 0.2 * hum(t).iter().sum::<f32>())
    });
}

#[test]
fn very_quiet_after_silence_and_with_no_direct_sound() {
    check("quiet", |_| {
        changed(&after_silence(&room(), 1.0), |x, _, _| 1e-12 * x)
    });
}

#[test]
fn one_channel_a_dead_side_and_the_first_of_four_are_the_same_wide_room() {
    let first = plain_room(0.4).remove(0);
    let [other, dead] = [plain_room(3.0).remove(1), vec![0.0; first.len()]];
    let mono = try_match(&vec![first.clone()]).unwrap();
    assert_eq!(mono.settings.reverb.width, 1.0);
    assert_eq!(try_match(&vec![dead, first.clone()]).unwrap(), mono);
    assert_eq!(
        try_match(&vec![first, other.clone(), other.clone(), other]).unwrap(),
        mono
    );
}

#[test]
fn any_rate_gives_the_decay_in_the_octaves_that_it_holds() {
    for (rate_hz, octaves) in [(8000, 5), (44_100, 7), (192_000, 7)] {
        let room = stereo(1.3, rate_hz, 1, |t, noise| noise * fall(t, DECAY_SECONDS));
        let found =
            match_samples(&room, rate_hz, &Settings::default(), &Progress::default()).unwrap();
        assert_eq!(found.octaves.len(), octaves);
        let misses =
            (found.octaves.iter()).map(|each| each.ours.decay_seconds / DECAY_SECONDS - 1.0);
        assert!(rms(misses) < 0.06, "{rate_hz} Hz: {found:?}");
    }
}
