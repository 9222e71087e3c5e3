//! Builds the plugin on the patched framework and wraps it as bundles.

use std::env::consts::{DLL_PREFIX, DLL_SUFFIX};
use std::process::Command;

use anyhow::Result;
use clap::Args;

use crate::workspace::{Workspace, cargo, run};
use crate::{files, patches};

pub const BUNDLES: [&str; 2] = ["Allverb.clap", "Allverb.vst3"];

/// Makes the code that relies on the patches part of the build.
pub const PATCHED_CFG: &str = "--cfg=patched_framework";

/// What to build for. The default is this machine.
#[derive(Args, Default)]
pub struct Platform {
    /// On macOS, build for both Apple silicon and Intel
    #[arg(long)]
    pub universal: bool,
}

impl Platform {
    /// The targets to build, where `None` is this machine.
    pub fn targets(&self) -> &'static [Option<&'static str>] {
        match self.universal {
            true => &[Some("x86_64-apple-darwin"), Some("aarch64-apple-darwin")],
            false => &[None],
        }
    }
}

pub fn target_argument(target: Option<&str>) -> Option<String> {
    target.map(|target| format!("--target={target}"))
}

pub fn bundle(workspace: &Workspace, platform: &Platform) -> Result<()> {
    for &target in platform.targets() {
        build_library(workspace, |cargo| {
            cargo.arg("--release").args(target_argument(target))
        })?;
    }
    let args = ["--release".to_owned()];
    nice_plug_xtask::bundle(
        &workspace.target_dir(),
        "allverb",
        &args,
        platform.universal,
    )
}

/// Also builds the guarded library. It is a debug build because the framework's allocation guard
/// acts in no other.
pub fn bundle_for_tests(workspace: &Workspace) -> Result<()> {
    bundle(workspace, &Platform::default())?;
    build_library(workspace, |cargo| cargo.arg("--features=guarded"))?;
    let target_dir = workspace.target_dir();
    let library = format!("{DLL_PREFIX}allverb{DLL_SUFFIX}");
    // The next plain `cargo build` or `cargo test` overwrites the one in `debug`.
    let copy = target_dir.join("guarded").join(&library);
    files::remove(&copy)?;
    files::copy(&target_dir.join("debug").join(&library), &copy)
}

fn build_library(
    workspace: &Workspace,
    configure: impl FnOnce(&mut Command) -> &mut Command,
) -> Result<()> {
    let mut command = cargo("rustc --locked --package=allverb --lib --crate-type=cdylib");
    command.arg(patches::cargo_argument(workspace)?);
    configure(&mut command).args(["--", PATCHED_CFG]);
    // Rust leaves a destructor on each host thread that has called the plugin. If the library has
    // been unloaded by the time that such a thread ends, the host crashes.
    if cfg!(target_os = "linux") {
        command.arg("-Clink-arg=-Wl,-z,nodelete");
    }
    run(&mut command)
}
