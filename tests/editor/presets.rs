//! The preset bar, the browser and the dialogs.

use allverb_params::{Param, Values};
use allverb_presets::{Origin, factory};
use egui::Key;

use crate::support::Rig;

fn save_as(rig: &mut Rig, name: &str) {
    rig.click("Save preset");
    rig.write(name);
    rig.key(Key::Enter);
}

/// The name and Mix of each preset in the user's folder.
fn on_disk(rig: &Rig) -> Vec<(String, f32)> {
    let presets = rig.library.list().presets.into_iter();
    let presets = presets.map(|user| user.preset);
    let summary = presets.map(|preset| (preset.name.clone(), preset.values().get(Param::MIX)));
    summary.collect()
}

#[test]
fn next_loads_every_factory_preset_unmarked_and_leaves_bypass_alone() {
    let mut rig = Rig::new("reverb");
    rig.set(&[(Param::BYPASS, "On")]);
    rig.focus("Next preset");
    for preset in factory() {
        rig.key(Key::Enter);
        assert_eq!(rig.reading("Preset"), preset.name);
        assert!(preset.matches(&rig.host.params.values()), "{}", preset.name);
        assert!(!rig.host.take_gestures().contains(&Param::BYPASS));
    }
    rig.click("Next preset");
    assert_eq!(rig.reading("Preset"), factory()[0].name);
    rig.click("Previous preset");
    assert_eq!(rig.reading("Preset"), factory().last().unwrap().name);
}

#[test]
fn an_edit_marks_the_preset() {
    let mut rig = Rig::new("reverb");
    assert_eq!(rig.reading("Preset"), "Default");
    rig.enter(Param::EARLY, "12");
    assert_eq!(rig.reading("Preset"), "Default*");
    rig.click("Undo");
    assert_eq!(rig.reading("Preset"), "Default");
}

#[test]
fn the_browser_filters_by_category_and_by_search() {
    let mut rig = Rig::new("reverb");
    rig.click("Preset");
    rig.click("Plates");
    assert!(rig.find("Small Room").is_none());
    rig.click("Vocal Plate");
    assert_eq!(rig.reading("Preset"), "Vocal Plate");
    rig.key(Key::Escape);
    assert!(rig.find("Search presets").is_none());

    rig.click("Preset");
    rig.write("ratio GOLDEN");
    assert!(rig.find("Vocal Plate").is_none());
    rig.key(Key::Enter);
    assert_eq!(rig.reading("Preset"), "Freeverb Golden Ratio");

    rig.click("Preset");
    rig.write("drum room");
    assert!(rig.rect("Tight Drum Room").top() < rig.rect("Drum Room").top());
    rig.key(Key::Enter);
    assert_eq!(rig.reading("Preset"), "Drum Room");

    rig.click("Preset");
    rig.write("zzz");
    assert!(rig.shows("No preset matches"));
    rig.click("Default");
    assert_eq!(rig.host.params.values(), Values::default());
    assert_eq!(rig.reading("Preset"), "Default");
}

#[test]
fn the_browser_keeps_the_loaded_preset_in_view() {
    let mut rig = Rig::new("reverb");
    rig.click("Preset");
    rig.click("Previous preset");
    let last = rig.rect(&factory().last().unwrap().name);
    assert!(last.bottom() < rig.rect("Save…").top());
}

#[test]
fn arrow_keys_step_through_what_is_listed() {
    let mut rig = Rig::new("reverb");
    let plates: Vec<_> = factory()
        .iter()
        .filter(|it| it.category == "Plates")
        .collect();
    rig.click("Preset");
    rig.key(Key::ArrowDown);
    assert_eq!(rig.reading("Preset"), factory()[0].name);
    rig.click("Plates");
    for (key, index) in [
        (Key::ArrowDown, 0),
        (Key::ArrowRight, 1),
        (Key::ArrowDown, 2),
        (Key::ArrowUp, 1),
    ] {
        rig.key(key);
        assert!(plates[index].matches(&rig.host.params.values()), "{key:?}");
    }
    rig.drag("Mix", egui::vec2(0.0, -20.0));
    rig.key(Key::ArrowUp);
    assert_eq!(rig.reading("Preset"), plates[0].name);
    rig.key(Key::Enter);
    assert!(rig.find("Search presets").is_none());
}

