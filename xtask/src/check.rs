//! Tests and lints.

use std::path::Path;

use anyhow::Result;

use crate::python::{Environment, LINT_REQUIREMENTS, TEST_REQUIREMENTS, TOOL_REQUIREMENTS};
use crate::workspace::{Workspace, cargo, run};
use crate::{bundle, patches};

/// Tells the test hosts that the bundles are fresh, so that they do not build them again.
const BUNDLED: (&str, &str) = ("ALLVERB_BUNDLED", "1");

pub fn test(workspace: &Workspace) -> Result<()> {
    bundle::bundle_for_tests(workspace)?;
    let rust = run(cargo("test --locked --workspace --no-fail-fast").envs([BUNDLED]));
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
    run(soak.args(args).envs([BUNDLED]))
}

pub fn lint(workspace: &Workspace) -> Result<()> {
    // The fuzz targets are a workspace of their own.
    let manifests = ["Cargo.toml", "fuzz/Cargo.toml"];
    for manifest in manifests
        .into_iter()
        .filter(|file| Path::new(file).exists())
    {
        let manifest = format!("--manifest-path={manifest}");
        run(&mut cargo(&format!("fmt {manifest} --all --check")))?;
        let clippy = format!("clippy {manifest} --locked --workspace --all-targets -- -D warnings");
        run(&mut cargo(&clippy))?;
    }
    let mut patched = cargo("clippy --locked --package=allverb --features=guarded --no-deps");
    patched.arg(patches::cargo_argument(workspace)?);
    run(patched.args(["--", bundle::PATCHED_CFG, "-D", "warnings"]))?;

    let mut requirements = vec![LINT_REQUIREMENTS];
    let has_tools = Path::new(TOOL_REQUIREMENTS).exists();
    requirements.extend(has_tools.then_some(TOOL_REQUIREMENTS));
    let python = Environment::prepare(workspace, "lint", &requirements)?;
    run(python.module("ruff").args(["format", "--check"]))?;
    run(python.module("ruff").arg("check"))?;
    if has_tools {
        run(&mut python.module("mypy"))?;
    }
    Ok(())
}
