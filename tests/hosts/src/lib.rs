//! Small CLAP and VST3 hosts that load the real bundles.
//!
//! An [`Instance`] looks the same in both formats, so each test is written once and runs on both.
//! Values are the parameter table's positions, from 0 to 1.

mod clap;
mod instance;
mod library;
pub mod random;
mod vst3;

use allverb_params::{Param, Values};

pub use instance::{Instance, MAX_BLOCK_SAMPLES, Player, SAMPLE_RATE_HZ};
pub use library::{Build, Format};

/// The samples of each channel.
pub type Audio = Vec<Vec<f32>>;

/// Something that the host does, and the sample at which it does it.
pub type Timed = (usize, Event);

/// Something that the host does while it plays.
#[derive(Clone, Copy, Debug)]
pub enum Event {
    /// Moves a parameter to a position.
    Set(Param, f32),
    /// Offsets a parameter's position. CLAP only.
    Modulate(Param, f32),
    /// Jumps to another place in the song. CLAP only.
    Locate(Song),
}

impl Event {
    /// Sets a parameter as a person would type it.
    pub fn typed(param: Param, text: &str) -> Self {
        Self::Set(param, param.to_position(param.parse(text).unwrap()))
    }

    /// Sets every parameter, at the first sample.
    pub fn all(values: &Values) -> Vec<Timed> {
        let set = |(param, value): (Param, f32)| (0, Self::Set(param, param.to_position(value)));
        values.iter().map(set).collect()
    }
}

/// A playing song.
#[derive(Clone, Copy, Debug)]
pub struct Song {
    /// Quarter notes a minute.
    pub tempo_bpm: f64,
    /// Quarter notes since the start.
    pub position_beats: f64,
    /// The time signature.
    pub signature: (u16, u16),
}

/// What a host learns about a parameter.
#[derive(Clone, Debug, PartialEq)]
pub struct ParamInfo {
    /// What the host stores in its automation lanes.
    pub id: u32,
    /// What the host shows.
    pub name: String,
    /// The folder that the host lists it in, as a path.
    pub group: String,
    /// 0 for a continuous parameter.
    pub step_count: u32,
    /// The position in a new instance.
    pub default: f32,
    /// Whether the host may automate it.
    pub is_automatable: bool,
    /// Whether the host's bypass button drives it.
    pub is_bypass: bool,
}

/// A page for a hardware controller.
#[derive(Debug)]
pub struct RemotePage {
    /// The section and the page, as a path.
    pub name: String,
    /// The id of the parameter on each knob that has one.
    pub ids: Vec<u32>,
}

/// What a host does on its main thread.
pub trait MainThread {
    /// The id by which projects find the plugin.
    fn plugin_id(&mut self) -> String;
    /// The number of parameters.
    fn param_count(&mut self) -> u32;
    /// `None` if the plugin refuses the index.
    fn param_info(&mut self, index: u32) -> Option<ParamInfo>;
    /// Where a parameter stands.
    fn position(&mut self, param: Param) -> f32;
    /// The text that the host shows for a position.
    fn text(&mut self, param: Param, position: f32) -> String;
    /// The position that typed text stands for.
    fn parse(&mut self, param: Param, text: &str) -> Option<f32>;
    /// CLAP's remote-control pages. VST3 has none.
    fn remote_pages(&mut self) -> Vec<RemotePage>;
    /// The latency that the host would make up for.
    fn latency_samples(&mut self) -> u32;
    /// The state as JSON, without the format's framing.
    fn save(&mut self) -> Vec<u8>;
    /// Loads what `save` gives, and says whether the plugin took it.
    fn load(&mut self, state: &[u8]) -> bool;
    /// Makes the editor ahead of opening it, and says whether that worked.
    fn create_editor(&mut self) -> bool;
    /// Shows the editor in an X11 window, and says whether it opened.
    fn open_editor(&mut self, parent: u32) -> bool;
    /// Closes the editor if it is open.
    fn close_editor(&mut self);
    /// Does the work that the plugin has asked to have done on this thread.
    fn idle(&mut self);
    /// What the plugin has asked of the host so far.
    fn requests(&mut self) -> Requests;
}

/// What a plugin has asked of its host.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Requests {
    /// CLAP: calls on the main thread.
    pub callbacks: usize,
    /// CLAP: notices that the tail has changed.
    pub tail_changes: usize,
    /// VST3: handlers that are in the host's run loop now.
    pub run_loop_handlers: usize,
}

/// The part of a format that only [`Instance`] uses.
trait Lifecycle: MainThread {
    fn select_layout(&mut self, inputs: usize, outputs: usize) -> bool;
    fn activate(&mut self, sample_rate_hz: f64) -> Option<Box<dyn AudioThread>>;
    /// The audio thread's half has been dropped by now.
    fn deactivate(&mut self);
}

/// What a host does on its audio thread.
trait AudioThread: Send {
    fn process(
        &mut self,
        input: &mut Audio,
        output: &mut Audio,
        events: &[Timed],
        song: Option<Song>,
    );
    fn reset(&mut self);
    fn tail_samples(&mut self) -> Option<u32>;
}
