//! The engine's sound, tested through its public API.

mod freeverb;
mod phaser;
mod support;
