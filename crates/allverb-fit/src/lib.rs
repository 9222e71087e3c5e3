//! Finds Allverb's settings from recordings, with no host or GUI in it.
//!
//! A fit runs on the thread that calls it, can be watched and cancelled through a [`Progress`],
//! and gives the same settings for the same sound.

pub mod align;
pub mod flatten;
mod optimise;
pub mod peaks;
mod phase;
mod progress;
mod resample;
pub mod room;

pub use phase::{Format, PhaseError, Sink};
pub use progress::Progress;
