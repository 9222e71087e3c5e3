//! Signals, rendering and measurement for the tests.

mod checks;
mod filter;
mod render;
mod scalar_reverb;
mod signal;
mod textbook;

pub use checks::*;
pub use filter::*;
pub use render::*;
pub use scalar_reverb::*;
pub use signal::*;
pub use textbook::*;