#[test]
fn a_row_shows_the_decay_and_all_of_a_long_description() {
    let mut rig = Rig::new("reverb");
    let mut preset = allverb_presets::Preset::new("Mine", &Values::default());
    (preset.category, preset.description) = ("Plates".into(), "Far too many words. ".repeat(9));
    rig.library
        .save(&preset, allverb_presets::Overwrite::No)
        .unwrap();
    rig.click("Preset");
    rig.click("Plates");
    assert!(rig.find("Mine").is_none(), "the user's own have one place");
    rig.click("Your Presets");
    let (row, texts) = (rig.rect("Mine"), rig.painting().texts());
    for wanted in ["1.24 s", preset.description.trim()] {
        let mut found = texts
            .iter()
            .filter(|text| text.text.trim() == wanted && !text.elided);
        assert!(found.any(|text| row.contains_rect(text.rect)), "{wanted}");
    }
}

#[test]
fn favourites_are_kept_in_the_library() {
    let mut rig = Rig::new("reverb");
    let [first, second] = [0, 1].map(|index| factory()[index].name.as_str());
    rig.click("Preset");
    rig.click(&format!("Favourite {second}"));
    assert!(rig.library.favourites().contains(Origin::Factory, second));
    assert_eq!(rig.reading("Preset"), "Default");
    rig.click("Favourites");
    assert!(rig.find(second).is_some() && rig.find(first).is_none());
}

#[test]
fn a_preset_that_the_host_loads_shows_under_its_name() {
    let mut rig = Rig::new("reverb");
    let jet = factory()
        .iter()
        .find(|preset| preset.name == "Jet")
        .unwrap();
    for (param, value) in jet.values().iter() {
        rig.host.automate(param, value);
    }
    rig.settle();
    assert_eq!(rig.reading("Preset"), "Jet");
    assert!(rig.is_on("Phaser view"));
}

#[test]
fn a_tap_opens_a_field_ready_for_typing() {
    let mut rig = Rig::new("reverb");
    for (button, field) in [
        ("Preset", "Search presets"),
        ("Save preset", "Name"),
        ("Save preset", "Name"),
        ("Type Mix", "Mix value"),
    ] {
        rig.tap(button);
        assert!(rig.node(field).is_focused(), "{field}");
        rig.key(Key::Escape);
    }
}

#[test]
fn a_preset_is_saved_renamed_deleted_and_restored() {
    let mut rig = Rig::new("reverb");
    rig.set(&[(Param::MIX, "50 %")]);
    save_as(&mut rig, "../Зал");
    assert_eq!(on_disk(&rig), [("../Зал".into(), 0.5)]);
    assert_eq!(rig.reading("Preset"), "../Зал");

    rig.click("Preset");
    rig.click("Rename…");
    rig.write("Nave");
    rig.click("Rename");
    assert_eq!(on_disk(&rig), [("Nave".into(), 0.5)]);

    rig.click("Delete");
    assert_eq!(on_disk(&rig), []);
    assert!(rig.find("Nave").is_none());
    rig.click("Deleted");
    rig.click("Nave");
    rig.click("Restore");
    assert_eq!(on_disk(&rig), [("Nave".into(), 0.5)]);
    assert_eq!(rig.text(Param::MIX), "50 %");
}

#[test]
fn saving_over_a_preset_asks_first() {
    let mut rig = Rig::new("reverb");
    save_as(&mut rig, "Mine");
    rig.set(&[(Param::MIX, "50 %")]);
    save_as(&mut rig, "Mine");
    assert!(rig.shows("You already have"));
    assert_eq!(on_disk(&rig), [("Mine".into(), 0.3)]);
    rig.click("Replace");
    assert_eq!(on_disk(&rig), [("Mine".into(), 0.5)]);
}

#[test]
fn failures_name_their_cause() {
    let mut rig = Rig::new("reverb");
    save_as(&mut rig, " ");
    assert!(rig.shows("a preset needs a name"));
    rig.click("Cancel");

    std::fs::write(rig.library.folder().join("bad.toml"), "mix = [").unwrap();
    rig.click("Preset");
    assert!(rig.shows("bad.toml") && rig.find(&factory()[0].name).is_some());
}
