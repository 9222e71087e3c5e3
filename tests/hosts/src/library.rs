//! Finds the binaries that the hosts load, and builds them if need be.

use std::env::consts::{ARCH, DLL_PREFIX, DLL_SUFFIX, OS};
use std::path::PathBuf;
use std::process::Command;
use std::sync::Once;

/// A plugin format.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    /// CLAP, through clack-host.
    Clap,
    /// VST3.
    Vst3,
}

impl Format {
    /// Both formats.
    pub const ALL: [Self; 2] = [Self::Clap, Self::Vst3];
}

/// A build of the plugin.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Build {
    /// What users get.
    Bundle,
    /// Aborts if the audio callback allocates, and has the faults of `src/provoke.rs`.
    Guarded,
}

/// `cargo xtask` sets this to the target folder once it has built everything there.
const BUILT_IN: &str = "ALLVERB_BUILT_IN";

impl Build {
    /// The folder with every build in it, brought up to date.
    pub fn target_dir() -> PathBuf {
        if let Some(folder) = std::env::var_os(BUILT_IN) {
            return folder.into();
        }
        static BUILD: Once = Once::new();
        BUILD.call_once(|| {
            let mut xtask = Command::new(env!("CARGO"));
            let status = xtask.args(["xtask", "bundle-for-tests"]).status();
            assert!(status.unwrap().success(), "the bundles did not build");
        });
        // This program is in `debug` or in `debug/deps`.
        let program = std::env::current_exe().unwrap();
        let mut folders = program.ancestors();
        let folder = folders.find(|folder| folder.join("bundled").is_dir());
        folder.expect("no target folder").to_owned()
    }

    /// The file that a host loads.
    pub fn library(self, format: Format) -> PathBuf {
        let file = match (self, format, OS) {
            (Self::Guarded, ..) => format!("guarded/{DLL_PREFIX}allverb{DLL_SUFFIX}"),
            (_, Format::Clap, "macos") => "bundled/Allverb.clap/Contents/MacOS/Allverb".into(),
            (_, Format::Clap, _) => "bundled/Allverb.clap".into(),
            (_, _, "macos") => "bundled/Allverb.vst3/Contents/MacOS/Allverb".into(),
            (_, _, "windows") => format!("bundled/Allverb.vst3/Contents/{ARCH}-win/Allverb.vst3"),
            _ => format!("bundled/Allverb.vst3/Contents/{ARCH}-linux/Allverb.so"),
        };
        Self::target_dir().join(file)
    }
}
