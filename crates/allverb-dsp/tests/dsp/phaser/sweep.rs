//! Where the sweep stands.

use allverb_dsp::settings::{NoteLength, PhaserShape};
use allverb_dsp::{Engine, Settings, Transport};

use super::{SHAPES, alone};
use crate::support::*;

fn shaped(shape: PhaserShape, rate_hz: f32) -> Settings {
    alone(|phaser| (phaser.shape, phaser.rate_hz) = (shape, rate_hz))
}

fn synced(shape: PhaserShape, length: NoteLength) -> Settings {
    alone(|phaser| (phaser.shape, phaser.sync) = (shape, Some(length)))
}

fn sweep_after(engine: &mut Engine, seconds: f32, level: f32) -> [f32; 2] {
    run(engine, both(vec![level; samples(seconds)]));
    engine.phaser_sweep()
}

fn transport(tempo_bpm: f64, position_beats: Option<f64>, bar_beats: f64) -> Transport {
    let mut transport = Transport::default();
    transport.tempo_bpm = Some(tempo_bpm);
    transport.position_beats = position_beats;
    transport.bar_beats = Some(bar_beats);
    transport
}

/// Plays a tone that is tied to the song, at 240 BPM in 4/4, so a bar a second.
fn play_bars(engine: &mut Engine, bars: std::ops::Range<u32>) -> Stereo {
    let mut output = both(sine(1000.0, 0.25, bars.len() * samples(1.0)));
    let [left, right] = output.each_mut().map(|side| side.chunks_mut(500));
    for (block, (left, right)) in (0..).zip(left.zip(right)) {
        let beats = 4.0 * (f64::from(bars.start) + f64::from(block * 500) / f64::from(RATE_HZ));
        engine.set_transport(transport(240.0, Some(beats), 4.0));
        engine.process_stereo(left, right);
    }
    output
}

#[test]
fn each_shape_passes_through_its_points() {
    // At an eighth, three, five and seven eighths of a cycle.
    for (shape, points) in [
        (PhaserShape::Sine, [0.707, 0.707, -0.707, -0.707]),
        (PhaserShape::Triangle, [0.5, 0.5, -0.5, -0.5]),
        (PhaserShape::RampUp, [-0.75, -0.25, 0.25, 0.75]),
        (PhaserShape::RampDown, [0.75, 0.25, -0.25, -0.75]),
        (PhaserShape::Square, [1.0, 1.0, -1.0, -1.0]),
    ] {
        let mut engine = engine_at(RATE_HZ, &shaped(shape, 0.125));
        for point in 0..4 {
            let [left, right] = sweep_after(&mut engine, if point == 0 { 1.0 } else { 2.0 }, 0.0);
            assert!((left - points[point]).abs() < 0.02, "{shape:?}: {left}");
            assert!(
                (right - points[(point + 1) % 4]).abs() < 0.02,
                "{shape:?}: {right}"
            );
        }
    }
}

#[test]
fn random_holds_a_new_position_in_each_cycle() {
    let mut engine = engine_at(RATE_HZ, &shaped(PhaserShape::Random, 5.0));
    let mut positions = [0.0; 40].map(|_| {
        let [early, late, _] =
            [0.02, 0.1, 0.08].map(|seconds| sweep_after(&mut engine, seconds, 0.0)[0]);
        assert_eq!(early, late);
        early
    });
    positions.sort_by(f32::total_cmp);
    assert!(positions[0] < -0.8 && positions[39] > 0.8);
    assert!(positions.is_sorted_by(|a, b| a < b));
}

#[test]
fn the_envelope_follows_the_level_in_decibels() {
    let mut engine = engine_at(RATE_HZ, &shaped(PhaserShape::Envelope, 1.0));
    for (level_db, seconds, expected) in [
        (-60.0, 0.1, -1.0),
        (-24.0, 0.1, 0.0),
        (0.0, 0.1, 1.0),
        (-12.0, 0.4, 0.5),
        (f32::NEG_INFINITY, 0.7, -1.0),
    ] {
        for sweep in sweep_after(&mut engine, seconds, 10f32.powf(level_db / 20.0)) {
            assert!((sweep - expected).abs() < 0.01, "{sweep} at {level_db} dB");
        }
    }
}

