//! The engine's sound, tested through its public API.

mod filters;
mod freeverb;
mod modules;
mod phase_eq;
mod phaser;
mod support;
