//! Shares the keyboard with the host.

use egui::{Context, Event, Id};
use keyboard_types::NamedKey;
use nice_plug_egui::{Key, KeyCapture};

/// The keys that the list of presets acts on.
const LIST_KEYS: [NamedKey; 7] = [
    NamedKey::Tab,
    NamedKey::Enter,
    NamedKey::Escape,
    NamedKey::ArrowUp,
    NamedKey::ArrowDown,
    NamedKey::ArrowLeft,
    NamedKey::ArrowRight,
];
/// What a control with the focus acts on besides.
const VALUE_KEYS: [NamedKey; 6] = [
    NamedKey::PageUp,
    NamedKey::PageDown,
    NamedKey::Home,
    NamedKey::End,
    NamedKey::Delete,
    NamedKey::Backspace,
];

/// Says that a widget has no use for the keys that start and rewind the song, even with the focus.
pub(super) fn spare_transport_keys(context: &Context, widget: Id, spares: bool) {
    context.data_mut(|data| data.insert_temp(widget.with("spares"), spares));
}

fn transport_keys_are_spared(context: &Context) -> bool {
    let focused = context.memory(|memory| memory.focused());
    let spares = |widget: Id| context.data(|data| data.get_temp(widget.with("spares")));
    focused.and_then(spares).unwrap_or(false)
}

/// The keys to keep from the host until the next frame.
pub fn key_capture(context: &Context) -> KeyCapture {
    let named = |keys: &[NamedKey]| keys.iter().copied().map(Key::Named).collect::<Vec<_>>();
    let spared = transport_keys_are_spared(context);
    if context.text_edit_focused() && spared {
        let mut keys = named(&[NamedKey::Home, NamedKey::End]);
        keys.push(Key::Character(" ".into()));
        KeyCapture::IgnoreKeys(keys)
    } else if context.text_edit_focused() {
        KeyCapture::CaptureAll
    } else if spared {
        KeyCapture::CaptureKeys(named(&LIST_KEYS))
    } else if context.egui_wants_keyboard_input() {
        KeyCapture::CaptureKeys([named(&LIST_KEYS), named(&VALUE_KEYS)].concat())
    } else {
        KeyCapture::IgnoreAll
    }
}

/// Drops what the host has acted on, and takes the keyboard from a control when the mouse is used.
pub(super) fn begin_frame(context: &Context) {
    let is_typing = context.text_edit_focused();
    if !is_typing || transport_keys_are_spared(context) {
        // A frame may bring a whole phrase, and only the spaces ahead of it were the host's.
        let mut has_word = false;
        context.input_mut(|input| {
            input.events.retain(|event| match event {
                Event::Key { key, .. } => *key != egui::Key::Space,
                Event::Text(text) => {
                    has_word |= text != " ";
                    has_word
                }
                _ => true,
            });
        });
    }
    if !is_typing && context.input(|input| input.pointer.any_pressed()) {
        context.memory_mut(|memory| memory.stop_text_input());
    }
}
