//! The host's musical time reaches the synced controls.

use std::f64::consts::TAU;

use allverb_dsp::Transport;
use allverb_hosts::{Audio, Bar, Event, Format, Song};
use allverb_params::{Param, Values};

use crate::support::sound::*;
use crate::support::{bundle_with, in_both_formats, values};

/// A bar of this song lasts one second.
fn from_bar(bar: usize) -> Song {
    Song::at(3.0 * (bar - 1) as f64, 180.0, (6, 8))
}

/// No whole number of these sweeps fits in four bars.
fn synced_phaser() -> Values {
    values(&[
        (Param::REVERB, "Off"),
        (Param::PHASER, "On"),
        (Param::PHASER_SYNC, "8 Bars"),
    ])
}

#[test]
fn the_sweep_is_the_same_wherever_playback_starts() {
    in_both_formats(|format| {
        let sixth_bar = |song: Song, bars_before: usize| -> Audio {
            let mut instance = bundle_with(format, &synced_phaser());
            let player = instance.player();
            player.song = Some(song);
            for _ in 0..bars_before {
                player.play(&noise(SECOND), &[]);
            }
            player.play(&noise(SECOND), &[])
        };
        let from_the_start = sixth_bar(from_bar(1), 5);
        assert!(difference_dbfs(&from_the_start, &sixth_bar(from_bar(5), 1)) < -80.0);
        assert!(difference_dbfs(&from_the_start, &sixth_bar(from_bar(1), 1)) > -30.0);
    });
}

#[test]
fn tempo_position_and_signature_reach_the_engine() {
    let mut synced = synced_phaser();
    synced.set(Param::REVERB, 1.0);
    synced.set(
        Param::PRE_DELAY_SYNC,
        Param::PRE_DELAY_SYNC.parse("1/8").unwrap(),
    );
    let mut transport = Transport::default();
    transport.tempo_bpm = Some(180.0);
    transport.position_beats = Some(6.0);
    transport.bar_beats = Some(3.0);
    let input = noise(SECOND / 2);
    in_both_formats(|format| {
        for (song, transport) in [(Some(from_bar(3)), transport), (None, Transport::default())] {
            let mut instance = bundle_with(format, &synced);
            instance.player().song = song;
            let output = instance.player().play(&input, &[]);
            let expected = Bare::new(&synced)
                .with_transport(transport)
                .play(&input, &[]);
            assert!(difference_dbfs(&output, &expected) < -80.0);
        }
    });
}

#[test]
fn a_senseless_transport_does_no_harm() {
    in_both_formats(|format| {
        let mut instance = bundle_with(format, &synced_phaser());
        for number in [0.0, -120.0, 1e300, f64::NAN, f64::INFINITY] {
            instance.player().song = Some(Song {
                tempo_bpm: number,
                position_beats: number,
                signature: (0, 0),
                bar: Some(Bar {
                    start_beats: number,
                    number: i32::MIN,
                }),
            });
            let peak_dbfs = peak_dbfs(&instance.player().play(&noise(4096), &[]));
            assert!(
                (-30.0..6.0).contains(&peak_dbfs),
                "{number}: {peak_dbfs} dBFS"
            );
        }
    });
}

#[test]
fn a_transport_event_inside_a_block_counts_from_its_own_time() {
    let play = |block_samples: usize| {
        let mut instance = bundle_with(Format::Clap, &synced_phaser());
        let player = instance.player();
        player.song = Some(from_bar(1));
        let jump = [(4000, Event::Locate(from_bar(3)))];
        player.play_in_blocks(&noise(SECOND / 2), &jump, || block_samples)
    };
    assert!(difference_dbfs(&play(4000), &play(8000)) < -80.0);
}

/// A quarter note at 180 beats a minute.
const BEAT: usize = SECOND / 3;

