//! The sound of Allverb, with no host, framework or GUI in it.

mod engine;
mod ramp;
pub mod settings;
mod simd;
mod transport;

pub use engine::{Engine, UnsupportedSampleRate};
pub use settings::Settings;
pub use simd::SimdLevel;
pub use transport::Transport;
