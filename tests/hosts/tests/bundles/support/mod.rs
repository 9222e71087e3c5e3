//! What the tests share.

pub mod child;
#[cfg(target_os = "linux")]
pub mod display;
pub mod sound;

use std::io::Write;
use std::path::PathBuf;

use allverb_hosts::{Build, Format, Instance, MainThread};
use allverb_params::{Param, Values};

/// The first sample of a block that asks the guarded build for a fault. See `src/provoke.rs`.
pub mod provoke {
    pub const ALLOCATE: f32 = 1e6;
    pub const PANIC: f32 = 2e6;
    pub const START_SLOW_TASK: f32 = 3e6;
    pub const PLAY_SIDE_CHAIN: f32 = 4e6;
}

/// Runs a test on each format. The output of a failure names the format.
pub fn in_both_formats(mut test: impl FnMut(Format)) {
    for format in Format::ALL {
        println!("In {format:?}:");
        test(format);
    }
}

/// A new stereo instance of the bundle, with these values from its first sample.
pub fn bundle_with(format: Format, values: &Values) -> Instance {
    let mut instance = Instance::active(Build::Bundle, format);
    instance.start_with(values);
    instance
}

/// Loads a state with this for the editor's part. The guarded build takes orders from it.
pub fn set_editor_text(host: &mut dyn MainThread, text: &str) {
    let mut state: serde_json::Value = serde_json::from_slice(&host.save()).unwrap();
    state["fields"]["editor"] = text.into();
    assert!(host.load(state.to_string().as_bytes()));
}

/// The defaults, but for these values as a person would type them.
pub fn values(changes: &[(Param, &str)]) -> Values {
    let mut values = Values::default();
    for &(param, text) in changes {
        values.set(param, param.parse(text).unwrap());
    }
    values
}

/// The defaults, with the phaser and a band turned on as well.
pub fn all_modules() -> Values {
    values(&[(Param::PHASER, "On"), (Param::BANDS[1].kind, "Allpass 2")])
}

/// A file in the repository.
pub fn repository_file(path: &str) -> PathBuf {
    [env!("CARGO_MANIFEST_DIR"), "..", "..", path]
        .iter()
        .collect()
}

/// Says that a test cannot run for want of a program. Where `CI=true` that is a failure.
pub fn skip(program: &str, packages: &str) {
    let test = std::thread::current().name().unwrap().to_owned();
    let reason = format!("{program} is missing (Debian and Ubuntu: apt install {packages})");
    assert!(std::env::var("CI").as_deref() != Ok("true"), "{reason}");
    // The test harness would hide `eprintln!`.
    let line = format!("SKIPPED {test}: {reason}\n");
    std::io::stderr().write_all(line.as_bytes()).unwrap();
}
