//! The `.vstpreset` format: a header, the plugin's state, and a list that points to the state.

use allverb_params::state::{FORMAT, Stored};
use allverb_presets::Preset;

const CLASS_ID: &[u8; 16] = b"AllverbAllpassFx";
const FORMAT_VERSION: i32 = 1;
/// "VST3", the version, the class id in hexadecimal, and where the list starts.
const HEADER_BYTES: i64 = 4 + 4 + 32 + 8;

pub fn encode(preset: &Preset, origin: &str) -> Vec<u8> {
    let state = state(preset, origin);
    let class_id = String::from_iter(CLASS_ID.map(|byte| format!("{byte:02X}")));
    let state_bytes = state.len() as i64;
    [
        &b"VST3"[..],
        &FORMAT_VERSION.to_le_bytes(),
        class_id.as_bytes(),
        &(HEADER_BYTES + state_bytes).to_le_bytes(),
        state.as_bytes(),
        b"List",
        &1_i32.to_le_bytes(),
        b"Comp",
        &HEADER_BYTES.to_le_bytes(),
        &state_bytes.to_le_bytes(),
    ]
    .concat()
}

pub fn is_marked(file: &[u8], origin: &str) -> bool {
    String::from_utf8_lossy(file).contains(&mark(origin))
}

/// The plugin never saves this field, so a file that a host has written over has lost it.
fn mark(origin: &str) -> String {
    format!(r#""copy_of":"{origin}""#)
}

/// The plugin's state. It has no part for the editor, which therefore keeps its size.
fn state(preset: &Preset, origin: &str) -> String {
    let entries = preset.values().iter().map(|(param, value)| {
        let (kind, value) = match Stored::from_value(param, value) {
            Stored::Position(position) => ("f32", position.to_string()),
            Stored::Whole(whole) => ("i32", whole.to_string()),
            Stored::Switch(on) => ("bool", on.to_string()),
            Stored::Id(id) => ("string", format!("{id:?}")),
        };
        format!(r#""{}":{{"{kind}":{value}}}"#, param.id())
    });
    let (params, mark) = (Vec::from_iter(entries).join(","), mark(origin));
    let version = env!("CARGO_PKG_VERSION");
    format!(
        r#"{{"version":"{version}","params":{{{params}}},"fields":{{"format":"{FORMAT}",{mark}}}}}"#
    )
}
