//! The sound of Allverb, with no host, framework or GUI in it.

mod bypass;
mod chunk;
mod engine;
pub mod filters;
mod gain;
mod glide;
mod handover;
mod input;
pub mod phase_eq;
pub mod phaser;
mod ramp;
pub mod reverb;
pub mod settings;
mod simd;
mod tail;
mod time_shift;
mod transport;

pub use engine::{Engine, UnsupportedSampleRate};
pub use settings::Settings;
pub use simd::SimdLevel;
pub use tail::tail_seconds;
pub use time_shift::time_shift_response;
pub use transport::Transport;
