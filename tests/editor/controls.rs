//! The handling that every control shares.

use std::collections::BTreeSet;
use std::sync::atomic::Ordering::Relaxed;

use allverb_params::{Group, Kind, Param};
use egui::{Key, vec2};
use egui_kittest::kittest::{NodeT, Queryable};
use serde_json::json;

use crate::support::Rig;

fn is_sync(param: Param) -> bool {
    matches!(param, Param::PHASER_SYNC | Param::PRE_DELAY_SYNC)
}

/// Runs a check on the control of each parameter, starting from the defaults.
fn for_every_control(check: impl Fn(&mut Rig, Param)) {
    let mut rig = Rig::new("reverb");
    for param in Param::ALL {
        let module = match param.group() {
            Group::Phaser => "phaser",
            Group::PhaseEq => "phase_eq",
            _ => "reverb",
        };
        let band = param.band_number().unwrap_or(1) - 1;
        // The two Sync parameters have a control only while they are on, and tests of their own.
        if is_sync(param) {
            continue;
        }
        for more in [false, true] {
            if param == Param::ALL[0] || rig.find(param.name()).is_none() {
                rig.load(json!({
                    "module": module, "band": band, "more_controls": more, "size_keeps_decay": false
                }));
            }
        }
        check(&mut rig, param);
        rig.host.automate(param, param.default());
    }
}

/// 1 if there is room above the default, and otherwise -1.
fn direction(param: Param) -> f32 {
    match param.to_position(param.default()) < 0.9 {
        true => 1.0,
        false => -1.0,
    }
}

/// As [`direction`], on the screen: lists run downwards.
fn upwards(param: Param) -> f32 {
    match param.kind() {
        Kind::Choice(_) => -direction(param),
        _ => direction(param),
    }
}

#[track_caller]
fn assert_moved_in_one_gesture(rig: &Rig, param: Param) {
    let moved = rig.host.params.position(param) - param.to_position(param.default());
    assert!(moved * direction(param) > 0.0, "{param} moved by {moved}");
    assert_eq!(rig.host.take_gestures(), [param]);
}

#[test]
fn every_control_follows_a_drag_and_returns_on_a_double_click() {
    for_every_control(|rig, param| {
        rig.drag(param.name(), vec2(0.0, -45.0 * upwards(param)));
        assert_moved_in_one_gesture(rig, param);
        rig.click_at(rig.rect(param.name()).center(), 2);
        assert_eq!(rig.value(param), param.default(), "{param}");
        assert!(!rig.host.take_gestures().is_empty());
    });
}

#[test]
fn every_control_follows_the_wheel_and_the_keys() {
    for_every_control(|rig, param| {
        rig.wheel(param.name(), 2 * upwards(param) as i8);
        assert_moved_in_one_gesture(rig, param);
        rig.focus(param.name());
        rig.key(Key::Delete);
        assert_eq!(rig.value(param), param.default(), "{param}");
        assert_eq!(rig.host.take_gestures(), [param]);
        rig.key([Key::ArrowLeft, Key::ArrowRight][usize::from(direction(param) > 0.0)]);
        assert_moved_in_one_gesture(rig, param);
    });
}

#[test]
fn every_control_has_a_tooltip_and_every_knob_takes_a_typed_value() {
    for_every_control(|rig, param| {
        rig.hover(param.name());
        rig.settle();
        assert!(rig.shows(param.help()), "{param}");
        if matches!(param.kind(), Kind::Number | Kind::Count) {
            let text = param.format(param.from_position(0.41));
            rig.enter(param, &text);
            assert_eq!(rig.text(param), text);
            assert_eq!(rig.host.take_gestures(), [param]);
        }
    });
}

