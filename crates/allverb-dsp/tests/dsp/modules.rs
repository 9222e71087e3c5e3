//! What holds for the phaser and the phase equaliser alike.

use allverb_dsp::settings::{BandChannel, BandType, NoteLength, PhaserRoute, Polarity};
use allverb_dsp::{Engine, Settings, SimdLevel};

use crate::support::*;
use crate::{phase_eq, phaser};

type Change = fn(&mut Settings);

/// Between them they take every path from one setting to another.
const CHANGES: [Change; 21] = [
    |s| s.phaser.enabled = false,
    |s| s.phaser.route = PhaserRoute::TailOnly,
    |s| s.phaser.stages = 1,
    |s| s.phaser.stages = 24,
    |s| s.phaser.frequency_hz = 250.0,
    |s| s.phaser.frequency_hz = 20_000.0,
    |s| s.phaser.feedback = -0.95,
    |s| s.phaser.spread_octaves = 1.5,
    |s| s.phaser.stereo_degrees = 180.0,
    |s| s.phaser.sync = Some(NoteLength::Beats(0.125)),
    |s| s.phaser.mix = 1.0,
    |s| s.bands[0].kind = BandType::Off,
    |s| s.bands[0].stages = 1,
    |s| s.bands[0].stages = 64,
    |s| s.bands[0].frequency_hz = 110.0,
    |s| s.bands[0].frequency_hz = 20_000.0,
    |s| s.bands[0].q = 2.5,
    |s| s.bands[0].channel = BandChannel::Right,
    |s| s.bands[1].gain_db = -12.0,
    |s| s.bands[1].channel = BandChannel::Left,
    |s| s.polarity = Polarity::InvertLeft,
];

fn without_reverb(settings: Settings) -> Settings {
    with(settings, |settings| settings.reverb.enabled = false)
}

/// Changes at random moments, many of them before the one ahead has ended.
fn automation(length: usize) -> Vec<(usize, Settings)> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut moments: Vec<_> = (0..40).map(|_| random.usize(1..length)).collect();
    moments.sort_unstable();
    let settings = |at| {
        let mut settings = with(all_on(), random.choice(CHANGES).unwrap());
        settings.phaser.shape = random.choice(phaser::SHAPES).unwrap();
        (at, with(settings, random.choice(CHANGES).unwrap()))
    };
    moments.into_iter().map(settings).collect()
}

fn assert_no_click(from: &Settings, to: &Settings) {
    let changes = [(samples(0.2) + 13, *to), (samples(0.6) + 57, *from)];
    let click = click_dbfs(&render_changes(from, &changes, click_tone(1.0)));
    assert!(
        click < CLICK_LIMIT_DBFS,
        "{click} dBFS from {from:?} to {to:?}"
    );
}

#[test]
fn no_change_clicks() {
    for change in CHANGES {
        for from in [all_on(), without_reverb(all_on())] {
            assert_no_click(&from, &with(from, change));
        }
    }
}

#[test]
fn no_change_of_shape_clicks() {
    let shaped = |shape| {
        phaser::alone(|phaser| (phaser.shape, phaser.depth, phaser.rate_hz) = (shape, 1.0, 3.0))
    };
    for (index, from) in phaser::SHAPES.into_iter().enumerate() {
        for &to in &phaser::SHAPES[..index] {
            assert_no_click(&shaped(from), &shaped(to));
        }
    }
}

#[test]
fn no_change_of_type_clicks() {
    let typed = |kind| {
        with(phase_eq::stack(64, 220.0, 0.707), |settings| {
            (settings.bands[0].kind, settings.bands[0].gain_db) = (kind, 18.0);
        })
    };
    for (index, from) in phase_eq::TYPES.into_iter().enumerate() {
        for &to in phase_eq::TYPES[..index].iter().chain(&[BandType::Off]) {
            assert_no_click(&typed(from), &typed(to));
        }
    }
}

