//! The top bar: name, zoom, presets, A/B, undo, meters and Bypass.

use allverb_params::Param;
use egui::{Align2, Rect, Stroke, Ui, Vec2, vec2};

use super::{MAIN_KNOBS_WIDTH, meters};
use crate::editor::history::Direction;
use crate::editor::layout::Cut;
use crate::editor::meter::Meter;
use crate::editor::presets::Presets;
use crate::editor::scene::Scene;
use crate::editor::state::{DEFAULT_SIZE, Desk, MIN_SIZE, Slot, ZOOMS};
use crate::editor::theme::{GAP, Icon, color, face};
use crate::editor::widgets::{self, Button};

pub fn show(
    ui: &Ui,
    scene: &mut Scene,
    mut bar: Rect,
    presets: &mut Presets,
    meters: &mut [Meter; 2],
) {
    let mut brand = bar.cut_left(MAIN_KNOBS_WIDTH, GAP);
    zoom(ui, scene, brand.cut_right(62.0, 0.0).middle(24.0));
    logo(ui, brand);

    let bypass = bar.cut_right(84.0, 14.0).middle(28.0);
    let levels = bar.cut_right(106.0, 6.0).middle(28.0);
    let mut history = bar.cut_right(56.0, 8.0).middle(28.0);
    let mut compare = bar.cut_right(106.0, 10.0).middle(28.0);
    presets.show_bar(ui, scene, bar.cut_left(bar.width().min(440.0), 0.0));
    a_or_b(ui, scene, compare.cut_left(58.0, 2.0));
    copy(ui, scene, compare);
    for (direction, button) in [
        (
            Direction::Undo,
            Button::icon(
                Icon::Undo,
                "Undo",
                "Takes back the last edit made in this window.",
            ),
        ),
        (
            Direction::Redo,
            Button::icon(Icon::Redo, "Redo", "Repeats the edit that was last undone."),
        ),
    ] {
        let button = button.enabled(scene.edits.can_walk(direction));
        if button.show(ui, history.cut_left(28.0, 0.0)) {
            scene.walk(direction);
            scene.show_what_sounds();
        }
    }
    meters::show(ui, levels, meters);
    widgets::switch(
        ui,
        scene,
        bypass,
        Param::BYPASS,
        Button::face(Icon::Power, "Bypass"),
    );
}

/// One ring for each module.
fn logo(ui: &Ui, rect: Rect) {
    let left = rect.left_center() + vec2(5.0, 0.0);
    for (radius, color) in [
        (11.0, color::REVERB),
        (7.5, color::PHASER),
        (4.0, color::PHASE_EQ),
    ] {
        ui.painter()
            .circle_stroke(left + vec2(radius, 0.0), radius, Stroke::new(1.6, color));
    }
    let at = left + vec2(31.0, 0.0);
    face::WORDMARK.at(
        ui.painter(),
        at,
        Align2::LEFT_CENTER,
        "Allverb",
        color::TEXT,
    );
}

fn zoom(ui: &Ui, scene: &mut Scene, rect: Rect) {
    let percent = |zoom: f32| format!("{:.0}%", zoom * 100.0);
    let about = ["Zoom", "Scales the whole window."];
    // A window that is too small for the chosen zoom is drawn at less.
    let text = percent(ui.zoom_factor());
    let state = &mut scene.state;
    let chosen = ZOOMS.iter().position(|&zoom| zoom == state.zoom);
    let names = ZOOMS.map(percent);
    let mut names = names.each_ref().map(String::as_str).to_vec();
    names.push("Default size");
    if let Some(index) = widgets::view_menu(ui, rect, about, &text, &names, chosen.unwrap_or(0)) {
        (state.zoom, state.size) = match ZOOMS.get(index) {
            Some(&zoom) => (zoom, Vec2::from(state.size).max(MIN_SIZE).into()),
            None => (1.0, DEFAULT_SIZE.into()),
        };
    }
}

/// The desk with the present settings put aside as the other of A and B.
fn put_aside(scene: &Scene) -> Desk {
    let desk = &scene.state.desk;
    Desk {
        other: Some(Slot::new(desk.preset.clone(), scene.edits.values())),
        ..desk.clone()
    }
}

fn a_or_b(ui: &Ui, scene: &mut Scene, rect: Rect) {
    let about = [
        "A/B",
        "Switches between two sets of settings, to compare them.",
    ];
    if widgets::picker(ui, rect, about, &["A", "B"], scene.state.desk.on_b.into()).is_none() {
        return;
    }
    let mut desk = put_aside(scene);
    desk.on_b = !desk.on_b;
    // The first visit to B finds a copy of A.
    let mut values = *scene.edits.values();
    if let Some(other) = &scene.state.desk.other {
        (values, desk.preset) = (other.values(), other.preset.clone());
    }
    scene.replace(values, desk);
    scene.show_what_sounds();
}

fn copy(ui: &Ui, scene: &mut Scene, rect: Rect) {
    let (name, text) = match scene.state.desk.on_b {
        false => ("Copy A to B", "A→B"),
        true => ("Copy B to A", "B→A"),
    };
    let button = Button::new(name, "Copies the present settings to the other side.");
    if button.text(text).flat().show(ui, rect) {
        scene.replace(*scene.edits.values(), put_aside(scene));
    }
}
