//! Tests of the builds for other systems, from Linux.

mod wine;

use std::io::Cursor;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result, bail};
use cargo_metadata::Message;

use crate::bundle::{self, PATCHED_CFG, Profile};
use crate::check::{BUILT_IN, pytest_command};
use crate::package::{self, binaries};
use crate::target::{APPLE_SILICON, ARM_LINUX, System, Target, WINDOWS};
use crate::workspace::{Workspace, output_of, require, run, run_or_skip};
use crate::{patches, toolchain};
use wine::Wine;

const TRIPLES: [&str; 3] = [WINDOWS, ARM_LINUX, APPLE_SILICON];

/// The crates that meet the system, through a host or through files.
const WINDOWS_PACKAGES: [&str; 4] = ["hosts", "render", "audio", "presets"];

/// The tests that compare the vector code with a scalar model or an equation. The others would take
/// ten minutes under emulation.
const VECTOR_TESTS: &str = "model:: sound:: filters:: every_vector_level --skip=a_long_low_stack";

pub fn test(workspace: &Workspace, triple: &str, profile: Profile) -> Result<()> {
    let target = &Target::new(triple)?;
    let can_build = toolchain::cargo(target, "").map(drop);
    match triple {
        WINDOWS => run_or_skip(
            "the tests under Wine",
            Wine::is_installed().and(can_build),
            |()| test_windows(workspace, target, profile),
        ),
        ARM_LINUX => run_or_skip(
            "the tests for ARM",
            (require("qemu-aarch64", "qemu-user").and(can_build))
                .and(toolchain::old_glibc_flags(target).map(drop)),
            |()| test_arm(target, profile),
        ),
        APPLE_SILICON => run_or_skip("the check for macOS", can_build, |()| {
            check_macos(workspace, target)
        }),
        _ => bail!("there are tests only for {}", TRIPLES.join(", ")),
    }
}

/// The bundles and programs for this machine have been built by now, to compare with.
fn test_windows(workspace: &Workspace, target: &Target, profile: Profile) -> Result<()> {
    let built_in = bundle::bundle_for_tests(workspace, target, profile)?;
    let bundled = built_in.join("bundled");
    let glibc = package::audit(&bundled)?;
    package::add_presets_and_steps(System::Windows, &glibc, &bundled)?;

    let tests = || -> Result<Command> {
        let mut tests = toolchain::cargo(target, "test --locked --tests --no-fail-fast")?;
        tests.args(WINDOWS_PACKAGES.map(|name| format!("--package=allverb-{name}")));
        tests.env(toolchain::variable(target, "RUNNER"), "wine");
        tests.env(BUILT_IN, &built_in);
        Ok(tests)
    };
    run(tests()?.arg("--no-run"))?;
    let wine = Wine::start(workspace)?;
    // The null against Linux covers the presets' sound, and there is no espeak-ng inside Wine.
    let all_but = ["--", "--skip=sound::", "--skip=speech_"];
    let rust = run(tests()?.envs(wine.environment()).args(all_but));

    let mut pytest = pytest_command(workspace)?;
    pytest.envs(wine.environment());
    pytest.env("ALLVERB_WINDOWS_BUILD", &built_in);
    let python = run(pytest.arg("tests/python/test_windows.py"));

    wine.set_scale_percent(150)?;
    let mut scaled = tests()?;
    scaled.envs(wine.environment()).env("ALLVERB_SCALE", "1.5");
    let scaled = run(scaled.args(["--", "windows::editor::at_any_scale"]));
    rust.and(python).and(scaled)
}

fn test_arm(target: &Target, profile: Profile) -> Result<()> {
    let arguments = "test --locked --package=allverb-dsp --test=dsp --no-run";
    let mut build = toolchain::cargo(target, arguments)?;
    build.args([
        profile.argument(),
        "--message-format=json-render-diagnostics",
    ]);
    let messages = Message::parse_stream(Cursor::new(output_of(&mut build)?));
    let mut programs = messages.filter_map(|message| match message {
        Ok(Message::CompilerArtifact(artifact)) => artifact.executable,
        _ => None,
    });
    let program = programs.next().context("cargo built no tests")?;
    // It is linked just as the plugin is.
    binaries::ensure_old_enough(&binaries::audit(Path::new(&program))?)?;

    let mut qemu = Command::new("qemu-aarch64");
    run(qemu
        .args(["-L", "/usr/aarch64-linux-gnu"])
        .arg(program)
        .args(VECTOR_TESTS.split(' ')))
}

/// Without Apple's SDK nothing can be linked, and the Audio Unit's C++ cannot be compiled.
fn check_macos(workspace: &Workspace, target: &Target) -> Result<()> {
    let mut plugin = toolchain::cargo(
        target,
        "rustc --locked --profile=check --package=allverb --lib",
    )?;
    plugin.arg(patches::cargo_argument(workspace)?);
    run(plugin.args(["--", PATCHED_CFG, "-Dwarnings"]))?;
    run(&mut toolchain::cargo(
        target,
        "check --locked --package=allverb-render",
    )?)
}
