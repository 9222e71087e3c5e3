//! The saved state: the framework's JSON, with a format version, repaired on loading.

use std::collections::BTreeMap;

use allverb_params::Param;
use allverb_params::state::{self, Stored};
use allverb_presets::Preset;
use nice_plug::nice_warn;
use nice_plug::plugin::{ParamValue, PluginState};

use crate::contain::contain;

pub(super) const FORMAT_KEY: &str = "format";
pub(super) const EDITOR_KEY: &str = "editor";

/// Leaves a valid entry for every parameter, or nothing at all in a state that is refused. The
/// framework would store whatever it is given, and keep the old value where it is given none.
pub fn repair(saved: &mut PluginState) {
    let entries = std::mem::take(&mut saved.params);
    let format = saved.fields.get(FORMAT_KEY).map(String::as_str);
    match contain(|| repaired(format, entries)).flatten() {
        Some(entries) => saved.params = entries,
        None => saved.fields.clear(),
    }
}

/// Takes Mix out of a preset if the editor has it locked. A project brings an editor of its own.
#[cfg(patched_framework)]
pub(super) fn spare_locked_mix(state: &mut PluginState, editor_state: &str) {
    let is_locked = || crate::editor::state::State::parse(editor_state).mix_locked;
    if !state.fields.contains_key(EDITOR_KEY) && is_locked() {
        state.params.remove(Param::MIX.id());
    }
}

/// Turns a state into a preset, which says nothing of the editor. Bypass stays.
pub fn write_preset(preset: &Preset, state: &mut PluginState) {
    state.fields.remove(EDITOR_KEY);
    for param in Preset::params() {
        let stored = Stored::from_value(param, preset.values().get(param));
        state.params.insert(param.id().into(), param_value(stored));
    }
}

type Entries = BTreeMap<String, ParamValue>;

fn repaired(format: Option<&str>, entries: Entries) -> Option<Entries> {
    let entries = entries.into_iter().map(|(id, value)| (id, stored(value)));
    let repaired = state::repair(format, entries)
        .inspect_err(|refusal| nice_warn!("Allverb cannot load this state: {refusal}"))
        .ok()?;
    let ids = Param::ALL.map(|param| param.id().to_owned());
    Some(ids.into_iter().zip(repaired.map(param_value)).collect())
}

fn stored(value: ParamValue) -> Stored {
    match value {
        ParamValue::F32(position) => Stored::Position(position),
        ParamValue::I32(whole) => Stored::Whole(whole),
        ParamValue::Bool(on) => Stored::Switch(on),
        ParamValue::String(id) => Stored::Id(id),
    }
}

fn param_value(stored: Stored) -> ParamValue {
    match stored {
        Stored::Position(position) => ParamValue::F32(position),
        Stored::Whole(whole) => ParamValue::I32(whole),
        Stored::Switch(on) => ParamValue::Bool(on),
        Stored::Id(id) => ParamValue::String(id),
    }
}