#[test]
fn tab_visits_every_control_and_the_focus_shows() {
    let mut visited = BTreeSet::new();
    for state in crate::support::pages() {
        let mut rig = Rig::new("reverb");
        rig.load(state);
        let unfocused = rig.painting().shapes().count();
        let mut stops = Vec::new();
        loop {
            rig.key(Key::Tab);
            let focused = rig.harness.query_by(|node| node.is_focused());
            let name = focused.and_then(|node| node.accesskit_node().label());
            let Some(name) = name.filter(|name| !stops.contains(name)) else {
                break;
            };
            assert!(rig.painting().shapes().count() > unfocused, "{name}");
            stops.push(name);
        }
        assert_eq!(rig.host.take_gestures(), []);
        visited.extend(stops);
    }
    let in_view = |param: &Param| param.band_number().is_none_or(|number| number == 1);
    for param in Param::ALL.into_iter().filter(in_view) {
        let switch = if is_sync(param) { " switch" } else { "" };
        assert!(visited.contains(&format!("{param}{switch}")), "{param}");
    }
}

#[test]
fn shift_makes_a_drag_fine_without_a_jump() {
    let mut rig = Rig::new("reverb");
    rig.hover("Mix");
    rig.button(true);
    let mut move_up = |shift| {
        let before = rig.value(Param::MIX);
        rig.shift(shift);
        assert_eq!(rig.value(Param::MIX), before);
        rig.move_by(vec2(0.0, -22.0));
        rig.value(Param::MIX) - before
    };
    for (shift, expected) in [(false, 0.1), (true, 0.01), (false, 0.1)] {
        assert!((move_up(shift) - expected).abs() < 1e-3);
    }
    rig.button(false);
    assert_eq!(rig.host.take_gestures(), [Param::MIX]);
}

#[test]
fn switches_and_menus_take_a_click() {
    let mut rig = Rig::new("phaser");
    rig.click("Phaser");
    rig.click("Phaser Shape");
    rig.click("Ramp Up");
    rig.click_at(rig.rect("Phaser Route").right_center() - vec2(20.0, 0.0), 1);
    let changed = [Param::PHASER, Param::PHASER_SHAPE, Param::PHASER_ROUTE];
    let texts = changed.map(|param| rig.text(param));
    assert_eq!(texts, ["On", "Ramp Up", "Tail Only"]);
    assert_eq!(rig.host.take_gestures(), changed);
    assert!(rig.rect("Reverb").left() < rig.rect("Phaser").left());
}

#[test]
fn clear_tail_springs_back() {
    let mut rig = Rig::new("reverb");
    rig.hover("Clear Tail");
    rig.button(true);
    rig.button(false);
    assert_eq!(rig.text(Param::CLEAR_TAIL), "On");
    rig.settle();
    assert_eq!(rig.text(Param::CLEAR_TAIL), "Off");
    assert_eq!(rig.host.take_gestures(), [Param::CLEAR_TAIL]);
}

#[test]
fn a_control_without_effect_is_dimmed_and_says_why() {
    let mut rig = Rig::new("reverb");
    let brightness = |rig: &Rig, label| {
        let mut texts = rig.painting().texts().into_iter();
        let text = texts.find(|text| text.text == label).unwrap();
        text.ink.intensity()
    };
    rig.click("More");
    rig.set(&[(Param::FREEZE, "On")]);
    assert!(brightness(&rig, "Modulation") < brightness(&rig, "Width") - 0.1);
    rig.hover("Modulation");
    rig.settle();
    assert!(rig.shows("No effect while Freeze is on."));
}

#[test]
fn an_edit_shows_before_the_host_hands_it_back() {
    let mut rig = Rig::new("reverb");
    rig.host.lagging.store(true, Relaxed);
    rig.hover("Mix");
    rig.button(true);
    rig.move_by(vec2(0.0, -44.0));
    rig.button(false);
    assert_eq!(rig.reading("Mix"), "50 %");
    rig.settle();
    assert_eq!(rig.reading("Mix"), "30 %", "the host never took it");
}

#[test]
fn closing_the_window_during_a_drag_ends_the_gesture() {
    let mut rig = Rig::new("reverb");
    rig.hover("Mix");
    rig.button(true);
    rig.move_by(vec2(0.0, -20.0));
    drop(rig.harness);
    assert_eq!(rig.host.take_gestures(), [Param::MIX]);
}
