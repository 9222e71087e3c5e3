//! The parameter table as hosts see it.

mod changes;
mod host_param;
mod pages;
mod state;
mod tail;

use std::collections::BTreeMap;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

use allverb_dsp::Settings;
use allverb_params::{Param, Values};
use atomic_float::AtomicF32;
use nice_plug::prelude::{ParamPtr, Params};

use changes::Changes;
use host_param::HostParam;
pub(crate) use state::{repair as repair_state, write_preset};
use tail::Tail;
pub(crate) use tail::TailNews;

/// One instance's parameters, shared by the host, the audio thread and the editor.
pub struct AllverbParams {
    host_params: [HostParam; Param::COUNT],
    changes: Arc<Changes>,
    pub(crate) tail: Tail,
    editor_state: Mutex<String>,
    /// A decay time depends on it a little.
    sample_rate_hz: AtomicF32,
}

impl Default for AllverbParams {
    fn default() -> Self {
        Self::new(&Weak::new())
    }
}

impl AllverbParams {
    /// Parameters that know of each other, so that Feedback takes a decay time in a host's panel.
    pub(crate) fn shared() -> Arc<Self> {
        Arc::new_cyclic(Self::new)
    }

    fn new(this: &Weak<Self>) -> Self {
        let changes = Arc::<Changes>::default();
        Self {
            host_params: Param::ALL.map(|param| {
                let (this, changes) = (this.clone(), Arc::clone(&changes));
                let parse = move |text: &str| match this.upgrade() {
                    Some(this) => this.parse(param, text),
                    None => param.parse(text).ok(),
                };
                HostParam::new(param, parse, move || changes.mark(param))
            }),
            changes,
            tail: Tail::default(),
            editor_state: Mutex::default(),
            sample_rate_hz: AtomicF32::new(48_000.0),
        }
    }

    pub(crate) fn set_sample_rate(&self, sample_rate_hz: f32) {
        self.sample_rate_hz.store(sample_rate_hz, Relaxed);
    }

    fn parse(&self, param: Param, text: &str) -> Option<f32> {
        let sample_rate_hz = self.sample_rate_hz.load(Relaxed);
        self.values().parse(param, text, sample_rate_hz).ok()
    }

    /// The framework's handle, for gestures. Its normalised value is the table's position.
    pub fn ptr(&self, param: Param) -> ParamPtr {
        self.host_param(param).ptr()
    }

    /// Where the knob stands, without the host's modulation.
    pub fn position(&self, param: Param) -> f32 {
        self.host_param(param).position()
    }

    /// The position that is heard, with the host's modulation.
    pub fn modulated_position(&self, param: Param) -> f32 {
        self.host_param(param).modulated_position()
    }

    /// The values that knobs show and presets store.
    pub fn values(&self) -> Values {
        Values::from_fn(|param| param.from_position(self.position(param)))
    }

    /// What is heard, with the host's modulation.
    pub fn settings(&self) -> Settings {
        let mut settings = Settings::default();
        for param in Param::ALL {
            self.apply(param, &mut settings);
        }
        settings
    }

    /// The editor's own state as it is saved in the project, and empty in a new instance. Loading a
    /// project replaces it with whatever text was stored. Not for the audio thread.
    pub fn editor_state(&self) -> MutexGuard<'_, String> {
        let state = self.editor_state.lock();
        state.unwrap_or_else(PoisonError::into_inner)
    }

    /// Writes what has moved since the last call into `settings`, and says whether anything has.
    pub(crate) fn apply_changes(&self, settings: &mut Settings) -> bool {
        self.changes.drain(|param| self.apply(param, settings))
    }

    fn apply(&self, param: Param, settings: &mut Settings) {
        let value = param.from_position(self.modulated_position(param));
        param.apply(value, settings);
    }

    fn host_param(&self, param: Param) -> &HostParam {
        &self.host_params[param.index()]
    }
}

#[expect(unsafe_code, reason = "the derive macro cannot build from a table")]
// SAFETY: The pointers lead into `host_params`, which stays in place for as long as the `Arc` that
// the framework holds.
unsafe impl Params for AllverbParams {
    fn param_map(&self) -> Vec<(String, ParamPtr, String)> {
        let entry = |param: Param| (param.id().to_owned(), self.ptr(param), group_path(param));
        Param::ALL.map(entry).into()
    }

    fn serialize_fields(&self) -> BTreeMap<String, String> {
        let format = allverb_params::state::FORMAT.to_string();
        BTreeMap::from([
            (state::FORMAT_KEY.to_owned(), format),
            (state::EDITOR_KEY.to_owned(), self.editor_state().clone()),
        ])
    }

    fn deserialize_fields(&self, fields: &BTreeMap<String, String>) {
        if let Some(saved) = fields.get(state::EDITOR_KEY) {
            self.editor_state().clone_from(saved);
        }
    }

    #[cfg(patched_framework)]
    fn adapt_state(&self, saved: &mut nice_plug::plugin::PluginState) {
        crate::contain(|| state::spare_locked_mix(saved, &self.editor_state()));
    }

    #[cfg(patched_framework)]
    fn tail_samples(&self, sample_rate_hz: f32) -> u32 {
        let samples = crate::contain(|| self.tail.samples(self.settings(), sample_rate_hz));
        samples.unwrap_or(u32::MAX)
    }

    #[cfg(patched_framework)]
    fn tail_may_have_changed(&self) -> bool {
        self.tail.take_changed()
    }
}

/// The folder that hosts list a parameter in.
fn group_path(param: Param) -> String {
    let module = param.group().name();
    match param.band_number() {
        Some(number) => format!("{module}/Band {number}"),
        None => module.to_owned(),
    }
}
