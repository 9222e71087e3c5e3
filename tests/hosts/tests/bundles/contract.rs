//! What saved projects rely on. If one of these tests fails, a project of an earlier version would
//! open wrongly: change the code, and leave the fixtures as they are.

use std::fs;
use std::path::PathBuf;

use allverb_dsp::{Engine, SimdLevel};
use allverb_hosts::{Audio, Build, Format, Instance, SAMPLE_RATE_HZ};
use allverb_params::{Kind, Param};

use crate::support::sound::{difference_dbfs, peak_dbfs, silence};
use crate::support::{in_both_formats, repository_file};

fn fixture(name: &str) -> PathBuf {
    repository_file("tests/hosts/fixtures").join(name)
}

#[test]
fn the_plugin_keeps_its_ids() {
    let id = |format| Instance::new(Build::Bundle, format).plugin_id();
    assert_eq!(Format::ALL.map(id), ["allverb.allverb", "AllverbAllpassFx"]);
}

/// A lane stores the host's id and positions, so this gives the meaning of positions along the way.
fn describe(instance: &mut Instance, param: Param) -> String {
    let info = instance.param_info(param.index() as u32).unwrap();
    let steps = match param.kind() {
        Kind::Choice(_) | Kind::Switch => info.step_count,
        _ => 4,
    };
    let mut travel =
        Vec::from_iter((0..=steps).map(|step| instance.text(param, step as f32 / steps as f32)));
    if let Kind::Choice(variants) = param.kind() {
        for (text, variant) in travel.iter_mut().zip(variants) {
            *text = format!("{}={text}", variant.id);
        }
    }
    let default = instance.text(param, info.default);
    let (id, name, travel) = (param.id(), info.name, travel.join(", "));
    format!(
        "{id} | {} | {name} | {} steps | {default} | {travel}",
        info.id, info.step_count
    )
}

#[test]
fn the_parameters_keep_their_ids_ranges_and_variants() {
    let snapshot = fs::read_to_string(fixture("parameters.txt")).unwrap();
    let snapshot = Vec::from_iter(snapshot.lines().filter(|line| !line.starts_with('#')));
    in_both_formats(|format| {
        let mut instance = Instance::new(Build::Bundle, format);
        let present = Param::ALL.map(|param| describe(&mut instance, param));
        for (released, present) in snapshot.iter().zip(&present) {
            assert_eq!(released, present);
        }
        let added = present
            .get(snapshot.len()..)
            .expect("parameters are missing");
        assert!(
            added.is_empty(),
            "append to parameters.txt:\n{}",
            added.join("\n")
        );
    });
}

/// Clicks and a chirp, made without any function that differs between systems.
fn fixture_input(samples: usize) -> Audio {
    let mut input = silence(samples);
    (input[0][0], input[1][1000]) = (0.5, -0.5);
    for sample in 0..2400 {
        let sawtooth = (sample * sample % 20_000) as f32 / 40_000.0 - 0.25;
        (input[0][2400 + sample], input[1][2400 + sample]) = (sawtooth, 0.5 * sawtooth);
    }
    input
}

/// Vector instructions round differently, by about -130 dB.
const TOLERANCE_DB: f32 = -80.0;

#[test]
fn a_state_of_format_1_keeps_its_sound() {
    let state = fs::read(fixture("state-1.json")).unwrap();
    let wav = hound::WavReader::open(fixture("state-1.wav")).unwrap();
    let samples = Vec::from_iter(wav.into_samples::<f32>().map(Result::unwrap));
    let side = |side: usize| Vec::from_iter(samples[side..].iter().step_by(2).copied());
    let expected = vec![side(0), side(1)];
    let input = fixture_input(expected[0].len());
    let assert_sound = |output: Audio| {
        let difference_db = difference_dbfs(&output, &expected) - peak_dbfs(&expected);
        assert!(difference_db < TOLERANCE_DB, "{difference_db} dB");
    };

    in_both_formats(|format| {
        let mut instance = Instance::new(Build::Bundle, format);
        assert!(instance.load(&state) && instance.activate(SAMPLE_RATE_HZ));
        assert_sound(instance.player().play(&input, &[]));

        // Other machines run the same values on other instructions.
        for level in SimdLevel::available() {
            let mut engine = Engine::with_simd(SAMPLE_RATE_HZ as f32, level).unwrap();
            engine.set_settings(&instance.values().to_settings());
            let [mut left, mut right] = [input[0].clone(), input[1].clone()];
            engine.process_stereo(&mut left, &mut right);
            assert_sound(vec![left, right]);
        }
    });
}
