//! The editor.
//!
//! [`AllverbEditor`] opens a window, in which an [`Interface`] draws each frame. The interface knows
//! no window or graphics card, so tests and benchmarks run it as it is. It reads the parameters and
//! the audio thread's [`Feed`], and changes parameters only through gestures that the host sees.

mod chooser;
mod edits;
mod history;
mod interface;
mod jobs;
mod keys;
mod layout;
mod meter;
mod plot;
mod presets;
mod relevance;
mod scene;
mod sizing;
mod spectrum;
pub(crate) mod state;
mod theme;
mod views;
mod widgets;
mod window;

pub use crate::feed::{Feed, Readings};
pub use history::History;
pub use interface::Interface;
pub use jobs::Jobs;
pub use keys::key_capture;
pub use state::{DEFAULT_SIZE, MIN_SIZE};
pub use theme::install as install_theme;
pub use window::AllverbEditor;
