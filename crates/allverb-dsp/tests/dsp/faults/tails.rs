//! What happens after the music stops.

use allverb_dsp::settings::AllpassMode;
use allverb_dsp::{Settings, Transport, tail_seconds};

use super::controls::{anywhere, corner};
use crate::support::*;

fn reported_seconds(settings: &Settings) -> f32 {
    tail_seconds(settings, RATE_HZ, &Transport::default())
}

#[test]
fn the_output_reaches_exact_zero_without_denormals() {
    let cut = with(all_on(), |s| {
        (s.reverb.low_cut_hz, s.reverb.high_cut_hz) = (Some(20.0), Some(9000.0))
    });
    for settings in [all_on(), cut, room(), Settings::classic()] {
        let mut engine = engine_at(RATE_HZ, &settings);
        let input = noise_burst(samples(1.0), samples(121.0));
        for side in run_changes(&mut engine, &[], input, || 512) {
            assert!(!side[..samples(8.0)].iter().any(|x| x.is_subnormal()));
            assert!(side[samples(8.0)..].iter().all(|&x| x == 0.0));
        }
        assert!(!engine.reverb_is_sounding());
    }
}

#[test]
fn no_corner_and_no_random_setting_runs_away() {
    let mut random = fastrand::Rng::with_seed(1);
    for choose in [corner, anywhere].repeat(40) {
        let settings = with(choose(&mut random), |s| {
            (s.bypass, s.reverb.freeze) = (false, false)
        });
        // Slow stacks and long waits bring their sound late, so the end is judged against the whole.
        let output = render(&settings, noise_burst(samples(1.0), samples(8.0)));
        let level = |seconds: usize| {
            peak(
                &output
                    .each_ref()
                    .map(|side| &side[samples(seconds as f32)..])
                    .concat(),
            )
        };
        assert!(level(0) < 100.0, "{settings:?}");
        assert!(
            level(7) <= 0.7 * level(0),
            "{} of {}: {settings:?}",
            level(7),
            level(0)
        );
    }
}

#[test]
fn the_reported_tail_holds_at_random_settings() {
    let mut random = fastrand::Rng::with_seed(2);
    let all = (0..).map(|i| [corner, anywhere][i % 2](&mut random));
    for settings in all.filter(|s| reported_seconds(s) < 10.0).take(60) {
        assert_tail_holds(&settings, noise(1, 1.0, samples(0.5)));
    }
}

#[test]
fn the_reported_tail_holds_for_the_longest_decay_and_the_worst_input() {
    for (feedback, seconds) in [(0.0, 0.5), (0.7, 2.0), (0.995, 30.0)] {
        for diffusion in [-0.7, 0.7] {
            let settings = with(Settings::classic(), |s| {
                (s.reverb.feedback, s.reverb.delay, s.reverb.damping) = (feedback, 2.0, 0.0);
                (s.reverb.allpass, s.reverb.diffusion) = (AllpassMode::Original, diffusion);
            });
            // A constant is on a resonance of every comb at once.
            assert_tail_holds(&settings, vec![1.0; samples(seconds)]);
        }
    }
}

#[test]
fn the_reported_tail_is_neither_padded_nor_finite_when_frozen() {
    let settings = Settings::default();
    assert!(reported_seconds(&settings) < 4.0);
    assert_eq!(
        reported_seconds(&with(settings, |s| s.reverb.enabled = false)),
        0.0
    );
    assert_eq!(
        reported_seconds(&with(settings, |s| s.reverb.freeze = true)),
        f32::INFINITY
    );
}

#[test]
fn no_old_tail_comes_back_after_a_reset_or_a_bypass() {
    let settings = with(room(), |s| {
        (s.phaser.enabled, s.bands[0]) = (true, all_on().bands[0]);
        (s.reverb.feedback, s.reverb.pre_delay_ms) = (0.995, 500.0)
    });
    let noise = || noise_burst(samples(1.0), samples(1.0));
    // The faint click wakes the reverb, which then reads all of its lines.
    let probe = || both(padded(vec![1e-6], samples(1.5)));

    let mut engine = engine_at(RATE_HZ, &settings);
    run(&mut engine, noise());
    engine.reset();
    assert!(peak(&run(&mut engine, probe()).concat()) < 1e-5);

    run(&mut engine, noise());
    engine.set_settings(&with(settings, |s| s.bypass = true));
    run(&mut engine, noise());
    assert!(run(&mut engine, noise()) == noise());
    run(&mut engine, both(vec![0.0; samples(30.0)]));
    engine.set_settings(&settings);
    run(&mut engine, both(vec![0.0; samples(0.1)]));
    assert!(peak(&run(&mut engine, probe()).concat()) < 1e-5);
}
