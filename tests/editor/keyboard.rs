//! Which keys the editor keeps, and which go to the host.

use allverb::editor::key_capture;
use allverb_params::Param;
use egui::{Key, vec2};
use keyboard_types::NamedKey;
use nice_plug_egui::{Key as HostKey, KeyCapture};

use crate::support::Rig;

fn keeps(rig: &Rig, key: HostKey) -> bool {
    match key_capture(&rig.harness.ctx) {
        KeyCapture::CaptureAll => true,
        KeyCapture::IgnoreAll => false,
        KeyCapture::CaptureKeys(keys) => keys.contains(&key),
        KeyCapture::IgnoreKeys(keys) => !keys.contains(&key),
    }
}

/// Whether it keeps the space bar, Home and the down arrow.
fn kept(rig: &Rig) -> [bool; 3] {
    let [home, down] = [NamedKey::Home, NamedKey::ArrowDown].map(HostKey::Named);
    [HostKey::Character(" ".into()), home, down].map(|key| keeps(rig, key))
}

#[test]
fn a_control_with_the_focus_keeps_its_own_keys_and_a_field_keeps_all() {
    let mut rig = Rig::new("reverb");
    assert_eq!(kept(&rig), [false; 3]);
    rig.focus("Bypass");
    assert_eq!(kept(&rig), [false, true, true]);
    rig.key(Key::Space);
    assert_eq!(rig.host.take_gestures(), []);
    rig.click("Type Mix");
    assert_eq!(kept(&rig), [true; 3]);
}

#[test]
fn the_mouse_never_leaves_the_keyboard_with_a_control() {
    let uses: [fn(&mut Rig); 6] = [
        |rig| rig.drag("Mix", vec2(0.0, -22.0)),
        |rig| rig.drag("Feedback handle", vec2(0.0, -22.0)),
        |rig| rig.enter(Param::MIX, "40"),
        |rig| rig.click("Freeze"),
        |rig| rig.click("Allpass"),
        |rig| {
            rig.click("Polarity");
            rig.click("Invert Left");
        },
    ];
    for (index, use_mouse) in uses.into_iter().enumerate() {
        let mut rig = Rig::new("reverb");
        rig.focus("Mix");
        use_mouse(&mut rig);
        assert_eq!(kept(&rig), [false; 3], "{index}");
        rig.host.take_gestures();
        rig.key(Key::Home);
        assert_eq!(rig.host.take_gestures(), [], "{index}");
    }
}

#[test]
fn the_browser_leaves_the_transports_keys_to_the_host_until_a_search_is_typed() {
    let mut rig = Rig::new("reverb");
    rig.click("Preset");
    assert_eq!(kept(&rig), [false, false, true]);
    rig.write(" ");
    assert_eq!(rig.reading("Search presets"), "");
    for text in ["dark", " ", "pl"] {
        rig.write(text);
    }
    assert_eq!(rig.reading("Search presets"), "dark pl");
    assert_eq!(kept(&rig), [true; 3]);
    rig.key(Key::ArrowDown);
    assert_eq!(kept(&rig), [false, false, true]);
    rig.click("Close");
    assert_eq!(kept(&rig), [false; 3]);
}
