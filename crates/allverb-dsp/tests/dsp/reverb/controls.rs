//! What each of the controls around the combs does.

use allverb_dsp::reverb::cuts_gain;
use allverb_dsp::{Settings, Transport};

use super::{level_db, wet};
use crate::support::*;

fn delayed(signal: &Stereo, delay_samples: usize) -> Stereo {
    signal
        .each_ref()
        .map(|side| padded([&vec![0.0; delay_samples][..], side].concat(), side.len()))
}

fn steady_noise(seconds: f32) -> Stereo {
    noise_burst(samples(seconds), samples(seconds))
}

#[test]
fn a_synced_pre_delay_follows_a_creeping_tempo_once_a_second() {
    let settings = wet(|r| (r.early, r.pre_delay_beats) = (1.0, Some(1.0)));
    let mut engine = engine_at(RATE_HZ, &settings);
    let mut wait_samples_at = |tempo_bpm: f64, seconds: f32| {
        let mut transport = allverb_dsp::Transport::default();
        transport.tempo_bpm = Some(tempo_bpm);
        engine.set_transport(transport);
        // The hum keeps the tank awake; an empty one takes any length at once.
        let mut input = vec![1e-4; samples(seconds)];
        input[0] = 1.0;
        let [left, _] = run(&mut engine, both(input));
        left.iter().position(|x| x.abs() > 0.1).unwrap()
    };
    let first = wait_samples_at(240.0, 0.4);
    let stepped = first + samples(0.256 - 0.25);
    assert_eq!(wait_samples_at(60.0 / 0.256, 0.4), stepped);
    assert_eq!(wait_samples_at(60.0 / 0.26, 0.7), stepped);
    assert_eq!(wait_samples_at(60.0 / 0.26, 0.4), first + samples(0.01));
    assert_eq!(wait_samples_at(200.0, 0.4), first + samples(0.05));
}

#[test]
fn mix_is_equal_power_and_exact_at_both_ends() {
    let input = steady_noise(0.2);
    let mixed = |mix| render(&wet(|reverb| reverb.mix = mix), input.clone());
    assert!(mixed(0.0) == input);
    let tail = mixed(1.0);
    assert_eq!(peak(&tail[0][..1000]), 0.0);
    let (sin, cos) = 30f32.to_radians().sin_cos();
    let blend = |side: usize| {
        (input[side].iter().zip(&tail[side]))
            .map(|(dry, wet)| dry * cos + wet * sin)
            .collect()
    };
    assert!(null_db(&mixed(1.0 / 3.0), &[blend(0), blend(1)]) < -120.0);
}

#[test]
fn output_scales_dry_and_wet_alike() {
    let at = |output_db| {
        render(
            &with(Settings::default(), |s| s.output_db = output_db),
            steady_noise(0.2),
        )
    };
    let tenth = at(0.0).map(|side| side.iter().map(|x| x / 10.0).collect());
    assert!(null_db(&at(-20.0), &tenth) < -120.0);
}

#[test]
fn pre_delay_waits_by_the_clock_or_by_the_tempo() {
    let input = noise_burst(1000, samples(2.2));
    let still = wet(|reverb| reverb.modulation = 0.0);
    let prompt = render(&still, input.clone());
    for (ms, beats, tempo_bpm, seconds) in [
        (0.5, None, None, 0.0005),
        (1000.0, None, Some(90.0), 1.0),
        (10.0, Some(0.25), Some(100.0), 0.15),
        (10.0, Some(0.25), None, 0.125),
        (10.0, Some(1.5), Some(20.0), 2.0),
    ] {
        let settings = with(still, |s| {
            (s.reverb.pre_delay_ms, s.reverb.pre_delay_beats) = (ms, beats)
        });
        let mut engine = engine_at(RATE_HZ, &settings);
        let mut transport = Transport::default();
        transport.tempo_bpm = tempo_bpm;
        engine.set_transport(transport);
        let null = null_db(
            &run(&mut engine, input.clone()),
            &delayed(&prompt, samples(seconds)),
        );
        assert!(null < -110.0, "{null} dB for {seconds} s");
    }
}

#[test]
fn separation_keeps_the_pan() {
    let input = [noise(1, 0.25, samples(0.5)), vec![0.0; samples(0.5)]];
    let [left, right] = render(&wet(|reverb| reverb.separation = 1.0), input);
    assert!(rms(&left) > 0.01);
    assert_eq!(peak(&right), 0.0);
}

