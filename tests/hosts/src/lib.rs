//! Small CLAP and VST3 hosts that load the real bundles.
//!
//! An [`Instance`] looks the same in both formats, so each test is written once and runs on both.
//! Values are the parameter table's positions, from 0 to 1.

mod awkward;
mod clap;
mod instance;
mod library;
mod log;
mod player;
pub mod random;
mod song;
mod trickle;
mod vst3;
mod wiring;

use std::any::Any;

use allverb_params::{Param, Values};
use fastrand::Rng;

pub use awkward::Awkward;
pub use clap::{Clap, FoundPreset};
pub use instance::{Instance, Quirks, SAMPLE_RATE_HZ};
pub use library::{Build, Format};
pub use log::{Edit, Requests};
pub use player::{Habits, MAX_BLOCK_SAMPLES, Player};
pub use song::{Bar, Song};
pub use vst3::Vst3;
pub use wiring::{Bus, Sharing, Wiring};

/// The samples of each channel.
pub type Audio = Vec<Vec<f32>>;

/// Something that the host does, and the sample at which it does it.
pub type Timed = (usize, Event);

/// Something that the host does while it plays.
#[derive(Clone, Copy, Debug)]
pub enum Event {
    /// Makes a parameter jump to a position.
    Set(Param, f32),
    /// Ends a straight line from the parameter's last point. VST3 only.
    Ramp(Param, f32),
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
    /// Whether the host shows it as a menu.
    pub is_menu: bool,
}

/// An audio input or output.
#[derive(Clone, Debug, PartialEq)]
pub struct Port {
    /// What a project stores its connections by: CLAP's id, or VST3's index.
    pub id: u32,
    /// What the host shows.
    pub name: String,
    /// The number of channels.
    pub channels: usize,
    /// Whether the host connects it unasked.
    pub is_main: bool,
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
    /// The audio inputs, and then the outputs.
    fn ports(&mut self) -> [Vec<Port>; 2];
    /// The latency that the host would make up for.
    fn latency_samples(&mut self) -> u32;
    /// The state as JSON, without the format's framing.
    fn save(&mut self) -> Vec<u8>;
    /// Loads what `save` gives, and says whether the plugin took it.
    fn load(&mut self, state: &[u8]) -> bool;
    /// Makes the editor ahead of opening it, and says whether that worked.
    fn create_editor(&mut self) -> bool;
    /// Shows the editor in a window of X11 or Windows, and says whether it opened.
    fn open_editor(&mut self, parent: u32) -> bool;
    /// The size that the editor says it has, in pixels.
    fn editor_size(&mut self) -> (u32, u32);
    /// Gives the editor the size nearest to this one that it takes.
    fn resize_editor(&mut self, width: u32, height: u32);
    /// Tells the editor the screen's scale, and says whether it took it.
    fn set_scale(&mut self, scale: f32) -> bool;
    /// Closes the editor if it is open.
    fn close_editor(&mut self);
    /// Does the work that the plugin has asked to have done on this thread.
    fn idle(&mut self);
    /// What the plugin has asked of the host so far.
    fn requests(&mut self) -> Requests;
}

/// The part of a format that only [`Instance`] uses.
trait Lifecycle: MainThread + Any {
    fn select_layout(&mut self, inputs: usize, outputs: usize) -> bool;
    fn activate(&mut self, sample_rate_hz: f64) -> Option<Box<dyn AudioThread>>;
    /// The audio thread's half has been dropped by now.
    fn deactivate(&mut self);
    /// Moves parameters while the instance is not active.
    fn flush_inactive(&mut self, events: &[Timed]);
    /// Makes one of the format's own calls that must not change the sound.
    fn chatter(&mut self, rng: &mut Rng);
}

/// One call for audio.
struct Block<'a> {
    buffers: &'a mut wiring::Buffers,
    events: &'a [Timed],
    song: Option<Song>,
    /// The samples since the start, those slept through included.
    steady_samples: Option<u64>,
}

/// How a block went.
struct Played {
    /// Whether the plugin has let the host stop calling.
    may_sleep: bool,
    /// The time inside the plugin's call.
    busy: std::time::Duration,
}

/// What a host does on its audio thread.
trait AudioThread: Send {
    fn process(&mut self, block: Block) -> Played;
    /// Moves parameters with no audio. Where a format has several ways, `way` picks one.
    fn flush(&mut self, events: &[Timed], way: usize);
    /// Stops until the next block, where the format allows that without a reset.
    fn pause(&mut self);
    fn reset(&mut self);
    fn tail_samples(&mut self) -> Option<u32>;
}
