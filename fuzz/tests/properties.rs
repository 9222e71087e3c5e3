//! The fuzzers' checks on seeded input, quick enough for every test run.

use std::fs;
use std::path::{Path, PathBuf};

use allverb_params::{Param, Values};
use allverb_presets::Preset;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

const NUMBER_LIKE: &str =
    "[-+−]?[0-9]{0,5}([.,' ][0-9]{1,3}){0,2}(e-?[0-9]{1,3})? ?(%|k|kHz|Hz|s|ms|dB|°|oct)?";

fn any_values() -> impl Strategy<Value = Values> {
    vec(0.0f32..=1.0, Param::COUNT).prop_map(|positions| {
        Values::from_fn(|param| param.from_position(positions[param.index()]))
    })
}

fn audio_files() -> Vec<PathBuf> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let entries = fs::read_dir(root.join("crates/allverb-audio/tests/audio/fixtures")).unwrap();
    let mut files: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    files.sort();
    files
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_typed_text_is_read_or_refused(text in prop_oneof![3 => NUMBER_LIKE, 1 => ".{0,12}"]) {
        allverb_fuzz::typed_value(&text);
    }

    #[test]
    fn any_preset_survives_saving(name in "(?s).{0,20}", values in any_values()) {
        let preset = Preset::new(&format!("[{name}]"), &values);
        prop_assert_eq!(Preset::parse(preset.to_toml().as_bytes()).ok(), Some(preset));
    }

    #[test]
    fn any_line_in_a_preset_is_read_or_refused(
        param in select(&Param::ALL[..]),
        value in prop_oneof![NUMBER_LIKE, "[\"'“”#=\\\\\\[{ a1\n]{0,8}"],
    ) {
        allverb_fuzz::preset_file(format!("{param} = {value}").as_bytes());
    }

    #[test]
    fn a_damaged_preset_is_read_or_refused(
        preset in select(allverb_presets::factory()),
        damage in vec(any::<(Index, u8)>(), 0..4),
        cut in any::<Option<Index>>(),
    ) {
        let mut bytes = preset.to_toml().into_bytes();
        for (at, byte) in damage {
            *at.get_mut(&mut bytes) = byte;
        }
        bytes.truncate(cut.map_or(usize::MAX, |at| at.index(bytes.len())));
        allverb_fuzz::preset_file(&bytes);
    }

    #[test]
    fn audio_with_a_damaged_header_is_read_or_refused(
        file in select(audio_files()),
        damage in vec((0..120usize, any::<u8>()), 1..4),
    ) {
        let mut bytes = fs::read(file).unwrap();
        bytes.truncate(6000);
        for (at, byte) in damage {
            bytes[at] = byte;
        }
        allverb_fuzz::audio_file(&bytes);
    }

    #[test]
    fn any_state_is_repaired_or_refused(bytes in vec(any::<u8>(), 0..400)) {
        allverb_fuzz::state_repair(&bytes);
    }
}
