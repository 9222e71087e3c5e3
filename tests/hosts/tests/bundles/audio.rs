//! The bundles sound like the engine, however the host treats them.

use allverb_hosts::{Audio, Build, Event, Format, Instance, SAMPLE_RATE_HZ, random};
use allverb_params::{Param, Values};
use fastrand::Rng;

use crate::support::sound::*;
use crate::support::{all_modules, bundle_with, in_both_formats, values};

#[test]
fn a_new_instance_sounds_like_the_engine_at_the_defaults() {
    let input = noise(SECOND / 2);
    let expected = Bare::new(&Values::default()).play(&input, &[]);
    in_both_formats(|format| {
        let mut instance = Instance::active(Build::Bundle, format);
        assert_same_sound(&instance.player().play(&input, &[]), &expected);
    });
}

#[test]
fn speech_comes_out_with_its_reverb() {
    let Some(input) = speech() else { return };
    let sample_rate_hz = SPEECH_RATE_HZ;
    let expected = Bare::at_rate(&all_modules(), sample_rate_hz).play(&input, &[]);

    in_both_formats(|format| {
        let mut instance = bundle_with(format, &all_modules());
        assert!(instance.activate(sample_rate_hz));
        let output = instance.player().play(&input, &[]);
        assert_same_sound(&output, &expected);
        let after_the_words = output[0][input[0].len() - SPEECH_PAUSE_SAMPLES..].to_vec();
        assert!(peak_dbfs(&[after_the_words]) > -70.0);
    });
}

#[test]
fn there_is_no_latency() {
    in_both_formats(|format| {
        let mut instance = bundle_with(format, &values(&[(Param::MIX, "0 %")]));
        let input = noise(1000);
        assert!(instance.player().play(&input, &[]) == input);
        assert_eq!(instance.latency_samples(), 0);
    });
}

#[test]
fn each_rate_sounds_like_a_fresh_engine() {
    let input = noise(SECOND / 2);
    in_both_formats(|format| {
        let mut instance = bundle_with(format, &all_modules());
        for sample_rate_hz in [44_100.0, 384_000.0, 8000.0, 48_000.0] {
            assert!(instance.activate(sample_rate_hz));
            let expected = Bare::at_rate(&all_modules(), sample_rate_hz).play(&input, &[]);
            assert_same_sound(&instance.player().play(&input, &[]), &expected);
        }
    });
}

#[test]
fn an_impossible_rate_is_refused() {
    in_both_formats(|format| {
        let mut instance = Instance::new(Build::Bundle, format);
        assert!(!instance.activate(1.0) && !instance.activate(1e9));
        assert!(instance.activate(SAMPLE_RATE_HZ));
    });
}

#[test]
fn one_instance_plays_every_layout_and_refuses_others() {
    let stereo = noise(SECOND / 4);
    let mono = stereo[..1].to_vec();
    let engine = |input: &Audio| Bare::new(&all_modules()).play(input, &[]);
    let from_mono = engine(&vec![mono[0].clone(); 2]);
    let layouts = [
        (&mono, from_mono[..1].to_vec()),
        (&mono, from_mono),
        (&stereo, engine(&stereo)),
    ];
    in_both_formats(|format| {
        let mut instance = bundle_with(format, &all_modules());
        for (input, expected) in layouts.iter().chain(&layouts[..1]) {
            assert!(instance.select_layout(input.len(), expected.len()));
            for (inputs, outputs) in [(2, 1), (0, 2), (2, 0), (6, 6)] {
                assert!(!instance.select_layout(inputs, outputs));
            }
            assert!(instance.activate(SAMPLE_RATE_HZ));
            assert_same_sound(&instance.player().play(input, &[]), expected);
        }
    });
}

#[test]
fn bad_samples_count_as_silence() {
    let (mut bad, mut clean) = (noise(SECOND / 2), noise(SECOND / 2));
    for (side, sample, value) in [
        (0, 100, f32::NAN),
        (1, 2000, f32::INFINITY),
        (0, 9000, 1e38),
    ] {
        (bad[side][sample], clean[side][sample]) = (value, 0.0);
    }
    let expected = Bare::new(&all_modules()).play(&clean, &[]);
    in_both_formats(|format| {
        let output = bundle_with(format, &all_modules()).player().play(&bad, &[]);
        assert_same_sound(&output, &expected);
    });
}

/// These hosts leave the processor's flush-to-zero mode off.
#[test]
fn the_output_falls_to_exact_zero_with_no_denormals() {
    in_both_formats(|format| {
        let mut instance = bundle_with(format, &all_modules());
        instance.player().play(&noise(SECOND), &[]);
        let output = instance
            .player()
            .play(&vec![vec![1e-40; 15 * SECOND]; 2], &[]);
        for channel in output {
            assert!(!channel.iter().any(|sample| sample.is_subnormal()));
            assert!(channel[14 * SECOND..].iter().all(|&sample| sample == 0.0));
        }
    });
}

#[test]
fn no_old_tail_comes_back_after_a_reset_or_the_bypass() {
    let mut long = all_modules();
    long.set(Param::FEEDBACK, 0.995);
    in_both_formats(|format| {
        let mut instance = bundle_with(format, &long);
        let (player, input) = (instance.player(), noise(SECOND / 2));
        player.play(&input, &[]);
        player.reset();
        assert!(player.play(&silence(SECOND), &[]) == silence(SECOND));

        player.play(&input, &[(SECOND / 4, Event::typed(Param::BYPASS, "On"))]);
        assert!(player.play(&input, &[]) == input);
        player.play(&silence(30 * SECOND), &[]);
        let back = [(0, Event::typed(Param::BYPASS, "Off"))];
        assert!(player.play(&silence(SECOND), &back) == silence(SECOND));
    });
}

#[test]
fn a_hundred_instances_at_once_stay_independent() {
    let mut rng = Rng::with_seed(2);
    let mut tracks = Vec::from_iter(Format::ALL.repeat(50).into_iter().map(|format| {
        let values = random::values(&mut rng);
        (bundle_with(format, &values), Bare::new(&values), rng.fork())
    }));
    for _turn in 0..3 {
        std::thread::scope(|scope| {
            for (instance, bare, rng) in &mut tracks {
                let player = instance.player();
                scope.spawn(move || {
                    let input = random::noise(rng, SECOND / 10);
                    let difference =
                        difference_dbfs(&player.play(&input, &[]), &bare.play(&input, &[]));
                    assert!(difference < -90.0, "{difference} dBFS");
                });
            }
        });
    }
}
