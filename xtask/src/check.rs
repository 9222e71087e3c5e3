//! Tests and lints.

use std::panic::resume_unwind;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::thread;

use anyhow::{Result, ensure};
use clap::Args;

use crate::bundle::{self, Profile};
use crate::python::{Environment, LINT_REQUIREMENTS, TEST_REQUIREMENTS, TOOL_REQUIREMENTS};
use crate::target::{APPLE_SILICON, ARM_LINUX, Platform, Target, WINDOWS};
use crate::workspace::{Workspace, cargo, run, run_or_skip};
use crate::{cross, patches, toolchain};

/// Tells the test hosts where the fresh builds are, so that they do not build them again.
pub const BUILT_IN: &str = "ALLVERB_BUILT_IN";

#[derive(Args)]
pub struct TestArgs {
    /// Test only this system. The default is this machine's, and from Linux all the others too
    #[arg(long, value_name = "TRIPLE")]
    target: Option<String>,
    /// Test the other systems' release builds, which take much longer to make
    #[arg(long)]
    release: bool,
}

pub fn test(workspace: &Workspace, args: &TestArgs) -> Result<()> {
    let profile = match args.release {
        true => Profile::Release,
        false => Profile::Debug,
    };
    let host = Target::host()?.triple;
    match args.target.as_deref() {
        None if host == "x86_64-unknown-linux-gnu" => test_everywhere(workspace, profile),
        Some(triple) if triple != host => {
            if triple == WINDOWS {
                build_here(workspace)?;
            }
            cross::test(workspace, triple, profile)
        }
        _ => test_here(workspace, &build_here(workspace)?),
    }
}

/// Tests that drive windows spend much of their time waiting, so two systems share the processors.
fn test_everywhere(workspace: &Workspace, profile: Profile) -> Result<()> {
    let built_in = build_here(workspace)?;
    let rust = test_rust(&built_in);
    thread::scope(|scope| {
        let windows = scope.spawn(|| cross::test(workspace, WINDOWS, profile));
        let python = pytest_command(workspace).and_then(|mut pytest| run(&mut pytest));
        let arm = cross::test(workspace, ARM_LINUX, profile);
        let macos = cross::test(workspace, APPLE_SILICON, profile);
        let windows = windows.join().unwrap_or_else(|panic| resume_unwind(panic));
        report([rust, python, windows, arm, macos])
    })
}

fn test_here(workspace: &Workspace, built_in: &Path) -> Result<()> {
    report([test_rust(built_in), run(&mut pytest_command(workspace)?)])
}

/// Makes all that the tests on this machine need, which those for Windows compare with.
fn build_here(workspace: &Workspace) -> Result<PathBuf> {
    thread::scope(|scope| {
        let python = scope.spawn(|| pytest_command(workspace));
        let built_in = bundle_for_tests(workspace)?;
        run(&mut cargo("test --locked --workspace --no-run"))?;
        python.join().unwrap_or_else(|panic| resume_unwind(panic))?;
        Ok(built_in)
    })
}

fn test_rust(built_in: &Path) -> Result<()> {
    run(cargo("test --locked --workspace --no-fail-fast").env(BUILT_IN, built_in))
}

/// Names every part that failed.
fn report(results: impl IntoIterator<Item = Result<()>>) -> Result<()> {
    let errors = results.into_iter().filter_map(Result::err);
    let lines = Vec::from_iter(errors.map(|error| format!("{error:#}")));
    ensure!(lines.is_empty(), "{}", lines.join("\n"));
    Ok(())
}

pub fn bundle_for_tests(workspace: &Workspace) -> Result<PathBuf> {
    bundle::bundle_for_tests(workspace, &Target::host()?, Profile::Release)
}

pub fn pytest(workspace: &Workspace, args: &[String]) -> Result<()> {
    bundle::bundle(workspace, &Platform::host()?, Profile::Release)?;
    run(pytest_command(workspace)?.args(args))
}

pub fn pytest_command(workspace: &Workspace) -> Result<Command> {
    let python = Environment::prepare(workspace, "tests", &[TEST_REQUIREMENTS])?;
    let mut pytest = python.module("pytest");
    // The tests of `install` move the home folder, from which this is found.
    pytest.env(toolchain::FOLDER_VARIABLE, toolchain::folder());
    Ok(pytest)
}

pub fn soak(workspace: &Workspace, args: &[String]) -> Result<()> {
    let built_in = bundle_for_tests(workspace)?;
    let mut soak = cargo("run --locked --package=allverb-hosts --bin=soak --");
    // The guarded build warns of each bad state that an awkward host loads, which would bury the table.
    let log = workspace.target_dir().join("soak.log");
    println!("The plugin's messages go to {}", log.display());
    run(soak.args(args).env(BUILT_IN, built_in).env("NICE_LOG", log))
}

pub fn lint(workspace: &Workspace) -> Result<()> {
    run(&mut cargo("fmt --all --check"))?;
    run(&mut cargo(
        "clippy --locked --workspace --all-targets -- -D warnings",
    ))?;
    let mut patched = cargo("clippy --locked --package=allverb --features=guarded --no-deps");
    patched.arg(patches::cargo_argument(workspace)?);
    run(patched.args(["--", bundle::PATCHED_CFG, "-D", "warnings"]))?;

    let windows = "clippy --locked --package=allverb-hosts --all-targets --no-deps";
    let windows = toolchain::cargo(&Target::new(WINDOWS)?, windows);
    run_or_skip("clippy for Windows", windows, |mut clippy| {
        run(clippy.args(["--", "-D", "warnings"]))
    })?;
    run_or_skip("actionlint", toolchain::actionlint(), |mut actionlint| {
        run(actionlint.arg(".github/workflows/build.yml"))
    })?;

    // mypy reads the types of the packages that the tools import.
    let python = Environment::prepare(workspace, "lint", &[LINT_REQUIREMENTS, TOOL_REQUIREMENTS])?;
    run(python.module("ruff").args(["format", "--check"]))?;
    run(python.module("ruff").arg("check"))?;
    run(&mut python.module("mypy"))
}
