//! What moves without the mouse: automation, modulation, meters and the sweep.

use allverb_dsp::{Engine, Transport};
use allverb_params::Param;
use egui::Shape;
use egui_kittest::kittest::NodeT;

use crate::support::Rig;

/// Plays a tenth of a second of a sine through the engine and the feed, and draws a frame.
fn play(rig: &mut Rig, engine: &mut Engine, amplitude: f32) {
    let sine = |index: u16| amplitude * (f32::from(index) * std::f32::consts::TAU / 48.0).sin();
    let mut left: Vec<_> = (0..4800).map(sine).collect();
    let mut right = left.clone();
    engine.set_settings(&rig.host.params.settings());
    rig.feed.input([&left, &right], &Transport::default());
    engine.process_stereo_watching(&mut left, &mut right, |wet| rig.feed.tail(wet));
    rig.feed.output([&left, &right], engine);
    rig.wait(0.1);
}

fn engine() -> Engine {
    Engine::new(48_000.0).unwrap()
}

fn meter_db(rig: &Rig, name: &str) -> f64 {
    60.0 * (rig.node(name).accesskit_node().numeric_value().unwrap() - 1.0)
}

#[test]
fn automation_shows_and_is_not_sent_back() {
    let mut rig = Rig::new("reverb");
    rig.set(&[(Param::MIX, "77 %"), (Param::FREEZE, "On")]);
    assert!(rig.shows("77 %") && rig.is_on("Freeze"));
    assert_eq!(rig.host.take_gestures(), []);
}

#[test]
fn modulation_moves_a_dot_and_the_curves_but_not_the_value() {
    let mut rig = Rig::new("reverb");
    let dots = |rig: &Rig| {
        let (painting, knob) = (rig.painting(), rig.rect("Feedback"));
        let is_dot =
            |shape: &&Shape| matches!(shape, Shape::Circle(dot) if knob.contains(dot.center));
        painting.shapes().filter(is_dot).count()
    };
    let (dots_before, curves_before) = (dots(&rig), rig.painting().curves());
    rig.host.modulate(Param::FEEDBACK, 0.2);
    rig.settle();
    assert_eq!(rig.reading("Feedback"), "84 %");
    assert!(dots(&rig) > dots_before);
    assert_ne!(rig.painting().curves()[0], curves_before[0]);
}

#[test]
fn meters_read_the_peaks_and_the_clip_light_holds_until_clicked() {
    let (mut rig, mut engine) = (Rig::new("reverb"), engine());
    rig.set(&[(Param::MIX, "0"), (Param::OUTPUT, "6 dB")]);
    play(&mut rig, &mut engine, 0.1);
    assert!((meter_db(&rig, "Input level") + 20.0).abs() < 0.1);
    assert!((meter_db(&rig, "Output level") + 14.0).abs() < 0.1);
    assert!(!rig.is_on("Clip light"));
    play(&mut rig, &mut engine, 0.6);
    rig.settle();
    assert!(rig.is_on("Clip light") && rig.shows("CLIP"));
    rig.click("Clip light");
    assert!(!rig.is_on("Clip light"));
}

#[test]
fn the_notches_of_both_sides_move_with_the_sweep() {
    let (mut rig, mut engine) = (Rig::new("phaser"), engine());
    rig.set(&[(Param::PHASER, "On")]);
    let one_side = rig.painting().shapes().count();
    play(&mut rig, &mut engine, 0.0);
    let before = rig.painting().curves();
    play(&mut rig, &mut engine, 0.0);
    assert_ne!(rig.painting().curves(), before);
    let dashes = rig.painting().shapes().count() - one_side;
    assert!(dashes > 50, "the right side's curve has {dashes} dashes");
}

#[test]
fn the_spectrum_peaks_at_a_tone() {
    for module in ["reverb", "phaser"] {
        let (mut rig, mut engine) = (Rig::new(module), engine());
        for _ in 0..5 {
            play(&mut rig, &mut engine, 0.5);
        }
        assert_spectrum_peaks_at_1_khz(&rig);
    }
}

fn assert_spectrum_peaks_at_1_khz(rig: &Rig) {
    let painting = rig.painting();
    let outline = painting.shapes().find_map(|shape| match shape {
        Shape::Path(path) if path.points.len() == 200 => Some(&path.points),
        _ => None,
    });
    let peak = outline.unwrap().iter().min_by(|a, b| a.y.total_cmp(&b.y));
    let texts = painting.texts();
    let label = texts.iter().find(|text| text.text == "1 kHz").unwrap();
    assert!((peak.unwrap().x - label.rect.center().x).abs() < 4.0);
}

#[test]
fn freeze_says_when_there_is_nothing_to_hold() {
    let (mut rig, mut engine) = (Rig::new("reverb"), engine());
    rig.set(&[(Param::FREEZE, "On")]);
    play(&mut rig, &mut engine, 0.5);
    assert!(rig.shows("nothing to hold"));
    rig.set(&[(Param::FREEZE, "Off")]);
    play(&mut rig, &mut engine, 0.5);
    rig.host.automate(Param::FREEZE, 1.0);
    for _ in 0..30 {
        play(&mut rig, &mut engine, 0.0);
        assert!(!rig.shows("nothing to hold"));
    }
}

#[test]
fn an_idle_editor_asks_for_no_frames() {
    for module in ["reverb", "phaser", "phase_eq"] {
        let (mut rig, mut engine) = (Rig::new(module), engine());
        rig.set(&[(Param::MIX, "0")]);
        play(&mut rig, &mut engine, 0.0);
        assert_eq!(rig.next_frame(), None, "{module} in silence");
        play(&mut rig, &mut engine, 0.5);
        assert!(rig.next_frame().is_some(), "{module} has meters to drop");
        rig.click("Type Output");
        rig.wait(10.0);
        assert_eq!(rig.next_frame(), None, "{module} with a text cursor");
    }
}

#[test]
fn the_feed_measures_nothing_for_a_closed_editor() {
    let (mut rig, mut engine) = (Rig::new("phaser"), engine());
    rig.feed.readings().set_showing(false);
    play(&mut rig, &mut engine, 2.0);
    assert_eq!(meter_db(&rig, "Input level"), -60.0);
    assert_eq!(rig.next_frame(), None);
}

#[test]
fn samples_that_are_not_finite_do_no_harm() {
    let (mut rig, mut engine) = (Rig::new("phaser"), engine());
    rig.set(&[(Param::BYPASS, "On")]);
    for amplitude in [f32::NAN, f32::INFINITY, 1e38] {
        play(&mut rig, &mut engine, amplitude);
        let painting = rig.painting();
        let has_nan = |shape: &Shape| shape.visual_bounding_rect().any_nan();
        assert!(!painting.shapes().any(has_nan));
    }
    rig.settle();
    assert_eq!(meter_db(&rig, "Output level"), -60.0);
}
