//! Automation lands on its very sample.

use std::f32::consts::PI;

use allverb_hosts::{Event, Format, SAMPLE_RATE_HZ, random};
use allverb_params::Param;
use fastrand::Rng;

use crate::support::sound::*;
use crate::support::{all_modules, bundle_with, in_both_formats, values};

#[test]
fn each_parameter_moves_at_its_sample() {
    let mut start = all_modules();
    for (band, kind) in Param::BANDS
        .iter()
        .zip(["Allpass 2", "Bell", "Allpass 2", "Bell"])
    {
        start.set(band.kind, band.kind.parse(kind).unwrap());
        start.set(band.gain, 3.0);
    }
    let input = noise(SECOND / 5);
    in_both_formats(|format| {
        let mut instance = bundle_with(format, &start);
        for param in Param::ALL {
            println!("{param}");
            let far_end = f32::from(param.to_position(start.get(param)) < 0.5);
            let events = [(4001 + param.index(), Event::Set(param, far_end))];
            instance.start_with(&start);
            let output = instance.player().play(&input, &events);
            assert_same_sound(&output, &Bare::new(&start).play(&input, &events));
            assert_eq!(instance.position(param), far_end);
        }
    });
}

#[test]
fn blocks_of_any_size_give_the_same_sound_under_automation() {
    let (mut rng, input) = (Rng::with_seed(3), noise(SECOND));
    let events = random::automation(&mut rng, SECOND, 3);
    let expected = Bare::new(&all_modules()).play(&input, &events);
    in_both_formats(|format| {
        // The last two go beyond the size that the host announced.
        for sizes in [1..=1, 7..=7, 64..=64, 4096..=4096, 1..=2000] {
            println!("Blocks of {sizes:?}");
            let mut instance = bundle_with(format, &all_modules());
            let size = || rng.usize(sizes.clone());
            let output = instance.player().play_in_blocks(&input, &events, size);
            assert_same_sound(&output, &expected);
        }
    });
}

#[test]
fn a_senseless_position_does_no_harm() {
    in_both_formats(|format| {
        let mut instance = bundle_with(format, &all_modules());
        for position in [f32::NAN, 7.0, f32::INFINITY, -7.0] {
            let events = Param::ALL.map(|param| (0, Event::Set(param, position)));
            assert!(peak_dbfs(&instance.player().play(&noise(4096), &events)) < f32::INFINITY);
            for param in Param::ALL {
                assert!(!instance.text(param, position).is_empty());
                assert!((0.0..=1.0).contains(&instance.position(param)), "{param}");
            }
        }
    });
}

#[test]
fn modulation_moves_the_sound_and_leaves_the_value() {
    let mut instance = bundle_with(Format::Clap, &values(&[(Param::MIX, "50 %")]));
    let input = noise(SECOND / 2);
    // The knob moves while the modulation holds the sound at the end of the range.
    let modulated = [
        (3000, Event::Modulate(Param::MIX, 0.25)),
        (6000, Event::Modulate(Param::MIX, 1.0)),
        (9000, Event::Set(Param::MIX, 0.25)),
        (12_000, Event::Modulate(Param::MIX, 0.5)),
    ];
    let heard = [(3000, 0.75), (6000, 1.0), (12_000, 0.75)];
    let heard = heard.map(|(sample, mix)| (sample, Event::Set(Param::MIX, mix)));
    let expected = Bare::new(&instance.values()).play(&input, &heard);
    assert_same_sound(&instance.player().play(&input, &modulated), &expected);
    assert_eq!(instance.position(Param::MIX), 0.25);
}

/// The gain of the dry sound while Mix goes from 0 to 50 % in these blocks, with a point in each.
fn dry_gain_on_a_ramp(block_samples: usize, point: fn(Param, f32) -> Event) -> Vec<f32> {
    // A frozen, empty reverb adds nothing to the dry sound.
    let start = values(&[(Param::FREEZE, "On"), (Param::MIX, "0 %")]);
    let ends = (1..=RAMP_SAMPLES / block_samples).map(|block| block * block_samples);
    let events = ends.map(|end| {
        (
            end - 1,
            point(Param::MIX, 0.5 * end as f32 / RAMP_SAMPLES as f32),
        )
    });
    let (input, events) = (vec![vec![1.0; RAMP_SAMPLES]; 2], Vec::from_iter(events));
    let mut instance = bundle_with(Format::Vst3, &start);
    (instance
        .player()
        .play_in_blocks(&input, &events, || block_samples))
    .remove(0)
}

const RAMP_SAMPLES: usize = 12 * 4096;

#[test]
fn a_vst3_ramp_is_a_straight_line_at_any_block_size() {
    let sideband_dbc = |gain: &[f32], block_samples: usize| {
        let window = |at: usize| (PI * at as f32 / gain.len() as f32).sin().powi(4);
        let windowed = Vec::from_iter(gain.iter().enumerate().map(|(at, gain)| gain * window(at)));
        let block_hz = SAMPLE_RATE_HZ / block_samples as f64;
        20.0 * (amplitude_at(&windowed, block_hz) / amplitude_at(&windowed, 0.0)).log10()
    };
    assert!(sideband_dbc(&dry_gain_on_a_ramp(4096, Event::Set), 4096) > -60.0);
    for block_samples in [512, 2048, 4096] {
        let gain = dry_gain_on_a_ramp(block_samples, Event::Ramp);
        let sideband_dbc = sideband_dbc(&gain, block_samples);
        println!("{sideband_dbc} dBc in blocks of {block_samples}");
        assert!(sideband_dbc < -80.0);
        // The engine's smoothing trails the line by 40 ms.
        for sample in (SECOND / 4..RAMP_SAMPLES).step_by(101) {
            let mix = 0.5 * (sample - SECOND / 25) as f32 / RAMP_SAMPLES as f32;
            assert!(
                (gain[sample] - (PI / 2.0 * mix).cos()).abs() < 1e-3,
                "at {sample}"
            );
        }
    }
}

#[test]
fn a_vst3_switch_steps_at_its_point() {
    let (input, start) = (noise(SECOND / 5), values(&[]));
    let output = (bundle_with(Format::Vst3, &start).player()).play_in_blocks(
        &input,
        &[(4000, Event::Ramp(Param::BYPASS, 1.0))],
        || 4096,
    );
    let expected = Bare::new(&start).play(&input, &[(4000, Event::Set(Param::BYPASS, 1.0))]);
    assert_same_sound(&output, &expected);
}