#[test]
fn changes_that_overtake_each_other_do_not_click_and_the_last_one_holds() {
    let last = without_reverb(with(all_on(), |settings| settings.phaser.depth = 0.0));
    let mut changes = automation(samples(1.0));
    changes
        .iter_mut()
        .for_each(|(_, settings)| *settings = without_reverb(*settings));
    changes.push((samples(1.0), last));
    let output = render_changes(&last, &changes, click_tone(2.0));
    assert!(
        click_dbfs(&output) < CLICK_LIMIT_DBFS,
        "{}",
        click_dbfs(&output)
    );
    let end = |output: Stereo| output.map(|side| side[samples(1.8)..].to_vec());
    assert!(null_db(&end(output), &end(render(&last, click_tone(2.0)))) < -90.0);
}

#[test]
fn block_sizes_and_vector_levels_do_not_change_the_sound() {
    let length = samples(1.5);
    let changes = automation(length);
    // The gap is long enough for the phaser to fall silent.
    let input = noise_burst(length / 6, length / 2).map(|side| side.repeat(2));
    let expected = render_changes(&all_on(), &changes, input.clone());
    let mut random = fastrand::Rng::with_seed(2);
    for simd in SimdLevel::available() {
        for sizes in [1..=1, 7..=7, 64..=64, 1..=700] {
            let mut engine = Engine::with_simd(RATE_HZ, simd).unwrap();
            engine.set_settings(&all_on());
            let output = run_changes(&mut engine, &changes, input.clone(), || {
                random.usize(sizes.clone())
            });
            let null = null_db(&output, &expected);
            assert!(
                null < -100.0,
                "{null} dB on {} in blocks of {sizes:?}",
                simd.name()
            );
        }
    }
}

#[test]
fn a_module_that_is_off_passes_its_input_exactly() {
    let off = without_reverb(Settings::default());
    let input = noise_burst(samples(0.3), samples(0.3));
    assert!(render(&off, input.clone()) == input);
    let turned_off = render_changes(
        &without_reverb(all_on()),
        &[(samples(0.1), off)],
        input.clone(),
    );
    for (output, input) in turned_off.iter().zip(&input) {
        assert!(output[samples(0.14)..] == input[samples(0.14)..]);
    }
}

#[test]
fn a_band_on_one_side_passes_the_other_exactly() {
    let input = noise_burst(1000, 1000);
    for (channel, other_side) in [(BandChannel::Left, 1), (BandChannel::Right, 0)] {
        let settings = with(phase_eq::stack(20, 300.0, 1.0), |s| {
            s.bands[0].channel = channel
        });
        assert!(render(&settings, input.clone())[other_side] == input[other_side]);
    }
}

#[test]
fn polarity_inverts_the_sides_that_it_names() {
    for (polarity, expected) in [
        (Polarity::Normal, [0.5, 0.5]),
        (Polarity::Invert, [-0.5, -0.5]),
        (Polarity::InvertLeft, [-0.5, 0.5]),
        (Polarity::InvertRight, [0.5, -0.5]),
    ] {
        let settings = with(without_reverb(Settings::default()), |s| {
            s.polarity = polarity
        });
        assert_eq!(render(&settings, both(vec![0.5])).concat(), expected);
    }
}

#[test]
fn the_sound_falls_to_exact_zero_without_denormals() {
    for settings in [
        without_reverb(all_on()),
        phaser::alone(|phaser| (phaser.stages, phaser.spread_octaves) = (24, 4.0)),
        phaser::alone(|phaser| (phaser.frequency_hz, phaser.depth) = (12_000.0, 0.0)),
        phaser::alone(|phaser| (phaser.frequency_hz, phaser.feedback) = (3000.0, -0.95)),
        phase_eq::stack(64, 12_000.0, 0.5),
        phase_eq::stack(3, 100.0, 0.1),
        phase_eq::stack(1, 200.0, 30.0),
    ] {
        for side in render(&settings, noise_burst(samples(0.1), samples(4.0))) {
            assert!(
                !side.iter().any(|sample| sample.is_subnormal()),
                "{settings:?}"
            );
            assert_eq!(peak(&side[samples(3.9)..]), 0.0, "{settings:?}");
        }
    }
}
