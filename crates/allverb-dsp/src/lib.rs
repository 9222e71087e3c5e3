//! The sound of Allverb, with no host, framework or GUI in it.

mod engine;
pub mod filters;
pub mod phase_eq;
pub mod phaser;
mod ramp;
pub mod settings;
mod simd;
mod transport;

pub use engine::{Engine, UnsupportedSampleRate};
pub use settings::Settings;
pub use simd::SimdLevel;
pub use transport::Transport;
