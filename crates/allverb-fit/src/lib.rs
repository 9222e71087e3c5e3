//! Finds Allverb's settings from recordings, with no host or GUI in it.
//!
//! A fit runs on the thread that calls it, can be watched and cancelled through a [`Progress`],
//! and gives the same settings for the same sound.

#[allow(dead_code)]
mod optimise;
#[allow(dead_code)]
mod progress;
#[allow(dead_code)]
mod resample;
pub mod room;

pub use progress::Progress;
