//! Contrast, overlaps and cut-off text, measured on what is painted at the smallest size.

use std::collections::BTreeSet;

use allverb::editor::{History, MIN_SIZE};
use allverb_params::Param;
use egui::accesskit::Role;
use egui::{Color32, Key, Rect, Rgba, Shape, vec2};
use egui_kittest::kittest::{NodeT, Queryable};
use serde_json::json;

use crate::support::{Rig, Text};

type Faults = BTreeSet<String>;

/// The ratio that WCAG 2 defines.
fn contrast(a: Color32, b: Color32) -> f32 {
    let [a, b] = [a, b].map(|color| {
        let linear = Rgba::from(color);
        0.2126 * linear.r() + 0.7152 * linear.g() + 0.0722 * linear.b() + 0.05
    });
    a.max(b) / a.min(b)
}

fn overlap(a: Rect, b: Rect) -> bool {
    a.intersect(b).size().min_elem() > 0.75
}

fn find_faint_text(rig: &Rig, faults: &mut Faults) {
    let painting = rig.painting();
    for text in painting.texts() {
        let point = text.rect.center();
        let behind = painting.color_at(point, text.depth);
        let ratio = contrast(behind.blend(text.ink), behind);
        if ratio < 4.5 && text.clip.contains(point) {
            faults.insert(format!("{:?} has a contrast of {ratio:.1}", text.text));
        }
    }
}

fn find_collisions(rig: &Rig, faults: &mut Faults) {
    let (painting, window) = (rig.painting(), rig.harness.ctx.content_rect());
    let controls = rig.harness.query_all_by(|node| {
        node.label().is_some() && !matches!(node.role(), Role::Canvas | Role::Splitter)
    });
    let controls = controls.map(|node| (node.accesskit_node().label().unwrap(), node.rect()));
    // Handles go where their values take them, even on top of each other.
    let (handles, fixed): (Vec<_>, Vec<_>) =
        controls.partition(|(name, _)| name.ends_with("handle"));
    let is_mark = |text: &Text| handles.iter().any(|(_, at)| at.contains_rect(text.rect));
    let mut texts = painting.texts();
    texts.retain(|text| !is_mark(text));

    for text in &texts {
        let straddles = |shape: &Shape| match shape {
            Shape::Rect(surface) => {
                overlap(surface.rect, text.rect) && !surface.rect.contains_rect(text.rect)
            }
            _ => false,
        };
        let room = text.clip.intersect(window).expand(0.5);
        if text.elided || !room.contains_rect(text.rect) || painting.shapes().any(straddles) {
            faults.insert(format!("{:?} is cut off", text.text));
        }
    }
    let texts = texts.into_iter().map(|text| (text.text, text.rect));
    for group in [texts.collect(), fixed] {
        for (index, (name, rect)) in group.iter().enumerate() {
            let hit = group[..index].iter().find(|other| overlap(other.1, *rect));
            faults.extend(hit.map(|other| format!("{name:?} overlaps {:?}", other.0)));
            if !window.contains_rect(*rect) {
                faults.insert(format!("{name:?} leaves the window"));
            }
        }
    }
}

/// The defaults, both ends of every range, and settings that between them take every option.
fn position(param: Param, round: usize) -> f32 {
    match (round, param) {
        (0, _) => param.to_position(param.default()),
        (1, _) => 0.0,
        (2, _) => 1.0,
        (_, Param::BYPASS | Param::FREEZE) => 0.0,
        (_, Param::REVERB | Param::PHASER) => 1.0,
        _ => match param.step_count() {
            Some(steps) => ((round + param.index()) % (steps + 1)) as f32 / steps as f32,
            None => (0.618_034 * round as f32 + 0.414_214 * param.index() as f32).fract(),
        },
    }
}

/// Fails if anything that shows is faint, cut off or on top of something else.
#[track_caller]
pub fn assert_legible(rig: &Rig) {
    let mut faults = Faults::new();
    find_faint_text(rig, &mut faults);
    find_collisions(rig, &mut faults);
    assert!(faults.is_empty(), "{faults:#?}");
}

fn check_every_view(scale: f32, rounds: usize) {
    let mut rig = Rig::open(Default::default(), History::default(), scale);
    let mut faults = Faults::new();
    for round in 0..rounds {
        for param in Param::ALL {
            let value = param.from_position(position(param, round));
            rig.host.automate(param, value);
        }
        for (module, quantity) in [
            ("reverb", ""),
            ("reverb", "more"),
            ("phaser", ""),
            ("phase_eq", "magnitude"),
            ("phase_eq", "phase"),
            ("phase_eq", "group_delay"),
        ] {
            let (size, band) = ([MIN_SIZE.x, MIN_SIZE.y], round % 4);
            let other = ["more", "phase"].contains(&quantity);
            rig.load(json!({
                "size": size, "module": module, "quantity": quantity, "band": band,
                "more_controls": other, "allpass_plot": other, "z_plane": other,
            }));
            assert_eq!(rig.harness.ctx.content_rect().size(), MIN_SIZE);
            find_faint_text(&rig, &mut faults);
            find_collisions(&rig, &mut faults);
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn every_view_is_legible_at_scale_1() {
    check_every_view(1.0, 24);
}

#[test]
fn every_view_is_legible_at_scale_1_75() {
    check_every_view(1.75, 5);
}

#[test]
fn every_view_is_legible_at_scale_2() {
    check_every_view(2.0, 5);
}

#[test]
fn hovered_controls_and_their_tooltips_are_legible() {
    let (mut faults, mut seen) = (Faults::new(), BTreeSet::new());
    for state in crate::support::pages() {
        let mut rig = Rig::new("reverb");
        rig.load(state);
        let controls = rig.harness.query_all_by(|node| node.label().is_some());
        let controls = controls.filter(|node| seen.insert(node.accesskit_node().label()));
        let places: Vec<_> = controls.map(|node| node.rect().center()).collect();
        for place in places {
            rig.move_to(place);
            rig.settle();
            find_faint_text(&rig, &mut faults);
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn menus_the_browser_and_dialogs_are_legible_and_inside_the_window() {
    let mut rig = Rig::new("phaser");
    rig.load(json!({ "size": [MIN_SIZE.x, MIN_SIZE.y], "module": "phaser" }));
    let window = Rect::from_min_size(egui::Pos2::ZERO, MIN_SIZE - vec2(2.0, 2.0));
    let mut faults = Faults::new();
    for name in ["Phaser Shape", "Zoom", "Save preset", "Preset"] {
        let before = rig.painting().texts().len();
        rig.click(name);
        let texts = rig.painting().texts();
        assert_ne!(texts.len(), before, "{name} opens nothing");
        let mut shown = texts.iter().map(|text| text.rect.intersect(text.clip));
        assert!(shown.all(|rect| !rect.is_positive() || window.contains_rect(rect)));
        find_faint_text(&rig, &mut faults);
        rig.key(Key::Escape);
    }
    assert!(faults.is_empty(), "{faults:#?}");
}
