//! The large knobs, and which page shows.

use allverb_params::Param;
use egui::{Key, vec2};

use crate::support::Rig;

fn decay_seconds(rig: &Rig) -> f32 {
    rig.host.params.values().decay_seconds(48_000.0)
}

fn load(rig: &mut Rig, preset: &str) {
    rig.click("Preset");
    rig.write(preset);
    rig.key(Key::Enter);
}

#[test]
fn the_size_keeps_the_decay_until_they_are_unlinked() {
    let mut rig = Rig::new("reverb");
    rig.enter(Param::FEEDBACK, "2");
    let changes: [fn(&mut Rig); 4] = [
        |rig| rig.drag("Delay", vec2(0.0, 90.0)),
        |rig| rig.wheel("Delay", 5),
        |rig| rig.enter(Param::DELAY, "180"),
        |rig| rig.click_at(rig.rect("Delay").center(), 2),
    ];
    for change in changes {
        let before = rig.host.params.values();
        change(&mut rig);
        assert_ne!(rig.value(Param::DELAY), before.get(Param::DELAY));
        assert!((decay_seconds(&rig) - 2.0).abs() < 0.005);
        rig.click("Undo");
        assert_eq!(rig.host.params.values(), before);
        rig.click("Redo");
    }
    rig.click("Link size and decay");
    rig.enter(Param::DELAY, "50");
    assert!((decay_seconds(&rig) - 1.0).abs() < 0.05);
}

#[test]
fn a_drag_through_sizes_that_cannot_hold_the_decay_brings_it_back() {
    let mut rig = Rig::new("reverb");
    rig.enter(Param::FEEDBACK, "20");
    rig.hover("Delay");
    rig.button(true);
    rig.move_by(vec2(0.0, 140.0));
    assert!(decay_seconds(&rig) < 15.0);
    rig.move_by(vec2(0.0, -140.0));
    rig.button(false);
    assert!((decay_seconds(&rig) - 20.0).abs() < 0.1);
}

#[test]
fn a_send_is_one_click_and_holds_through_presets_a_b_and_their_undoing() {
    let mut rig = Rig::new("reverb");
    let side = |rig: &mut Rig, x| rig.click_at(rig.rect("A/B").lerp_inside(vec2(x, 0.5)), 1);
    side(&mut rig, 0.75);
    load(&mut rig, "Vocal Plate");
    rig.click("Send");
    assert!(rig.is_on("Lock Mix"));
    side(&mut rig, 0.25);
    rig.click("Next preset");
    assert!(!rig.reading("Preset").ends_with('*'));
    assert_eq!(rig.text(Param::MIX), "100 %");

    rig.click("Lock Mix");
    rig.click("Next preset");
    rig.click("Lock Mix");
    let locked = rig.value(Param::MIX);
    rig.click("Undo");
    assert!(locked < 1.0 && rig.value(Param::MIX) == locked);
}

#[test]
fn the_page_and_its_large_knobs_follow_what_sounds() {
    let mut rig = Rig::new("reverb");
    load(&mut rig, "Jet");
    assert!(rig.find("Phaser Mix").is_some());
    assert!(rig.find("Mix").is_none() && rig.find("Feedback").is_none());
    load(&mut rig, "Kick Disperser");
    assert!(rig.find("Time Shift").is_some());
    rig.click("Undo");
    assert!(rig.is_on("Phaser view"));
    for module in ["Reverb", "Phase EQ"] {
        rig.click(module);
        assert!(rig.is_on(&format!("{module} view")));
    }
}

#[test]
fn a_synced_knob_shows_and_turns_its_note_length() {
    for (page, sync, lengths) in [
        (
            "phaser",
            Param::PHASER_SYNC,
            ["1 Bar", "1/2 Dotted", "8 Bars"],
        ),
        (
            "reverb",
            Param::PRE_DELAY_SYNC,
            ["1/16", "1/8 Triplet", "1/64 Triplet"],
        ),
    ] {
        let (mut rig, switch) = (Rig::new(page), format!("{sync} switch"));
        rig.click(&switch);
        assert!(rig.shows(lengths[0]));
        rig.wheel(sync.name(), 1);
        assert_eq!(rig.text(sync), lengths[1]);
        rig.drag(sync.name(), vec2(0.0, 240.0));
        assert_eq!(rig.text(sync), lengths[2]);
        rig.enter(sync, "1/4");
        rig.click(&switch);
        assert_eq!(rig.text(sync), "Off");
        rig.click(&switch);
        assert_eq!(rig.text(sync), "1/4");
    }
}
