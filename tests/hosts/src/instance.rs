//! One instance of the plugin, in either format.

use std::any::Any;
use std::ops::{Deref, DerefMut};
use std::sync::Arc;

use allverb_params::Values;

use crate::log::Log;
use crate::{Build, Clap, Event, Format, Lifecycle, MainThread, Player, Timed, Vst3};

/// The rate of [`Instance::active`].
pub const SAMPLE_RATE_HZ: f64 = 48_000.0;

/// What a host may lack. A polite one lacks nothing.
#[derive(Clone, Copy, Debug, Default)]
pub struct Quirks {
    /// It has no CLAP extension, and in VST3 neither a component handler nor a frame.
    pub lacks_extensions: bool,
    /// Its streams move a few bytes at a time, and cannot seek.
    pub trickles_state: bool,
}

/// One instance. It dereferences to its [`MainThread`].
pub struct Instance {
    player: Option<Player>,
    pub(crate) plugin: Box<dyn Lifecycle>,
    /// The channels of the main input and of the output.
    layout: (usize, usize),
}

impl Instance {
    /// A new instance in a polite host, not yet active.
    pub fn new(build: Build, format: Format) -> Self {
        Self::with_quirks(build, format, Quirks::default())
    }

    /// A new instance, not yet active.
    pub fn with_quirks(build: Build, format: Format, quirks: Quirks) -> Self {
        let (library, log) = (build.library(format), Arc::new(Log::new()));
        Self {
            player: None,
            plugin: match format {
                Format::Clap => Box::new(Clap::new(&library, quirks, log)),
                Format::Vst3 => Box::new(Vst3::new(&library, quirks, log)),
            },
            layout: (2, 2),
        }
    }

    /// A new stereo instance, ready to play.
    pub fn active(build: Build, format: Format) -> Self {
        let mut instance = Self::new(build, format);
        assert!(instance.activate(SAMPLE_RATE_HZ));
        instance
    }

    /// The calls that only CLAP has.
    pub fn clap(&mut self) -> &mut Clap {
        let plugin: &mut dyn Any = &mut *self.plugin;
        plugin.downcast_mut().expect("the format is not CLAP")
    }

    /// The calls that only VST3 has.
    pub fn vst3(&mut self) -> &mut Vst3 {
        let plugin: &mut dyn Any = &mut *self.plugin;
        plugin.downcast_mut().expect("the format is not VST3")
    }

    /// Deactivates the instance, and says whether it takes these numbers of channels.
    pub fn select_layout(&mut self, inputs: usize, outputs: usize) -> bool {
        self.deactivate();
        let accepted = self.plugin.select_layout(inputs, outputs);
        if accepted {
            self.layout = (inputs, outputs);
        }
        accepted
    }

    /// Starts the instance afresh, and says whether it takes the rate.
    pub fn activate(&mut self, sample_rate_hz: f64) -> bool {
        self.deactivate();
        let thread = self.plugin.activate(sample_rate_hz);
        self.player = thread.map(|thread| Player::new(thread, sample_rate_hz, self.layout));
        self.player.is_some()
    }

    /// Stops the instance, if it is active.
    pub fn deactivate(&mut self) {
        if self.player.take().is_some() {
            self.plugin.deactivate();
        }
    }

    /// Moves parameters with no audio, whether or not the instance is active.
    pub fn flush(&mut self, events: &[Timed]) {
        match &mut self.player {
            Some(player) => player.flush(events, 0),
            None => self.plugin.flush_inactive(events),
        }
    }

    /// The audio thread's half of an active instance.
    pub fn player(&mut self) -> &mut Player {
        self.halves().1
    }

    /// Both halves, for use on two threads.
    pub fn halves(&mut self) -> (&mut dyn MainThread, &mut Player) {
        let player = self.player.as_mut().expect("the instance is not active");
        (&mut *self.plugin, player)
    }

    /// Gives every parameter its value, to hold from the next sample with no ramp.
    pub fn start_with(&mut self, values: &Values) {
        self.flush(&Event::all(values));
        self.player().reset();
    }

    /// Every parameter's value, as the host reads it.
    pub fn values(&mut self) -> Values {
        Values::from_fn(|param| param.from_position(self.position(param)))
    }
}

impl Deref for Instance {
    type Target = dyn MainThread;

    fn deref(&self) -> &Self::Target {
        &*self.plugin
    }
}

impl DerefMut for Instance {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut *self.plugin
    }
}

impl Drop for Instance {
    fn drop(&mut self) {
        self.close_editor();
        self.deactivate();
        let calls = self.requests().on_the_wrong_thread;
        assert!(
            calls.is_empty() || std::thread::panicking(),
            "on the wrong thread: {calls:?}"
        );
    }
}
