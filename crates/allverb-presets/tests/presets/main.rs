//! Tests of preset files, the user's library and the factory presets.

mod factory;
mod files;
mod library;
mod sound;
