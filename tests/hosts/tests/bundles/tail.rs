//! The tail that hosts are told of is long enough, and not much longer.

use allverb_hosts::{Build, Event, Format, Instance, Player};
use allverb_params::{Param, Values};

use crate::support::sound::*;
use crate::support::{bundle_with, in_both_formats, values};

/// Plays silence until the tail is said to have ended.
fn assert_silent_after(player: &mut Player, tail_samples: usize) {
    for start in (0..tail_samples).step_by(SECOND) {
        player.play(&silence(SECOND.min(tail_samples - start)), &[]);
    }
    let peak_dbfs = peak_dbfs(&player.play(&silence(SECOND), &[]));
    assert!(
        peak_dbfs < -90.0,
        "{peak_dbfs} dBFS after {tail_samples} samples"
    );
}

#[test]
fn the_tail_is_right_before_the_first_block() {
    in_both_formats(|format| {
        let mut instance = Instance::active(Build::Bundle, format);
        let before = instance.player().tail_samples().unwrap();
        assert!((SECOND..6 * SECOND).contains(&before), "{before}");
        instance.player().play(&noise(SECOND), &[]);
        assert_eq!(instance.player().tail_samples(), Some(before));
        instance.player().reset();
        assert_eq!(instance.player().tail_samples(), Some(before));

        let long = bundle_with(format, &values(&[(Param::FEEDBACK, "98 %")])).save();
        assert!(instance.load(&long));
        let at_48_khz = instance.player().tail_samples().unwrap();
        assert!(at_48_khz > 5 * before);
        assert!(instance.activate(96_000.0));
        let ratio = instance.player().tail_samples().unwrap() as f32 / at_48_khz as f32;
        assert!((1.9..2.1).contains(&ratio), "{ratio}");
    });
}

#[test]
fn the_sound_has_ended_when_the_tail_has() {
    let (off, band) = ((Param::REVERB, "Off"), Param::BANDS[0]);
    let cases = [
        Values::default(),
        values(&[
            (Param::FEEDBACK, "99.5 %"),
            (Param::DELAY, "200 %"),
            (Param::MIX, "100 %"),
        ]),
        values(&[
            (Param::PRE_DELAY_SYNC, "1/4 Dotted"),
            (Param::FEEDBACK, "0 %"),
        ]),
        values(&[off, (Param::PHASER, "On"), (Param::PHASER_FEEDBACK, "95 %")]),
        values(&[
            off,
            (band.kind, "Allpass 2"),
            (band.frequency, "20 Hz"),
            (band.q, "30"),
        ]),
    ];
    in_both_formats(|format| {
        for values in cases {
            println!("{values:?}");
            let mut instance = bundle_with(format, &values);
            let player = instance.player();
            let tail_samples = player.tail_samples().unwrap();
            player.play(&noise(SECOND), &[]);
            assert_silent_after(player, tail_samples);
        }
    });
}

#[test]
fn freeze_reports_an_endless_tail() {
    in_both_formats(|format| {
        let mut instance = bundle_with(format, &values(&[(Param::FREEZE, "On")]));
        assert_eq!(instance.player().tail_samples(), None);
    });
}

#[test]
fn a_reverb_that_is_turned_off_has_a_tail_until_it_has_rung_out() {
    in_both_formats(|format| {
        let mut instance = Instance::active(Build::Bundle, format);
        let player = instance.player();
        player.play(
            &noise(SECOND),
            &[(SECOND - 1, Event::typed(Param::REVERB, "Off"))],
        );
        let tail_samples = player.tail_samples().unwrap();
        assert_silent_after(player, tail_samples);
        player.play(&silence(10 * SECOND), &[]);
        assert_eq!(player.tail_samples(), Some(0));
    });
}

#[test]
fn a_clap_host_is_told_when_the_tail_changes() {
    let mut instance = Instance::active(Build::Bundle, Format::Clap);
    instance.player().tail_samples();
    let mut notices_after = |param, text| {
        instance
            .player()
            .play(&noise(2048), &[(5, Event::typed(param, text))]);
        instance.requests().tail_changes
    };
    assert_eq!(notices_after(Param::POLARITY, "Invert"), 0);
    assert_eq!(notices_after(Param::FEEDBACK, "95 %"), 1);
    assert_eq!(notices_after(Param::FREEZE, "On"), 2);
}

#[test]
fn a_clap_host_hears_of_a_lanes_tail_now_and_then_and_at_its_end() {
    let mut instance = Instance::active(Build::Bundle, Format::Clap);
    let point = |block: usize| Event::Set(Param::FEEDBACK, block as f32 / 100.0);
    let lane = Vec::from_iter((0..90).map(|block| (block * 512, point(block))));
    instance.player().play(&noise(90 * 512), &lane);
    assert_eq!(instance.requests().tail_changes, 3);
    instance.player().play(&noise(4096), &[]);
    assert_eq!(instance.requests().tail_changes, 4);
}
