//! Whatever memory a host hands over, nothing crashes and no stray sample is heard.

use allverb_hosts::{Audio, Bus, Event, Format, Sharing, Wiring};
use allverb_params::Param;

use crate::support::sound::*;
use crate::support::{all_modules, bundle_with, in_both_formats};

fn engine(input: &Audio) -> Audio {
    Bare::new(&all_modules()).play(input, &[])
}

fn play_wired(format: Format, wiring: Wiring, input: &Audio) -> Audio {
    println!("{wiring:?}");
    let mut instance = bundle_with(format, &all_modules());
    instance.player().habits.wiring = wiring;
    instance.player().play(input, &[])
}

#[test]
fn buffers_may_be_shared_in_any_way() {
    let input = noise(SECOND / 10);
    in_both_formats(|format| {
        for sharing in Sharing::ALL {
            let wiring = Wiring {
                sharing,
                ..Wiring::default()
            };
            assert_same_sound(&play_wired(format, wiring, &input), &engine(&input));
        }
    });
}

#[test]
fn missing_and_extra_channels_do_no_harm() {
    let (input, nothing) = (noise(SECOND / 10), silence(SECOND / 10));
    let left_only = vec![input[0].clone(), nothing[1].clone()];
    let (expected, whole) = (engine(&input), Wiring::default());
    in_both_formats(|format| {
        let with_input = |bus| {
            play_wired(
                format,
                Wiring {
                    input: bus,
                    ..whole
                },
                &input,
            )
        };
        assert_same_sound(&with_input(Bus::Channels(1)), &engine(&left_only));
        assert_same_sound(&with_input(Bus::Channels(6)), &expected);
        for bus in Bus::EMPTY {
            assert!(with_input(bus) == nothing);
        }

        let with_output = |bus| {
            play_wired(
                format,
                Wiring {
                    output: bus,
                    ..whole
                },
                &input,
            )
        };
        assert_same_sound(&with_output(Bus::Channels(1)), &expected[..1].to_vec());
        let padded = [&expected[..], &nothing, &nothing].concat();
        assert_same_sound(&with_output(Bus::Channels(6)), &padded);
    });
}

#[test]
fn a_block_with_no_output_still_moves_its_parameters() {
    in_both_formats(|format| {
        for bus in Bus::EMPTY {
            let mut instance = bundle_with(format, &all_modules());
            instance.player().habits.wiring.output = bus;
            instance
                .player()
                .play(&noise(512), &[(100, Event::Set(Param::MIX, 1.0))]);
            assert_eq!(instance.position(Param::MIX), 1.0, "{bus:?}");
        }
    });
}

/// The host checks the memory after each channel.
#[test]
fn an_event_past_the_end_of_a_block_stays_inside_it() {
    in_both_formats(|format| {
        let mut instance = bundle_with(format, &all_modules());
        instance
            .player()
            .block(&mut noise(64), &[(72, Event::Set(Param::MIX, 1.0))]);
        assert_eq!(instance.position(Param::MIX), 1.0);
    });
}
