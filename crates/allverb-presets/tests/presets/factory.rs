//! What the files in `presets/` say.

use std::collections::HashSet;
use std::fs;

use allverb_presets::{Preset, factory};

/// These keep their names and their sound for ever.
#[rustfmt::skip]
pub const FIRST_RELEASE: [&str; 45] = [
    "Afterglow", "Cathedral", "Concert Hall", "Crossover Equaliser", "Crossover Match",
    "Dark Plate", "Deep Drone", "Drum Air", "Drum Room", "Ducked Plate", "Four-Bar Riser",
    "Four-Stage Pedal", "Freeverb Classic", "Freeverb Golden Ratio", "Freeverb True Allpass",
    "Glass Cloud", "Hall Send", "Jet", "Kick Disperser", "Laser Zap", "Long Wash", "Mix Glue",
    "Mono Chamber", "Mono Spreader", "Pulsing Plate", "Random Steps", "Recital Hall",
    "Slapback Room", "Slow Stereo Sweep", "Small Room", "Snare Plate", "Solar Wind",
    "Stone Cellar", "String Chamber", "Swirling Hall", "Synth Hall", "Tiled Room", "Touch Phaser",
    "Vibrato", "Vocal Booth", "Vocal Chamber", "Vocal Plate", "Voice Rotator", "Wide Double",
    "Wood Room",
];

#[test]
fn every_file_is_built_in_and_written_as_the_plugin_would_save_it() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../../presets");
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_none_or(|extension| extension != "toml") {
            continue;
        }
        let preset = Preset::read(&path).unwrap_or_else(|error| panic!("{error}"));
        assert!(factory().contains(&preset), "{}", preset.name);
        // Saving leaves Bypass out, so this also shows that no file sets it.
        let text = fs::read_to_string(&path).unwrap();
        assert_eq!(text.replace("\r\n", "\n"), preset.to_toml());
    }
}

#[test]
fn each_has_a_name_of_its_own_and_a_line_of_description() {
    assert!(factory().len() >= 80);
    let mut names = HashSet::new();
    for preset in factory() {
        let name = &preset.name;
        assert!(names.insert(name.to_lowercase()), "{name}");
        assert!((20..=90).contains(&preset.description.len()), "{name}");
        let peers = factory().iter().filter(|p| p.category == preset.category);
        assert!(peers.count() >= 3, "{name} is in {}", preset.category);
    }
}

#[test]
fn the_first_releases_presets_are_all_there_and_follow_the_newer_ones() {
    let is_first_release = |preset: &Preset| FIRST_RELEASE.contains(&preset.name.as_str());
    assert_eq!(
        factory()
            .iter()
            .filter(|preset| is_first_release(preset))
            .count(),
        FIRST_RELEASE.len()
    );
    for category in factory().chunk_by(|a, b| a.category == b.category) {
        assert!(
            category.is_sorted_by_key(is_first_release),
            "{}",
            category[0].category
        );
    }
}
