//! What a plugin asks of its host, and on which thread.

use std::cell::Cell;
use std::sync::{Mutex, MutexGuard};
use std::thread::{self, ThreadId};

/// What a plugin has asked of its host.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Requests {
    /// CLAP: calls on the main thread.
    pub callbacks: usize,
    /// CLAP: notices that the tail has changed.
    pub tail_changes: usize,
    /// CLAP: notices that the values have to be read again.
    pub rescans: usize,
    /// CLAP: how each load of a preset ended.
    pub preset_loads: Vec<Result<(), String>>,
    /// VST3: handlers that are in the host's run loop now.
    pub run_loop_handlers: usize,
    /// Requests to be activated anew.
    pub restarts: usize,
    /// The last size that the editor asked for, in pixels.
    pub editor_size: Option<(u32, u32)>,
    /// The editor's gestures, each with the host's id of its parameter.
    pub edits: Vec<(u32, Edit)>,
    /// The calls that came on a thread that the format forbids. An instance that has any fails the
    /// test when it is dropped.
    pub on_the_wrong_thread: Vec<&'static str>,
}

/// One step of a gesture.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Edit {
    /// The user has taken hold of the control.
    Begin,
    /// A new value: the position, or in CLAP the step if the parameter has steps.
    Value(f64),
    /// The user has let go.
    End,
}

/// Where a format allows a call.
#[derive(Clone, Copy, PartialEq)]
pub enum Thread {
    Main,
    Audio,
    NotAudio,
    Any,
}

thread_local! {
    static IS_AUDIO_THREAD: Cell<bool> = const { Cell::new(false) };
}

/// Makes the present thread count as an audio thread, and as nothing else, during `work`.
pub fn as_audio_thread<T>(work: impl FnOnce() -> T) -> T {
    IS_AUDIO_THREAD.set(true);
    let result = work();
    IS_AUDIO_THREAD.set(false);
    result
}

/// The record for one instance, whose main thread is the one that makes it.
pub struct Log {
    main_thread: ThreadId,
    requests: Mutex<Requests>,
}

impl Log {
    pub fn new() -> Self {
        Self {
            main_thread: thread::current().id(),
            requests: Mutex::default(),
        }
    }

    pub fn is_on(&self, thread: Thread) -> bool {
        match thread {
            Thread::Main => !IS_AUDIO_THREAD.get() && thread::current().id() == self.main_thread,
            Thread::Audio => IS_AUDIO_THREAD.get(),
            Thread::NotAudio => !IS_AUDIO_THREAD.get(),
            Thread::Any => true,
        }
    }

    /// Checks the thread of a call from the plugin, and lends the record to note it in.
    pub fn call(&self, name: &'static str, allowed: Thread) -> MutexGuard<'_, Requests> {
        let mut requests = self.requests();
        if !self.is_on(allowed) {
            requests.on_the_wrong_thread.push(name);
        }
        requests
    }

    pub fn requests(&self) -> MutexGuard<'_, Requests> {
        self.requests.lock().unwrap()
    }
}
