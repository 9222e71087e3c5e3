//! No code, only dependencies.
//!
//! Cargo works out features for each command by itself, and builds a crate again if anything under it
//! differs. The plugin and the programs depend on this, so that they and the tests share one build
//! of the engine, the fits and egui.
