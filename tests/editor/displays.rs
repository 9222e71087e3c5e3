//! The curves, and the handles on them. Curves are read against the labels of their own axes.

use allverb_dsp::phase_eq::Response;
use allverb_params::Param;
use egui::{Pos2, Rect, pos2, vec2};
use serde_json::json;

use crate::support::Rig;

/// The middle of the leftmost label with this text.
fn label(rig: &Rig, text: &str) -> Pos2 {
    let texts = rig.painting().texts().into_iter();
    let places = texts.filter(|found| found.text == text);
    let places = places.map(|found| found.rect.center());
    let leftmost = places.min_by(|a, b| a.x.total_cmp(&b.x));
    leftmost.unwrap_or_else(|| panic!("no label reads {text}"))
}

#[track_caller]
fn assert_near(found: f32, expected: f32, tolerance: f32) {
    assert!(
        (found - expected).abs() <= tolerance,
        "{found} is not {expected}"
    );
}

fn drag_to(rig: &mut Rig, name: &str, target: Pos2) {
    rig.drag(name, target - rig.rect(name).center());
}

#[test]
fn the_original_allpasses_ripple_and_the_true_ones_are_flat_at_0_db() {
    let mut rig = Rig::new("reverb");
    rig.click("Allpass plot");
    let extent = |rig: &Rig| Rect::from_points(rig.painting().curves().last().unwrap());
    assert!(extent(&rig).height() < 0.1);
    let twelve_db = label(&rig, "−6").y - label(&rig, "+6").y;
    assert_near(
        extent(&rig).top(),
        label(&rig, "+6").y + twelve_db / 2.0,
        1.5,
    );
    rig.set(&[(Param::ALLPASS, "Original")]);
    assert!(extent(&rig).height() > twelve_db);
}

#[test]
fn a_decay_twice_as_long_is_drawn_twice_as_high() {
    let mut rig = Rig::new("reverb");
    rig.set(&[(Param::PRE_DELAY, "200 ms")]);
    let floor = label(&rig, "0").y;
    let heights = ["0.5", "1", "2", "4", "8"].map(|seconds| {
        rig.enter(Param::FEEDBACK, seconds);
        floor - rig.rect("Feedback handle").center().y
    });
    assert_near(floor - heights[2], label(&rig, "2 s").y, 1.5);
    for pair in heights[..4].windows(2) {
        assert_near(pair[1], 2.0 * pair[0], 2.0);
    }
    assert!(heights[4] > heights[3] + 15.0);
}

#[test]
fn the_reverbs_handles_land_where_they_are_dropped() {
    let mut rig = Rig::new("reverb");
    for (param, offset) in [
        (Param::FEEDBACK, vec2(0.0, -40.0)),
        (Param::PRE_DELAY, vec2(25.0, 0.0)),
        (Param::LOW_CUT, vec2(90.0, 0.0)),
        (Param::HIGH_CUT, vec2(-45.0, 0.0)),
    ] {
        let name = format!("{param} handle");
        let before = rig.rect(&name).center();
        rig.drag(&name, offset);
        let moved = rig.rect(&name).center() - before;
        assert_near(moved.dot(offset.normalized()), offset.length(), 1.0);
        assert_eq!(rig.host.take_gestures(), [param]);
    }
    rig.drag("Low Cut handle", vec2(-200.0, 0.0));
    assert_eq!(rig.text(Param::LOW_CUT), "Off");
}

#[test]
fn a_decay_bands_handle_sets_its_crossover_and_its_decay() {
    let mut rig = Rig::new("reverb");
    rig.enter(Param::FEEDBACK, "2 s");
    for (crossover, decay, offset) in [
        (Param::LOW_CROSSOVER, Param::LOW_DECAY, vec2(-25.0, -30.0)),
        (Param::HIGH_CROSSOVER, Param::HIGH_DECAY, vec2(-20.0, 15.0)),
    ] {
        rig.host.take_gestures();
        let name = format!("{decay} handle");
        let target = rig.rect(&name).center() + offset;
        drag_to(&mut rig, &name, target);
        assert_near(rig.rect(&name).center().distance(target), 0.0, 1.0);
        assert_eq!(rig.host.take_gestures(), [crossover, decay]);
    }
}

#[test]
fn the_first_200_ms_are_empty_until_the_pre_delay_is_over() {
    let mut rig = Rig::new("reverb");
    rig.set(&[(Param::ATTACK, "0"), (Param::PRE_DELAY, "0.101 s")]);
    let handle = rig.rect("Pre-Delay handle").center();
    assert_near(handle.x, label(&rig, "100 ms").x, 2.5);
    let painting = rig.painting();
    let is_lit = |x: f32| {
        painting
            .color_at(pos2(x, handle.y + 72.0), painting.shapes().count())
            .r()
            > 80
    };
    let lit = |from: f32| {
        (0..10)
            .filter(|&step| is_lit(handle.x + from + 2.0 * step as f32))
            .count()
    };
    assert_eq!((lit(-24.0), lit(12.0)), (0, 10));
}

