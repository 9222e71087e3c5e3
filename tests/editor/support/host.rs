//! A host that records the editor's gestures and applies them.

#![expect(unsafe_code, reason = "the framework hands hosts raw pointers")]

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use allverb::AllverbParams;
use allverb_params::Param;
use nice_plug::context::gui::GuiContextInner;
use nice_plug::prelude::{ParamPtr, PluginApi, PluginState};

#[derive(Clone, Copy, Debug, PartialEq)]
enum Message {
    Begin,
    Set,
    End,
}

#[derive(Default)]
pub struct Host {
    pub params: Arc<AllverbParams>,
    /// Leaves values unapplied, as a host does until its next block.
    pub lagging: AtomicBool,
    /// Makes the next gesture panic.
    pub faulty: AtomicBool,
    messages: Mutex<Vec<(Param, Message)>>,
}

impl Host {
    /// Sets a value as automation does.
    pub fn automate(&self, param: Param, value: f32) {
        let pointer = self.params.ptr(param);
        // SAFETY: The pointer leads into `self.params`.
        unsafe { pointer._internal_set_normalized_value(param.to_position(value)) };
    }

    pub fn modulate(&self, param: Param, offset: f32) {
        // SAFETY: The pointer leads into `self.params`.
        unsafe { self.params.ptr(param)._internal_modulate_value(offset) };
    }

    /// The parameter of each gesture since the last call. Fails unless each was whole.
    #[track_caller]
    pub fn take_gestures(&self) -> Vec<Param> {
        let messages = std::mem::take(&mut *self.messages.lock().unwrap());
        let mut latest = [Message::End; Param::COUNT];
        for &(param, message) in &messages {
            let before = std::mem::replace(&mut latest[param.index()], message);
            let in_order = match message {
                Message::Begin => before == Message::End,
                Message::Set => before != Message::End,
                Message::End => before == Message::Set,
            };
            assert!(in_order, "{param}: {message:?} after {before:?}");
        }
        assert_eq!(latest, [Message::End; _], "a gesture is still open");
        let begun = messages.iter().filter(|entry| entry.1 == Message::Begin);
        begun.map(|entry| entry.0).collect()
    }

    fn record(&self, pointer: ParamPtr, message: Message) -> Param {
        assert!(!self.faulty.swap(false, Relaxed), "a provoked fault");
        let is_it = |param: &Param| self.params.ptr(*param) == pointer;
        let param = Param::ALL.into_iter().find(is_it).unwrap();
        self.messages.lock().unwrap().push((param, message));
        param
    }
}

impl GuiContextInner for Host {
    fn plugin_api(&self) -> PluginApi {
        PluginApi::Clap
    }

    unsafe fn raw_begin_set_parameter(&self, pointer: ParamPtr) {
        self.record(pointer, Message::Begin);
    }

    unsafe fn raw_set_parameter_normalized(&self, pointer: ParamPtr, position: f32) {
        let param = self.record(pointer, Message::Set);
        if !self.lagging.load(Relaxed) {
            self.automate(param, param.from_position(position));
        }
    }

    unsafe fn raw_end_set_parameter(&self, pointer: ParamPtr) {
        self.record(pointer, Message::End);
    }

    fn get_state(&self) -> PluginState {
        unreachable!("the editor reads parameters one by one")
    }

    fn set_state(&self, _: PluginState) {
        unreachable!("this can block the audio thread, so the editor must use gestures")
    }

    fn request_restart(&self) {
        unreachable!("the latency never changes")
    }
}