/// How far the second bar of 3/4 is from what it would be in a song that starts with it, after five
/// bars of another signature. `told` turns the truth into what the host says.
fn error_after_a_change_of_metre_dbfs(
    format: Format,
    sync: &str,
    (notes, note_value): (u16, u16),
    told: fn(Song) -> Song,
) -> f32 {
    let mut synced = synced_phaser();
    synced.set(Param::PHASER_SYNC, Param::PHASER_SYNC.parse(sync).unwrap());
    let second_bar = |parts: &[(Song, usize)]| {
        let mut instance = bundle_with(format, &synced);
        let (player, input) = (instance.player(), noise(BEAT / 2));
        // These split the blocks, and change nothing.
        let points = Vec::from_iter(
            (100..BEAT / 2)
                .step_by(512)
                .map(|at| (at, Event::Set(Param::FREEZE, 0.0))),
        );
        let mut output = Vec::new();
        for &(mut song, eighths) in parts {
            for _ in 0..eighths {
                player.song = Some(told(song));
                output.push(player.play(&input, &points).remove(0));
                song.advance(1.0 / 6.0);
            }
        }
        output.split_off(output.len() - 6)
    };
    let eighths = 8 * usize::from(notes) / usize::from(note_value);
    let (bar_beats, signature) = (eighths as f64 / 2.0, (notes, note_value));
    let in_three = Song {
        bar: Some(Bar {
            start_beats: 5.0 * bar_beats,
            number: 5,
        }),
        ..Song::at(5.0 * bar_beats, 180.0, (3, 4))
    };
    let changed = second_bar(&[
        (Song::at(4.0 * bar_beats, 180.0, signature), eighths),
        (in_three, 12),
    ]);
    difference_dbfs(
        &changed,
        &second_bar(&[(Song::at(15.0, 180.0, (3, 4)), 12)]),
    )
}

#[test]
fn a_synced_sweep_starts_on_every_bar_after_a_change_of_metre() {
    in_both_formats(|format| {
        for (sync, signature) in [("1 Bar", (4, 4)), ("1/4", (7, 8)), ("1/4 Dotted", (4, 4))] {
            let error_dbfs =
                error_after_a_change_of_metre_dbfs(format, sync, signature, |song| song);
            assert!(error_dbfs < -80.0, "{sync}: {error_dbfs} dBFS");
        }
    });
    // Only CLAP says which bar it is.
    assert!(
        error_after_a_change_of_metre_dbfs(Format::Clap, "4 Bars", (4, 4), |song| song) < -80.0
    );
}

#[test]
fn the_bars_are_counted_where_the_host_gives_none_or_wrong_ones() {
    let none = |song| Song { bar: None, ..song };
    // Ardour 7 gives four times the number that the bar has on its ruler.
    let wrong = |song: Song| {
        let bar = song.bar.map(|bar| Bar {
            start_beats: 4.0 * f64::from(bar.number + 1),
            ..bar
        });
        Song { bar, ..song }
    };
    in_both_formats(|format| {
        for told in [none, wrong] {
            let error_dbfs = error_after_a_change_of_metre_dbfs(format, "1 Bar", (4, 4), told);
            assert!(error_dbfs < -80.0, "{error_dbfs} dBFS");
        }
    });
}

#[test]
fn a_falling_tempo_does_not_bend_the_pitch_of_a_synced_pre_delay() {
    const TONE_HZ: f64 = 440.0;
    let synced = values(&[(Param::MIX, "100 %"), (Param::PRE_DELAY_SYNC, "1/4")]);
    in_both_formats(|format| {
        let mut instance = bundle_with(format, &synced);
        let (player, mut tail) = (instance.player(), Vec::new());
        player.song = Some(Song::at(0.0, 120.0, (4, 4)));
        for start in (0..8 * SECOND).step_by(512) {
            let tone = |at: usize| 0.1 * (TAU * TONE_HZ * at as f64 / SECOND as f64).sin() as f32;
            let mut input = vec![Vec::from_iter((start..start + 512).map(tone)); 2];
            player.song.as_mut().unwrap().tempo_bpm =
                120.0 - 30.0 * start as f64 / (8 * SECOND) as f64;
            tail.extend(player.block(&mut input, &[]).remove(0));
        }
        // Over six seconds the bins are a sixth of a hertz apart, and 15 cents is 22 of them.
        let tail = &tail[2 * SECOND..8 * SECOND];
        let bin_power = |bin: i32| amplitude_at(tail, TONE_HZ + f64::from(bin) / 6.0).powi(2) / 2.0;
        let power = tail
            .iter()
            .map(|&sample| f64::from(sample).powi(2))
            .sum::<f64>()
            / tail.len() as f64;
        let share = (-22..=22).map(bin_power).sum::<f64>() / power;
        println!("{share} of the tail is in tune");
        assert!(share > 0.8);
    });
}
