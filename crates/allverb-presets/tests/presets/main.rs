//! Tests of preset files, the user's library and the factory presets.

mod files;
mod library;
