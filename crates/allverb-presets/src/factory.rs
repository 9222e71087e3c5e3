//! The presets that are built in.

use std::sync::LazyLock;

use allverb_params::Param;

use crate::Preset;

/// The text of each file in `presets/`.
const FILES: &[&str] = include!(concat!(env!("OUT_DIR"), "/factory.rs"));

/// From the everyday to the specialised. A category that is missing here comes last.
const CATEGORY_ORDER: &[&str] = &[
    "Ambiences",
    "Rooms",
    "Chambers",
    "Plates",
    "Springs",
    "Halls",
    "Drones",
    "Phasers",
    "Phased Tails",
    "Phase Tools",
    "Freeverb",
];

/// The factory presets, by category and then by name. Those that use the controls of a room come
/// first in theirs.
pub fn factory() -> &'static [Preset] {
    static PRESETS: LazyLock<Vec<Preset>> = LazyLock::new(|| {
        // A test sees to it that every file parses; a host must not pay for one that does not.
        let parsed = FILES.iter().map(|text| Preset::parse(text.as_bytes()));
        let mut presets: Vec<Preset> = parsed.flatten().collect();
        presets.sort_by_cached_key(|preset| {
            let rank = CATEGORY_ORDER.iter().position(|c| *c == preset.category);
            let rank = rank.unwrap_or(usize::MAX);
            (
                rank,
                preset.category.clone(),
                !is_a_room(preset),
                preset.name.clone(),
            )
        });
        presets
    });
    &PRESETS
}

fn is_a_room(preset: &Preset) -> bool {
    let room = Param::EARLY..=Param::AUTO_LEVEL;
    preset
        .values()
        .changed()
        .any(|(param, _)| room.contains(&param))
}
