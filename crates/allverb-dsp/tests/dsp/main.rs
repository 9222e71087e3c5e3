//! The engine's sound, tested through its public API.

mod faults;
mod filters;
mod modules;
mod phase_eq;
mod phaser;
mod reverb;
mod support;
mod time_shift;
