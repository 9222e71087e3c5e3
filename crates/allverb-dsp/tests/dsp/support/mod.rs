//! Signals, rendering and measurement for the tests.

mod filter;
mod render;
mod scalar_reverb;
mod signal;

pub use filter::*;
pub use render::*;
pub use scalar_reverb::*;
pub use signal::*;
