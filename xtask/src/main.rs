//! `cargo xtask`: builds, tests, installs and packages Allverb.

mod bundle;
mod check;
mod cross;
mod files;
mod install;
mod package;
mod patches;
mod python;
mod target;
mod toolchain;
mod workspace;

use anyhow::Result;
use clap::{Args, Parser};

use bundle::Profile;
use check::TestArgs;
use target::{Platform, PlatformArgs};
use workspace::Workspace;

/// Builds, tests, installs and packages Allverb.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Task {
    /// Build Allverb.clap and Allverb.vst3 in target/bundled, or target/TRIPLE/bundled
    Bundle {
        /// Accepted out of custom: there is only one plugin
        #[arg(value_parser = ["allverb"])]
        package: Option<String>,
        /// Accepted out of custom: bundles are always release builds
        #[arg(long)]
        release: bool,
        #[command(flatten)]
        platform: PlatformArgs,
    },
    /// Build the bundles and put them in your plugin folders
    Install,
    /// Remove what `install` put there
    Uninstall,
    /// Make an archive to give to others, in target/package
    Package(PlatformArgs),
    /// On Linux, set up what `--target` needs: an old glibc, and the targets that rustup lacks
    Toolchain,
    /// Run the Rust tests, and test the bundles in real hosts
    Test(TestArgs),
    /// Check formatting, lints and Python's types
    Lint,
    /// Run the Python tests alone, with these arguments for pytest
    #[command(disable_help_flag = true)]
    Pytest(Forwarded),
    /// Play an hour of random automation through each bundle
    #[command(disable_help_flag = true)]
    Soak(Forwarded),
    /// Measure quality and speed against other reverbs (tools/measure.py)
    #[command(disable_help_flag = true)]
    Measure(Forwarded),
    /// Take the manual's screenshots (tools/screenshots.py)
    #[command(disable_help_flag = true)]
    Screenshots(Forwarded),
    /// Build everything that the tests of the bundles load
    #[command(hide = true)]
    BundleForTests,
}

#[derive(Args)]
struct Forwarded {
    #[arg(trailing_var_arg = true, allow_hyphen_values = true)]
    args: Vec<String>,
}

fn main() -> Result<()> {
    let task = Task::parse();
    let workspace = &Workspace::enter()?;
    match task {
        Task::Bundle { platform, .. } => {
            bundle::bundle(workspace, &Platform::new(&platform)?, Profile::Release).map(drop)
        }
        Task::Install => install::install(workspace),
        Task::Uninstall => install::uninstall(),
        Task::Package(platform) => package::package(workspace, &platform),
        Task::Toolchain => toolchain::install(),
        Task::Test(args) => check::test(workspace, &args),
        Task::Lint => check::lint(workspace),
        Task::Pytest(Forwarded { args }) => check::pytest(workspace, &args),
        Task::Soak(Forwarded { args }) => check::soak(workspace, &args),
        Task::Measure(Forwarded { args }) => run_tool(workspace, "tools/measure.py", &args),
        Task::Screenshots(Forwarded { args }) => run_tool(workspace, "tools/screenshots.py", &args),
        Task::BundleForTests => check::bundle_for_tests(workspace).map(drop),
    }
}

fn run_tool(workspace: &Workspace, script: &str, args: &[String]) -> Result<()> {
    bundle::bundle(workspace, &Platform::host()?, Profile::Release)?;
    let python = python::Environment::prepare(workspace, "tools", &[python::TOOL_REQUIREMENTS])?;
    workspace::run(python.command().arg(script).args(args))
}
