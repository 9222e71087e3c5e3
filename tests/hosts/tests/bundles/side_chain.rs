//! The second input reaches the plugin, and costs a host that ignores it nothing.

use allverb_hosts::{Audio, Build, Bus, Format, Instance, SAMPLE_RATE_HZ, Sharing};
use allverb_params::{Param, Values};

use crate::support::sound::*;
use crate::support::{in_both_formats, provoke, values};

/// What the guarded build hears on its side-chain, when the host sends it noise.
fn heard(instance: &mut Instance, inputs: usize) -> Audio {
    instance.start_with(&values(&[(Param::REVERB, "Off")]));
    let asking = vec![vec![provoke::PLAY_SIDE_CHAIN; 256]; inputs];
    instance.player().play(&[asking, noise(256)].concat(), &[])
}

#[test]
fn the_side_chain_reaches_the_plugin_in_every_layout() {
    in_both_formats(|format| {
        let mut instance = Instance::new(Build::Guarded, format);
        for (inputs, outputs) in [(2, 2), (1, 2), (1, 1)] {
            assert!(instance.select_layout(inputs, outputs) && instance.activate(SAMPLE_RATE_HZ));
            for sharing in Sharing::ALL {
                instance.player().habits.wiring.sharing = sharing;
                assert!(
                    heard(&mut instance, inputs)[0] == noise(256)[0],
                    "{sharing:?}"
                );
            }
            for bus in Bus::EMPTY {
                instance.player().habits.wiring.side_chain = bus;
                assert!(
                    heard(&mut instance, inputs)[0] == silence(256)[0],
                    "{bus:?}"
                );
            }
        }
        assert!(heard(&mut Instance::active(Build::Guarded, format), 2) == noise(256));
    });
}

#[test]
fn the_main_ports_keep_their_ids() {
    for (format, ids) in [(Format::Clap, [0, 2, 1]), (Format::Vst3, [0, 1, 0])] {
        let ports = Instance::new(Build::Bundle, format).ports().concat();
        let found = Vec::from_iter(
            ports
                .iter()
                .map(|port| (port.id, port.is_main, port.channels)),
        );
        assert_eq!(
            found,
            [(ids[0], true, 2), (ids[1], false, 2), (ids[2], true, 2)]
        );
        assert_eq!(ports[1].name, "Side-Chain");
    }
}

#[test]
fn a_vst3_host_may_leave_the_side_chain_out() {
    let mut instance = Instance::new(Build::Bundle, Format::Vst3);
    for (inputs, is_taken) in [(&[1][..], true), (&[2, 0], true), (&[1, 1], false)] {
        assert_eq!(instance.vst3().arrange(inputs, 2), is_taken);
        let channels = Vec::from_iter(instance.ports()[0].iter().map(|port| port.channels));
        assert_eq!(channels, [inputs[0], 2]);
    }
}

#[test]
fn an_input_that_is_turned_off_is_silent() {
    let with_off = |index| {
        let mut instance = Instance::new(Build::Guarded, Format::Vst3);
        instance.vst3().activate_input(index, false);
        assert!(instance.activate(SAMPLE_RATE_HZ));
        instance
    };
    assert!(heard(&mut with_off(1), 2) == silence(256));
    let mut instance = with_off(0);
    instance.start_with(&Values::default());
    assert!(instance.player().play(&noise(256), &[]) == silence(256));
}
