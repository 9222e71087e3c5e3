//! Typing, copying and pasting values.

use allverb_dsp::reverb::decay_seconds;
use allverb_params::Param;
use egui::Key;

use crate::support::Rig;

#[test]
fn feedback_shows_and_takes_a_decay_time() {
    let mut rig = Rig::new("reverb");
    for (typed, seconds) in [
        ("2.5 s", 2.5),
        ("0,8sec", 0.8),
        ("1500 ms", 1.5),
        ("2.0", 2.0),
        ("900", 0.9),
    ] {
        rig.enter(Param::FEEDBACK, typed);
        let decay = decay_seconds(&rig.host.params.settings().reverb, 500.0, 48_000.0);
        assert!((decay / seconds - 1.0).abs() < 0.002, "{typed}: {decay}");
        assert!(rig.shows(&format!("{seconds:.2} s")));
    }
}

#[test]
fn junk_is_refused_with_a_reason_and_escape_gives_up() {
    let mut rig = Rig::new("reverb");
    rig.enter(Param::MIX, "nan");
    assert!(rig.shows(&Param::MIX.parse("nan").unwrap_err().to_string()));
    rig.write("70");
    rig.key(Key::Escape);
    assert!(rig.find("Mix value").is_none());
    assert_eq!(rig.host.take_gestures(), []);
}

#[test]
fn a_value_can_be_typed_without_the_mouse() {
    let mut rig = Rig::new("reverb");
    rig.focus("Delay");
    rig.key(Key::Enter);
    rig.write("150");
    rig.key(Key::Enter);
    assert_eq!(rig.value(Param::DELAY), 1.5);
    assert!(rig.node("Delay").is_focused());
}

#[test]
fn a_double_click_on_a_value_leaves_a_field_however_it_falls_into_frames() {
    // Each bit says whether a frame is drawn after one of the first three events.
    for frames in 0..8 {
        let mut rig = Rig::new("reverb");
        rig.hover("Type Mix");
        for (index, pressed) in [true, false, true, false].into_iter().enumerate() {
            match frames >> index & 1 {
                1 => rig.button(pressed),
                _ => rig.queue_button(pressed),
            }
        }
        rig.settle();
        rig.write("45");
        rig.key(Key::Enter);
        assert_eq!(rig.text(Param::MIX), "45 %", "{frames:03b}");
    }
}

#[test]
fn a_right_click_copies_pastes_resets_and_types() {
    let mut rig = Rig::new("reverb");
    rig.set(&[(Param::MIX, "62 %")]);
    rig.right_click("Mix");
    rig.click("Copy");
    rig.right_click("Type Ducking");
    rig.click("Paste 62 %");
    assert_eq!(rig.text(Param::DUCKING), "62 %");
    rig.right_click("Allpass");
    assert!(rig.shows("Paste 62 %") && rig.find("Paste 62 %").is_none());
    rig.right_click("Mix");
    rig.click("Reset");
    assert_eq!(rig.text(Param::MIX), "30 %");
    rig.right_click("Mix");
    rig.click("Type a value");
    rig.write("7");
    rig.key(Key::Enter);
    assert_eq!(rig.text(Param::MIX), "7 %");
}
