//! Shares the keyboard with the host.

use egui::{Context, Event};
use keyboard_types::NamedKey;
use nice_plug_egui::{Key, KeyCapture};

/// The keys that a control with the focus acts on.
const CONTROL_KEYS: [NamedKey; 13] = [
    NamedKey::Tab,
    NamedKey::Enter,
    NamedKey::Escape,
    NamedKey::ArrowUp,
    NamedKey::ArrowDown,
    NamedKey::ArrowLeft,
    NamedKey::ArrowRight,
    NamedKey::PageUp,
    NamedKey::PageDown,
    NamedKey::Home,
    NamedKey::End,
    NamedKey::Delete,
    NamedKey::Backspace,
];

/// The keys to keep from the host until the next frame.
pub fn key_capture(context: &Context) -> KeyCapture {
    if context.text_edit_focused() {
        KeyCapture::CaptureAll
    } else if context.egui_wants_keyboard_input() {
        KeyCapture::CaptureKeys(CONTROL_KEYS.map(Key::Named).into())
    } else {
        KeyCapture::IgnoreAll
    }
}

/// The space bar starts the host's transport, so it must not also press the focused button.
pub(super) fn leave_space_to_host(context: &Context) {
    if !context.text_edit_focused() {
        let is_space =
            |event: &Event| matches!(event, Event::Key { key, .. } if *key == egui::Key::Space);
        context.input_mut(|input| input.events.retain(|event| !is_space(event)));
    }
}
