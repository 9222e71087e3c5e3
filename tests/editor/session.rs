//! Undo, A/B, and what the project remembers.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use allverb::editor::{DEFAULT_SIZE, History, MIN_SIZE};
use allverb_params::{Param, Values};
use egui::vec2;
use serde_json::json;

use crate::support::{Host, Rig};

fn switch_to(rig: &mut Rig, side: &str) {
    let across = if side == "A" { 0.25 } else { 0.75 };
    rig.click_at(rig.rect("A/B").lerp_inside(vec2(across, 0.5)), 1);
    assert_eq!(rig.reading("A/B"), side);
}

#[test]
fn undo_takes_back_whole_edits_and_leaves_automation_alone() {
    let mut rig = Rig::new("reverb");
    rig.drag("Mix", vec2(0.0, -44.0));
    rig.set(&[(Param::DELAY, "50 %")]);
    rig.click("Undo");
    assert_eq!([rig.value(Param::MIX), rig.value(Param::DELAY)], [0.3, 0.5]);
    rig.click("Redo");
    assert_eq!(rig.text(Param::MIX), "50 %");
    assert_eq!(rig.host.take_gestures(), [Param::MIX; 3]);
}

#[test]
fn loading_a_preset_is_one_step_to_undo() {
    let mut rig = Rig::new("reverb");
    rig.click("Next preset");
    rig.click("Undo");
    assert_eq!(rig.host.params.values(), Values::default());
    assert_eq!(rig.reading("Preset"), "Default");
}

#[test]
fn a_and_b_keep_their_own_settings() {
    let mut rig = Rig::new("reverb");
    rig.click("Next preset");
    let (a, name) = (rig.host.params.values(), rig.reading("Preset"));
    switch_to(&mut rig, "B");
    assert_eq!(rig.host.params.values(), a);
    rig.click("Next preset");
    let b = rig.host.params.values();
    switch_to(&mut rig, "A");
    assert_eq!((rig.host.params.values(), rig.reading("Preset")), (a, name));
    switch_to(&mut rig, "B");
    assert_eq!(rig.host.params.values(), b);
    rig.click("Copy B to A");
    switch_to(&mut rig, "A");
    assert_eq!(rig.host.params.values(), b);
}

#[test]
fn size_zoom_view_and_history_outlive_the_window() {
    let (host, history) = (Arc::<Host>::default(), History::default());
    let mut rig = Rig::open(host.clone(), history.clone(), 1.0);
    rig.enter(Param::MIX, "60");
    rig.click("Phaser view");
    rig.drag("Resize", vec2(90.0, 30.0));
    rig.click("Zoom");
    rig.click("150%");
    assert_eq!(rig.saved()["size"], json!([1050.0, 630.0]));
    drop(rig);

    let mut rig = Rig::open(host, history, 1.0);
    assert_eq!(rig.harness.ctx.zoom_factor(), 1.5);
    assert_eq!(rig.harness.ctx.content_rect().size(), vec2(1050.0, 630.0));
    assert!(rig.find("Phaser Depth").is_some());
    rig.load(json!({}));
    rig.click("Undo");
    assert_eq!(rig.text(Param::MIX), "30 %");
}

#[test]
fn damaged_state_is_repaired_key_by_key() {
    let mut rig = Rig::new("phaser");
    rig.load(json!({ "size": [1, -1], "zoom": 0, "band": 9, "module": "phase_eq", "new": 1 }));
    assert_eq!(rig.harness.ctx.content_rect().size(), MIN_SIZE);
    assert!(rig.find("Band 1 Type").is_some());
    rig.load(json!("junk"));
    assert_eq!(rig.harness.ctx.content_rect().size(), DEFAULT_SIZE);
}

#[test]
fn a_panic_costs_the_editor_and_says_so() {
    let mut rig = Rig::new("reverb");
    rig.host.faulty.store(true, Relaxed);
    rig.click("Freeze");
    assert!(rig.shows("The editor has stopped"));
}