#[test]
fn a_synced_cycle_lasts_its_note_length() {
    for (length, bar_beats, cycle_beats) in [
        (NoteLength::Bars(2), 4.0, 8.0),
        (NoteLength::Bars(2), 3.0, 6.0),
        (NoteLength::Beats(0.75), 3.0, 0.75),
    ] {
        let mut engine = engine_at(RATE_HZ, &synced(PhaserShape::Sine, length));
        engine.set_transport(transport(90.0, Some(-1.0), bar_beats));
        let expected = (std::f32::consts::TAU * 0.5 / cycle_beats).sin();
        assert!((sweep_after(&mut engine, 1.0, 0.1)[0] - expected).abs() < 1e-4);
    }
}

#[test]
fn bar_6_sounds_the_same_from_bar_1_from_bar_5_and_after_a_jump() {
    for shape in [PhaserShape::Sine, PhaserShape::RampUp, PhaserShape::Random] {
        let settings = synced(shape, NoteLength::Beats(1.5));
        let [from_1, from_5, jumped] =
            [(0..0, 0..5), (0..0, 4..5), (9..10, 4..5)].map(|(before, run_up)| {
                let mut engine = engine_at(RATE_HZ, &settings);
                play_bars(&mut engine, before);
                play_bars(&mut engine, run_up);
                play_bars(&mut engine, 5..6)
            });
        assert!(null_db(&from_5, &from_1) < -100.0, "{shape:?}");
        assert!(null_db(&jumped, &from_1) < -100.0, "{shape:?}");
    }
}

#[test]
fn the_sweep_keeps_time_while_the_phaser_is_off() {
    let on = synced(PhaserShape::Sine, NoteLength::Bars(3));
    let off = with(on, |settings| settings.phaser.enabled = false);
    for position_beats in [None, Some(7.0)] {
        let [always_on, turned_on] = [on, off].map(|settings| {
            let mut engine = engine_at(RATE_HZ, &settings);
            for (tempo_bpm, beats) in [
                (100.0, None),
                (170.0, position_beats),
                (170.0, None),
                (60.0, None),
            ] {
                engine.set_transport(transport(tempo_bpm, beats, 4.0));
                sweep_after(&mut engine, 0.3, 0.1);
            }
            engine.set_settings(&on);
            sweep_after(&mut engine, 0.1, 0.1)[0]
        });
        assert!(
            (always_on - turned_on).abs() < 1e-5,
            "{always_on} and {turned_on}"
        );
    }
}

#[test]
fn a_jump_in_the_song_does_not_click() {
    for shape in SHAPES {
        let mut engine = engine_at(RATE_HZ, &synced(shape, NoteLength::Bars(1)));
        let mut output = click_tone(1.0);
        let [left, right] = output.each_mut().map(|side| side.chunks_mut(samples(0.25)));
        for (beats, (left, right)) in [0.0, 3.0, 1.0, 2.9].into_iter().zip(left.zip(right)) {
            engine.set_transport(transport(120.0, Some(beats), 4.0));
            engine.process_stereo(left, right);
        }
        assert!(click_dbfs(&output) < CLICK_LIMIT_DBFS, "{shape:?}");
    }
}

#[test]
fn a_missing_or_senseless_transport_counts_as_120_bpm() {
    let settings = synced(PhaserShape::Triangle, NoteLength::Bars(1));
    let input = noise_burst(samples(0.1), samples(0.1));
    let render_with = |transport| {
        let mut engine = engine_at(RATE_HZ, &settings);
        engine.set_transport(transport);
        run(&mut engine, input.clone())
    };
    let expected = render_with(transport(120.0, Some(0.0), 4.0));
    assert!(render_with(Transport::default()) == expected);
    for junk in [0.0, f64::NAN, f64::INFINITY, -1e300] {
        assert!(
            render_with(transport(junk, Some(junk), junk)) == expected,
            "{junk}"
        );
    }
}
