//! The system and processor that a build is for.

use std::path::PathBuf;

use anyhow::{Result, bail, ensure};
use clap::Args;

use crate::workspace::{Workspace, ask_rustc};

pub const WINDOWS: &str = "x86_64-pc-windows-gnu";
pub const ARM_LINUX: &str = "aarch64-unknown-linux-gnu";
pub const APPLE_SILICON: &str = "aarch64-apple-darwin";
const INTEL_MAC: &str = "x86_64-apple-darwin";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum System {
    Linux,
    Windows,
    MacOs,
}

impl System {
    pub fn name(self) -> &'static str {
        match self {
            Self::Linux => "linux",
            Self::Windows => "windows",
            Self::MacOs => "macos",
        }
    }

    /// The name that cargo gives the plugin.
    pub fn library_name(self) -> &'static str {
        match self {
            Self::Linux => "liballverb.so",
            Self::Windows => "allverb.dll",
            Self::MacOs => "liballverb.dylib",
        }
    }

    pub fn renderer_name(self) -> &'static str {
        match self {
            Self::Windows => "allverb-render.exe",
            _ => "allverb-render",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Target {
    pub triple: String,
    pub system: System,
    /// Whether it is this machine's own.
    pub is_host: bool,
}

impl Target {
    pub fn host() -> Result<Self> {
        Self::new(&ask_rustc("--print=host-tuple")?)
    }

    pub fn new(triple: &str) -> Result<Self> {
        let system = match triple.split_once('-').unwrap_or_default().1 {
            "unknown-linux-gnu" | "unknown-linux-musl" => System::Linux,
            "pc-windows-gnu" | "pc-windows-msvc" => System::Windows,
            "apple-darwin" => System::MacOs,
            _ => bail!(
                "Allverb is not made for {triple}. Its targets are such as \
                 x86_64-unknown-linux-gnu, {ARM_LINUX}, {WINDOWS}, x86_64-pc-windows-msvc and \
                 {APPLE_SILICON}"
            ),
        };
        Ok(Self {
            triple: triple.into(),
            system,
            is_host: triple == ask_rustc("--print=host-tuple")?,
        })
    }

    pub fn architecture(&self) -> &str {
        self.triple.split('-').next().unwrap_or_default()
    }

    /// The folder in which cargo puts `debug` and `release`.
    pub fn build_dir(&self, workspace: &Workspace) -> PathBuf {
        match self.is_host {
            true => workspace.target_dir(),
            false => workspace.target_dir().join(&self.triple),
        }
    }
}

/// What to build for. The default is this machine.
#[derive(Args, Default)]
pub struct PlatformArgs {
    /// Build for another system, such as x86_64-pc-windows-gnu or aarch64-unknown-linux-gnu
    #[arg(long, value_name = "TRIPLE")]
    pub target: Option<String>,
    /// On macOS, build for both Apple silicon and Intel
    #[arg(long, conflicts_with = "target")]
    pub universal: bool,
}

/// The targets of one set of bundles: a single one, or on macOS one for each kind of processor.
pub struct Platform {
    pub targets: Vec<Target>,
}

impl Platform {
    pub fn host() -> Result<Self> {
        Self::new(&PlatformArgs::default())
    }

    pub fn new(args: &PlatformArgs) -> Result<Self> {
        let targets = match &args.target {
            _ if args.universal => vec![Target::new(INTEL_MAC)?, Target::new(APPLE_SILICON)?],
            Some(triple) => vec![Target::new(triple)?],
            None => vec![Target::host()?],
        };
        ensure!(
            targets[0].system != System::MacOs || cfg!(target_os = "macos"),
            "the bundles for macOS need Apple's SDK, so they are built only on a Mac"
        );
        Ok(Self { targets })
    }

    pub fn system(&self) -> System {
        self.targets[0].system
    }

    pub fn architecture(&self) -> &str {
        match &self.targets[..] {
            [only] => only.architecture(),
            _ => "universal",
        }
    }

    /// The folder that holds `bundled`. For bundles that run on this machine it is `target` itself.
    pub fn build_dir(&self, workspace: &Workspace) -> PathBuf {
        let host = self.targets.iter().find(|target| target.is_host);
        host.unwrap_or(&self.targets[0]).build_dir(workspace)
    }
}
