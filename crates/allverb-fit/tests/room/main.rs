//! Matching, on rooms that are made up here and on the factory presets' own responses.

mod figures;
mod refusals;
mod settings;
mod support;
mod untidy;
