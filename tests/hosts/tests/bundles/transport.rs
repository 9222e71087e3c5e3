//! The host's musical time reaches the synced controls.

use allverb_dsp::Transport;
use allverb_hosts::{Audio, Event, Format, Song};
use allverb_params::{Param, Values};

use crate::support::sound::*;
use crate::support::{bundle_with, in_both_formats, values};

/// A bar of this song lasts one second.
fn from_bar(bar: usize) -> Song {
    Song {
        tempo_bpm: 180.0,
        position_beats: 3.0 * (bar - 1) as f64,
        signature: (6, 8),
    }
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
