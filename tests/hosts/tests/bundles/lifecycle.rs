//! Calls around the blocks, in the orders that the formats allow.

use std::time::{Duration, Instant};

use allverb_hosts::{Build, Event, Format, Instance, SAMPLE_RATE_HZ};
use allverb_params::{Param, Values};

use crate::support::sound::*;
use crate::support::{all_modules, bundle_with, in_both_formats};

#[test]
fn starting_and_stopping_keeps_the_tail() {
    let (input, freeze) = (
        noise(SECOND / 2),
        [(SECOND / 4, Event::typed(Param::FREEZE, "On"))],
    );
    let mut instance = bundle_with(Format::Clap, &all_modules());
    instance.player().habits.pauses = true;
    let expected = Bare::new(&all_modules()).play(&input, &freeze);
    assert_same_sound(&instance.player().play(&input, &freeze), &expected);
}

#[test]
fn a_bounce_asks_for_no_restart() {
    let mut instance = Instance::active(Build::Bundle, Format::Clap);
    instance.clap().set_offline(true);
    instance.clap().set_offline(false);
    assert_eq!(instance.requests().restarts, 0);
}

#[test]
fn a_flush_applies_its_parameters_at_any_time() {
    let input = noise(SECOND / 10);
    in_both_formats(|format| {
        let mut instance = Instance::new(Build::Bundle, format);
        instance.flush(&Event::all(&all_modules()));
        assert!(instance.activate(SAMPLE_RATE_HZ));
        let mut bare = Bare::new(&all_modules());
        for way in 0..4 {
            assert_same_sound(
                &instance.player().play(&input, &[]),
                &bare.play(&input, &[]),
            );
            let events = [(0, Event::Set(Param::MIX, way as f32 / 4.0))];
            instance.player().flush(&events, way);
            bare.play(&silence(0), &events);
        }
        instance.deactivate();
        instance.flush(&[(0, Event::Set(Param::MIX, 1.0))]);
        assert_eq!(instance.position(Param::MIX), 1.0);
    });
}

#[test]
fn a_setup_for_64_bit_samples_is_refused() {
    assert!(
        !Instance::new(Build::Bundle, Format::Vst3)
            .vst3()
            .takes_64_bits()
    );
}

#[test]
fn a_value_from_the_hosts_panel_is_kept_while_no_blocks_come() {
    let mut instance = Instance::active(Build::Bundle, Format::Vst3);
    instance.player().play(&noise(512), &[]);
    instance.vst3().set_on_controller(Param::MIX, 0.75);
    assert_eq!(instance.position(Param::MIX), 0.75);

    let mut restored = Instance::new(Build::Bundle, Format::Vst3);
    assert!(restored.load(&instance.save()));
    assert_eq!(restored.position(Param::MIX), 0.75);
}

#[test]
fn a_late_echo_of_automation_is_not_heard() {
    let (input, lane) = (noise(2048), [(0, Event::Set(Param::MIX, 1.0))]);
    let mut bare = Bare::new(&Values::default());
    bare.play(&input, &lane);
    // A longer pause between blocks is a host that has stopped, so a busy machine tries again.
    let output = loop {
        let (mut instance, start) = (
            Instance::active(Build::Bundle, Format::Vst3),
            Instant::now(),
        );
        instance.player().play(&input, &lane);
        instance.vst3().set_on_controller(Param::MIX, 0.3);
        if start.elapsed() < Duration::from_millis(400) {
            break instance.player().play(&input, &[]);
        }
    };
    assert_same_sound(&output, &bare.play(&input, &[]));
}
