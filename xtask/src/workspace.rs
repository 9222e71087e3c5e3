//! The checkout, and running commands in it.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};
use cargo_metadata::{Metadata, MetadataCommand};

pub struct Workspace {
    pub metadata: Metadata,
}

impl Workspace {
    /// Makes this checkout the current folder. The stock bundler takes the outermost folder with a
    /// `Cargo.toml`, which is the wrong one for a nested checkout.
    pub fn enter() -> Result<Self> {
        std::env::set_current_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(".."))?;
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

    pub fn bundled_dir(&self) -> PathBuf {
        self.target_dir().join("bundled")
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
    let mut command = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    command.args(args.split_whitespace());
    command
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
