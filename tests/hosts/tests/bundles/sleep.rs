//! A silent instance lets the host stop calling it, and nobody hears the difference.

use allverb_hosts::{Event, Format, Habits, Player, Song};
use allverb_params::{Param, Values};

use crate::support::sound::*;
use crate::support::{bundle_with, in_both_formats, values};

/// Plays a sound, then `pause`, then another sound, both awake and with `habits`.
fn assert_wakes_the_same(
    format: Format,
    values: &Values,
    habits: Habits,
    pause: impl Fn(&mut Player),
) {
    let [(awake, _), (woken, slept_samples)] = [Habits::default(), habits].map(|habits| {
        let mut instance = bundle_with(format, values);
        let player = instance.player();
        (player.habits, player.song) = (habits, Some(Song::at(0.0, 133.0, (4, 4))));
        player.play(&noise(SECOND / 10), &[]);
        pause(player);
        let output = player.play(&noise(SECOND / 4), &[(0, Event::Set(Param::MIX, 0.8))]);
        (output, player.slept_samples)
    });
    assert!(
        slept_samples > SECOND,
        "it slept for {slept_samples} samples"
    );
    assert_same_sound(&woken, &awake);
}

fn sleepy(hides_time: bool) -> Habits {
    Habits {
        sleeps: true,
        hides_time,
        ..Habits::default()
    }
}

fn with_phaser(sync: &str, reverb: &str) -> Values {
    values(&[
        (Param::REVERB, reverb),
        (Param::FEEDBACK, "30 %"),
        (Param::PHASER, "On"),
        (Param::PHASER_SYNC, sync),
    ])
}

#[test]
fn a_silent_instance_sleeps_and_wakes_with_the_same_sound() {
    let rest = |player: &mut Player| drop(player.play(&silence(4 * SECOND + 7), &[]));
    in_both_formats(|format| {
        for (sync, hides_time) in [
            ("1 Bar", false),
            ("1 Bar", true),
            ("Off", false),
            ("Off", true),
        ] {
            assert_wakes_the_same(format, &with_phaser(sync, "On"), sleepy(hides_time), rest);
        }
    });
    // Only CLAP tells the time while the song stands still.
    assert_wakes_the_same(
        Format::Clap,
        &with_phaser("Off", "On"),
        sleepy(false),
        |player| {
            player.song = None;
            rest(player);
        },
    );
}

#[test]
fn a_synced_sweep_wakes_in_place_after_a_loop_and_a_new_tempo() {
    in_both_formats(|format| {
        assert_wakes_the_same(
            format,
            &with_phaser("1 Bar", "Off"),
            sleepy(false),
            |player| {
                // Where no time is told, only whole cells of the phaser can be made up for exactly.
                player.play(&silence(2 * SECOND), &[]);
                player.song = Some(Song::at(0.3, 90.0, (3, 4)));
                player.play(&silence(SECOND), &[]);
            },
        );
    });
}

#[test]
fn a_project_loaded_during_a_sleep_does_not_glide_in() {
    let (far, input) = (
        values(&[(Param::MIX, "100 %"), (Param::MODULATION, "0 %")]),
        noise(SECOND / 4),
    );
    let state = bundle_with(Format::Clap, &far).save();
    let mut instance = bundle_with(Format::Clap, &Values::default());
    instance.player().play(&silence(512), &[]);
    assert!(instance.load(&state));
    // A week, which must not take the audio thread a week's work.
    instance.player().sleep(7 * 24 * 3600 * SECOND);
    assert_same_sound(
        &instance.player().play(&input, &[]),
        &Bare::new(&far).play(&input, &[]),
    );
}

#[test]
fn an_instance_never_sleeps_with_sound_pending_or_frozen() {
    let late = values(&[(Param::MIX, "100 %"), (Param::PRE_DELAY_SYNC, "1/4")]);
    let dry = values(&[(Param::REVERB, "Off")]);
    in_both_formats(|format| {
        let may_sleep_after = |values: &Values, input| {
            let mut instance = bundle_with(format, values);
            instance.player().play(&input, &[]);
            instance.player().may_sleep
        };
        assert!(may_sleep_after(&late, silence(512)));
        let mut click = silence(SECOND / 4);
        click[0][0] = 0.5;
        assert!(!may_sleep_after(&late, click));
        assert!(!may_sleep_after(&dry, vec![vec![0.25; 512]; 2]));
        assert!(!may_sleep_after(
            &values(&[(Param::FREEZE, "On")]),
            silence(512)
        ));
    });
}
