//! Tests and lints.

use anyhow::Result;

use crate::python::{Environment, LINT_REQUIREMENTS, TEST_REQUIREMENTS, TOOL_REQUIREMENTS};
use crate::workspace::{Workspace, cargo, run};
use crate::{bundle, patches};

/// Tells the test hosts where the fresh builds are, so that they do not build them again.
const BUILT_IN: &str = "ALLVERB_BUILT_IN";

pub fn test(workspace: &Workspace) -> Result<()> {
    bundle::bundle_for_tests(workspace)?;
    let mut rust = cargo("test --locked --workspace --no-fail-fast");
    let rust = run(rust.env(BUILT_IN, workspace.target_dir()));
    let python = run_pytest(workspace, &[]);
    rust.and(python)
}

pub fn pytest(workspace: &Workspace, args: &[String]) -> Result<()> {
    bundle::bundle(workspace, &bundle::Platform::default())?;
    run_pytest(workspace, args)
}

fn run_pytest(workspace: &Workspace, args: &[String]) -> Result<()> {
    let python = Environment::prepare(workspace, "tests", &[TEST_REQUIREMENTS])?;
    run(python.module("pytest").args(args))
}

pub fn soak(workspace: &Workspace, args: &[String]) -> Result<()> {
    bundle::bundle_for_tests(workspace)?;
    let mut soak = cargo("run --locked --package=allverb-hosts --bin=soak --");
    run(soak.args(args).env(BUILT_IN, workspace.target_dir()))
}

pub fn lint(workspace: &Workspace) -> Result<()> {
    run(&mut cargo("fmt --all --check"))?;
    run(&mut cargo(
        "clippy --locked --workspace --all-targets -- -D warnings",
    ))?;
    let mut patched = cargo("clippy --locked --package=allverb --features=guarded --no-deps");
    patched.arg(patches::cargo_argument(workspace)?);
    run(patched.args(["--", bundle::PATCHED_CFG, "-D", "warnings"]))?;

    // mypy reads the types of the packages that the tools import.
    let python = Environment::prepare(workspace, "lint", &[LINT_REQUIREMENTS, TOOL_REQUIREMENTS])?;
    run(python.module("ruff").args(["format", "--check"]))?;
    run(python.module("ruff").arg("check"))?;
    run(&mut python.module("mypy"))
}
