//! Tests of the real bundles, in both formats.

mod audio;
mod automation;
mod awkward;
mod buffers;
mod contract;
#[cfg(target_os = "linux")]
mod editor;
mod framework;
mod guards;
mod lifecycle;
mod metadata;
mod parameters;
mod presets;
mod side_chain;
mod sleep;
mod state;
mod support;
mod tail;
mod transport;
#[cfg(target_os = "linux")]
mod views;
#[cfg(windows)]
mod windows;