#[test]
fn the_phasers_notch_lies_at_its_frequency_and_follows_its_handle() {
    let mut rig = Rig::new("phaser");
    rig.set(&[
        (Param::PHASER, "On"),
        (Param::PHASER_STAGES, "2"),
        (Param::PHASER_FEEDBACK, "0"),
    ]);
    let two_khz = label(&rig, "2k");
    drag_to(&mut rig, "Sweep handle", two_khz);
    assert_near(rig.value(Param::PHASER_FREQUENCY), 2000.0, 40.0);
    let curve = rig.painting().curves().remove(0);
    let notch = curve.iter().max_by(|a, b| a.y.total_cmp(&b.y)).unwrap();
    assert_near(notch.x, two_khz.x, 4.0);
    assert!(notch.y > label(&rig, "−36").y - 2.0);
}

#[test]
fn dragging_a_band_turns_it_on_and_the_wheel_sets_its_q() {
    let mut rig = Rig::new("phase_eq");
    rig.load(json!({ "module": "phase_eq", "quantity": "magnitude" }));
    let band = Param::BANDS[1];
    let target = pos2(label(&rig, "2k").x, label(&rig, "+12").y);
    drag_to(&mut rig, "Band 2 handle", target);
    assert_eq!(rig.text(band.kind), "Bell");
    assert_near(rig.value(band.frequency), 2000.0, 50.0);
    assert_near(rig.value(band.gain), 12.0, 0.3);
    assert_eq!(
        rig.host.take_gestures(),
        [band.kind, band.frequency, band.gain]
    );
    let peak = Rect::from_points(&rig.painting().curves()[0]).top();
    assert_near(peak, target.y, 1.0);

    rig.wheel("Band 2 handle", 3);
    assert!(rig.value(band.q) > 0.8);
    assert_eq!(rig.host.take_gestures(), [band.q]);
    assert_eq!(rig.reading("Band 2 Type"), "Bell");
}

#[test]
fn phase_and_group_delay_read_true() {
    let mut rig = Rig::new("phase_eq");
    let band = Param::BANDS[0];
    // At its frequency, a second-order allpass turns by 180° and delays by 2 Q / (pi f).
    rig.set(&[
        (band.kind, "Allpass 2"),
        (band.frequency, "100"),
        (band.q, "1.571"),
    ]);
    let height = |rig: &Rig| rig.rect("Band 1 handle").center().y;
    assert_near(height(&rig), label(&rig, "−180°").y, 1.5);
    rig.click_at(label(&rig, "Group Delay"), 1);
    assert_near(height(&rig), label(&rig, "10 ms").y, 1.5);
}

#[test]
fn a_double_click_adds_a_band_and_the_modules_switch_remembers_it() {
    let mut rig = Rig::new("phase_eq");
    let band = Param::BANDS[0];
    let middle = rig.rect("Phase EQ display").center();
    rig.click_at(pos2(label(&rig, "2k").x, middle.y), 2);
    assert_near(rig.value(band.frequency), 2000.0, 50.0);
    rig.set(&[(band.kind, "Low Shelf")]);
    rig.click("Phase EQ");
    assert_eq!(rig.text(band.kind), "Off");
    rig.click("Phase EQ");
    assert_eq!(rig.text(band.kind), "Low Shelf");
}

#[test]
fn a_pole_can_be_dragged_but_not_out_of_the_circle() {
    let mut rig = Rig::new("phase_eq");
    let band = Param::BANDS[0];
    let radius = |rig: &Rig| {
        let response = Response::of_band(&rig.host.params.settings().bands[0], 48_000.0);
        response.poles().next().unwrap().norm()
    };
    rig.click("Z-plane");
    rig.set(&[(band.kind, "Allpass 2"), (band.frequency, "5k")]);
    let before = radius(&rig);
    assert!(rig.shows(&format!("radius {before:.3}")));
    rig.drag("Pole handle", vec2(9.0, -9.0));
    assert!(radius(&rig) > before + 0.05);
    assert_eq!(rig.host.take_gestures(), [band.frequency, band.q]);
    rig.drag("Pole handle", vec2(300.0, -300.0));
    assert!(radius(&rig) < 1.0);
    assert_eq!(rig.text(band.q), "30");
}
