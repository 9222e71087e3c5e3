//! What the files in `presets/` say.

use std::collections::HashSet;
use std::fs;

use allverb_presets::{Preset, factory};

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
    assert!(factory().len() >= 32);
    let mut names = HashSet::new();
    for preset in factory() {
        let name = &preset.name;
        assert!(names.insert(name.to_lowercase()), "{name}");
        assert!((20..=90).contains(&preset.description.len()), "{name}");
        let peers = factory().iter().filter(|p| p.category == preset.category);
        assert!(peers.count() >= 3, "{name} is in {}", preset.category);
    }
}
