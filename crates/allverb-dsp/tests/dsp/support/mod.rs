//! Signals, rendering and measurement for the tests.

mod checks;
mod filter;
mod render;
mod signal;
mod spectrum;
mod textbook;

pub use checks::*;
pub use filter::*;
pub use render::*;
pub use signal::*;
pub use spectrum::*;
pub use textbook::*;
