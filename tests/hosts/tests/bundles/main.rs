//! Tests of the real bundles, in both formats.

mod audio;
mod automation;
mod contract;
#[cfg(target_os = "linux")]
mod editor;
mod framework;
mod guards;
mod parameters;
mod state;
mod support;
mod tail;
mod transport;
