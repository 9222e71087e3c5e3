//! What only Windows has: its windows, its loader and its version information.

#![expect(
    unsafe_code,
    clippy::undocumented_unsafe_blocks,
    reason = "every Win32 call is unsafe, and each here passes pointers that outlive it"
)]

mod desk;
mod editor;
mod library;
mod opengl;

use std::ffi::OsStr;
use std::os::windows::ffi::OsStrExt;
use std::sync::{Mutex, PoisonError};

use allverb_hosts::Format;

use crate::support::{child, in_both_formats, skip};

/// Runs `test` in a child for each format, and gives what the children printed.
fn on_the_screen(test: impl FnOnce(Format)) -> Vec<String> {
    // There is one pointer and one keyboard.
    static SCREEN: Mutex<()> = Mutex::new(());
    let mut logs = Vec::new();
    if let Some(format) = child::format() {
        desk::use_the_screens_pixels();
        test(format);
        return logs;
    }
    let _ours = SCREEN.lock().unwrap_or_else(PoisonError::into_inner);
    match opengl::has_a_driver() {
        true => in_both_formats(|format| logs.push(child::passes(&mut child::command(format)))),
        false => skip("A driver for OpenGL", "libgl1 libgl1-mesa-dri"),
    }
    logs
}

fn with_no_panic(logs: Vec<String>) {
    for log in logs {
        assert!(!log.contains("panicked"), "{log}");
    }
}

/// Text as Win32 takes it.
fn wide(text: impl AsRef<OsStr>) -> Vec<u16> {
    text.as_ref().encode_wide().chain([0]).collect()
}