#[test]
fn the_cuts_are_the_butterworth_filters_that_they_report() {
    for (rate_hz, low_hz, high_hz) in [(48_000.0, 300.0, 3000.0), (192_000.0, 20.0, 500.0)] {
        let input = both(impulse(rate_hz as usize));
        let plain = wet(|reverb| reverb.feedback = 0.3);
        let cut = with(plain, |s| {
            (s.reverb.low_cut_hz, s.reverb.high_cut_hz) = (Some(low_hz), Some(high_hz))
        });
        let [plain_ir, cut_ir] =
            [plain, cut].map(|s| run(&mut engine_at(rate_hz, &s), input.clone()));
        let rate = f64::from(rate_hz);
        for (i, hz) in log_spaced(10.0, 10_000.0, 12).enumerate() {
            let low_pass = |corner_hz: f32| {
                Textbook::low_pass(corner_hz.into(), 0.5f64.sqrt(), rate)
                    .response(hz, rate)
                    .norm()
            };
            let expected = (1.0 - low_pass(low_hz).powi(2)).sqrt() * low_pass(high_hz);
            let measured =
                spectrum_at(&cut_ir[i % 2], hz, rate) / spectrum_at(&plain_ir[i % 2], hz, rate);
            for gain in [
                measured.norm(),
                cuts_gain(&cut.reverb, hz as f32, rate_hz).into(),
            ] {
                assert!(
                    (gain / expected - 1.0).abs() < 0.01,
                    "{gain}, not {expected}, at {hz} Hz"
                );
            }
        }
    }
}

#[test]
fn ducking_holds_the_tail_down_while_the_input_plays() {
    let ducked = |ducking| {
        render(
            &wet(|r| (r.feedback, r.ducking) = (0.92, ducking)),
            noise_burst(samples(1.0), samples(2.0)),
        )
    };
    let plain = ducked(0.0);
    for (ducking, depth_db) in [(0.5, 12.0), (1.0, 24.0)] {
        let output = ducked(ducking);
        let loss_db = |seconds: std::ops::Range<f32>| {
            level_db(&plain, seconds.clone()) - level_db(&output, seconds)
        };
        assert!((loss_db(0.5..1.0) - depth_db).abs() < 0.1);
        assert!(loss_db(1.6..2.0).abs() < 0.1);
    }
}

#[test]
fn freeze_holds_for_a_minute_and_takes_no_input() {
    let live = wet(|reverb| reverb.modulation = 1.0);
    let freeze = [(samples(1.0), with(live, |s| s.reverb.freeze = true))];
    let output = render_changes(&live, &freeze, noise_burst(samples(3.0), samples(62.0)));
    let start_db = level_db(&output, 1.2..2.0);
    assert!((start_db - level_db(&output, 0.5..1.0)).abs() < 3.0);
    assert!((level_db(&output, 61.0..62.0) - start_db).abs() < 0.2);
}

#[test]
fn reverb_off_passes_the_dry_sound_and_lets_the_tail_ring_out() {
    let (on, input) = (wet(|_| {}), noise_burst(samples(0.3), samples(1.0)));
    let off = [(samples(0.3), with(on, |s| s.reverb.enabled = false))];
    assert!(
        null_db(
            &render_changes(&on, &off, input.clone()),
            &render(&on, input)
        ) < -120.0
    );

    let (mut engine, input) = (engine_at(RATE_HZ, &on), steady_noise(5.0));
    let output = run_changes(&mut engine, &off, input.clone(), || 512);
    assert!(!engine.reverb_is_sounding());
    assert!(output[0][samples(4.5)..] == input[0][samples(4.5)..]);
}

#[test]
fn clear_tail_empties_even_a_frozen_tail_and_the_reverb_goes_on() {
    let live = wet(|reverb| reverb.pre_delay_ms = 200.0);
    let frozen = with(live, |s| s.reverb.freeze = true);
    let changes = [
        (samples(0.5), frozen),
        (samples(0.7), with(frozen, |s| s.reverb.clear_tail = true)),
        (samples(0.8), with(live, |s| s.reverb.clear_tail = true)),
    ];
    let input = noise_burst(samples(0.7), samples(1.5)).map(|side| side.repeat(2));
    let output = render_changes(&live, &changes, input);
    assert!(level_db(&output, 0.6..0.7) > -40.0);
    assert_eq!(level_db(&output, 0.75..1.7), f32::NEG_INFINITY);
    assert!(level_db(&output, 2.0..2.2) > -40.0);
}

#[test]
fn moving_delay_and_pre_delay_keeps_the_tail() {
    let start = wet(|reverb| (reverb.feedback, reverb.damping) = (0.99, 0.0));
    for end_delay in [0.5, 2.0] {
        let at = |i: usize| {
            with(start, |s| {
                s.reverb.delay = 1.0 + (end_delay - 1.0) * (i as f32 / 200.0).min(1.0);
                s.reverb.pre_delay_ms = 5.0 * i.saturating_sub(200) as f32;
            })
        };
        let changes: Vec<_> = (0..=400)
            .map(|i| (samples(1.0 + 0.01 * i as f32), at(i)))
            .collect();
        let noise =
            noise_burst(samples(0.8), samples(5.0)).map(|side| low_pass(&side, 2000.0, RATE_HZ));
        let output = render_changes(&start, &changes, noise);
        let levels_db: Vec<_> = (9..50)
            .map(|i| level_db(&output, i as f32 / 10.0..(i + 1) as f32 / 10.0))
            .collect();
        assert!(
            levels_db.windows(2).all(|pair| pair[0] - pair[1] < 2.5),
            "{levels_db:?}"
        );
        assert!(click_dbfs(&render_changes(&start, &changes, click_tone(5.0))) < CLICK_LIMIT_DBFS);
    }
}
