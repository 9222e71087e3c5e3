//! The checkout, and running commands in it.

use std::env::{self, consts::EXE_SUFFIX};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use cargo_metadata::{Metadata, MetadataCommand};

pub const VERSION: &str = env!("CARGO_PKG_VERSION");

pub struct Workspace {
    pub metadata: Metadata,
}

impl Workspace {
    /// Makes this checkout the current folder.
    pub fn enter() -> Result<Self> {
        env::set_current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(".."))?;
        let metadata = MetadataCommand::new()
            .other_options(["--locked".to_owned()])
            .verbose(true)
            .exec()
            .context("cannot read the workspace")?;
        Ok(Self { metadata })
    }

    pub fn target_dir(&self) -> PathBuf {
        self.metadata.target_directory.clone().into()
    }

    /// The folder with a package's source, given as `name-version`.
    pub fn source_dir(&self, name_and_version: &str) -> Option<&Path> {
        let mut packages = self.metadata.packages.iter();
        let package = packages.find(|p| format!("{}-{}", p.name, p.version) == name_and_version)?;
        package.manifest_path.as_std_path().parent()
    }
}

/// The cargo that started this program, with arguments that contain no spaces.
pub fn cargo(args: &str) -> Command {
    let mut command = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    command.args(args.split_whitespace());
    command
}

/// What the compiler prints for these arguments, which contain no spaces.
pub fn ask_rustc(args: &str) -> Result<String> {
    let mut rustc = Command::new(env::var_os("RUSTC").unwrap_or("rustc".into()));
    Ok(output_of(rustc.args(args.split_whitespace()))?
        .trim()
        .into())
}

/// Major, minor and patch, for the systems that want a version as numbers.
pub fn version_numbers() -> Result<[u32; 3]> {
    Ok([
        env!("CARGO_PKG_VERSION_MAJOR").parse()?,
        env!("CARGO_PKG_VERSION_MINOR").parse()?,
        env!("CARGO_PKG_VERSION_PATCH").parse()?,
    ])
}

pub fn is_on_path(program: &str) -> bool {
    let file = format!("{program}{EXE_SUFFIX}");
    let path = env::var_os("PATH").unwrap_or_default();
    env::split_paths(&path).any(|folder| folder.join(&file).is_file())
}

/// Fails unless the program is there, and then names the package that has it.
pub fn require(program: &str, packages: &str) -> Result<()> {
    ensure!(
        is_on_path(program),
        "{program} is missing (Debian and Ubuntu: apt install {packages})"
    );
    Ok(())
}

/// Runs a check if what it `needs` is there. Otherwise it says so, which fails where `CI=true`.
pub fn run_or_skip<T>(
    name: &str,
    needs: Result<T>,
    check: impl FnOnce(T) -> Result<()>,
) -> Result<()> {
    match needs {
        Ok(needed) => check(needed).with_context(|| format!("{name} failed")),
        Err(reason) if env::var("CI").as_deref() == Ok("true") => Err(reason),
        Err(reason) => {
            eprintln!("SKIPPED {name}: {reason:#}");
            Ok(())
        }
    }
}

pub fn run(command: &mut Command) -> Result<()> {
    output_of(command.stdout(Stdio::inherit())).map(drop)
}

pub fn output_of(command: &mut Command) -> Result<String> {
    let output = command
        .stdin(Stdio::inherit())
        .stderr(Stdio::inherit())
        .output();
    let words = std::iter::once(command.get_program()).chain(command.get_args());
    let line = Vec::from_iter(words.map(|word| word.to_string_lossy())).join(" ");
    let output = output.with_context(|| format!("cannot start `{line}`"))?;
    ensure!(
        output.status.success(),
        "`{line}` failed ({})",
        output.status
    );
    Ok(String::from_utf8(output.stdout)?)
}
