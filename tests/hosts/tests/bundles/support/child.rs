//! Runs a test in a process of its own, where it can abort, count its memory or have its own
//! environment.

use std::process::{Command, Output};
use std::time::Duration;

use allverb_hosts::{Build, Format};

const FORMAT: &str = "ALLVERB_CHILD_FORMAT";

/// A child that is still running after this long has hung.
const TIME_LIMIT: Duration = Duration::from_secs(600);

/// The format to test, if this is the child.
pub fn format() -> Option<Format> {
    let name = std::env::var(FORMAT).ok()?;
    std::thread::spawn(|| {
        std::thread::sleep(TIME_LIMIT);
        eprintln!("The test has hung");
        std::process::abort();
    });
    Format::ALL.into_iter().find(|f| format!("{f:?}") == name)
}

/// The command that runs the calling test again as the child.
pub fn command(format: Format) -> Command {
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.args([
        std::thread::current().name().unwrap(),
        "--exact",
        "--nocapture",
    ]);
    command.env(FORMAT, format!("{format:?}"));
    command.env("ALLVERB_BUILT_IN", Build::target_dir());
    command
}

/// What the child printed, once it has passed.
pub fn passes(command: &mut Command) -> String {
    let output = command.output().unwrap();
    let log = log(&output);
    assert!(output.status.success(), "{}\n{log}", output.status);
    assert!(log.contains("1 passed"), "{log}");
    log
}

pub fn log(output: &Output) -> String {
    String::from_utf8_lossy(&[&output.stdout[..], &output.stderr].concat()).into_owned()
}
