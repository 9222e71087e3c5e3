//! Tests and lints.

use std::path::PathBuf;
use std::process::Command;

use anyhow::Result;
use clap::Args;

use crate::bundle::{self, Profile};
use crate::python::{Environment, LINT_REQUIREMENTS, TEST_REQUIREMENTS, TOOL_REQUIREMENTS};
use crate::target::{Platform, Target, WINDOWS};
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
    let triples = match &args.target {
        Some(triple) => vec![triple.as_str()],
        None if host == "x86_64-unknown-linux-gnu" => [&[&*host][..], &cross::TRIPLES].concat(),
        None => vec![&*host],
    };
    if triples == [WINDOWS] && host != WINDOWS {
        bundle::bundle(workspace, &Platform::host()?, Profile::Release)?;
        run(&mut cargo(
            "build --locked --package=allverb-hosts --package=allverb-render",
        ))?;
    }
    let results = Vec::from_iter(triples.into_iter().map(|triple| match triple == host {
        true => test_here(workspace),
        false => cross::test(workspace, triple, profile),
    }));
    results.into_iter().collect()
}

fn test_here(workspace: &Workspace) -> Result<()> {
    let built_in = bundle_for_tests(workspace)?;
    let rust = run(cargo("test --locked --workspace --no-fail-fast").env(BUILT_IN, built_in));
    let python = run(&mut pytest_command(workspace)?);
    rust.and(python)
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
    run(soak.args(args).env(BUILT_IN, built_in))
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
