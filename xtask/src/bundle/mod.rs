//! Builds the plugin on the patched framework and wraps it as bundles.

mod macos;
mod vst3;
mod windows;

use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::Result;

use crate::target::{Platform, System, Target};
use crate::workspace::{Workspace, run};
use crate::{files, patches, toolchain};

/// Makes the code that relies on the patches part of the build.
pub const PATCHED_CFG: &str = "--cfg=patched_framework";

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Clap,
    Vst3,
    AudioUnit,
}

impl Format {
    pub fn all_for(system: System) -> &'static [Self] {
        match system {
            System::MacOs => &[Self::Clap, Self::Vst3, Self::AudioUnit],
            _ => &[Self::Clap, Self::Vst3],
        }
    }

    pub fn bundle_name(self) -> &'static str {
        match self {
            Self::Clap => "Allverb.clap",
            Self::Vst3 => "Allverb.vst3",
            Self::AudioUnit => "Allverb.component",
        }
    }

    /// The file that a host loads, from the folder with the bundles.
    fn library_path(self, system: System, architecture: &str) -> String {
        let bundle = self.bundle_name();
        match (system, self) {
            (System::MacOs, _) => format!("{bundle}/Contents/MacOS/Allverb"),
            (_, Self::Vst3) => format!("{bundle}/Contents/{}", vst3::library(system, architecture)),
            _ => bundle.into(),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Profile {
    /// What users get.
    Release,
    /// Several times quicker to build, for the tests of other systems.
    Debug,
}

impl Profile {
    pub fn argument(self) -> &'static str {
        match self {
            Self::Release => "--release",
            Self::Debug => "--profile=dev",
        }
    }

    fn folder(self) -> &'static str {
        match self {
            Self::Release => "release",
            Self::Debug => "debug",
        }
    }

    /// The folder that holds `bundled`. A debug build never takes the place of a release.
    fn home(self, workspace: &Workspace, platform: &Platform) -> PathBuf {
        match self {
            Self::Release => platform.build_dir(workspace),
            Self::Debug => platform.build_dir(workspace).join(self.folder()),
        }
    }
}

/// Builds the bundles, and gives the folder that they are in.
pub fn bundle(workspace: &Workspace, platform: &Platform, profile: Profile) -> Result<PathBuf> {
    let folder = profile.home(workspace, platform).join("bundled");
    let (system, architecture) = (platform.system(), platform.architecture());
    let mut libraries = Vec::new();
    for &format in Format::all_for(system) {
        // CLAP and VST3 share a library. The Audio Unit has its own, so that its Objective-C classes
        // are defined once in a host that loads two formats.
        if format != Format::Vst3 {
            let feature = (format == Format::AudioUnit).then_some("audio-unit");
            let build = |target| build_library(workspace, target, profile, feature);
            libraries = platform.targets.iter().map(build).collect::<Result<_>>()?;
        }
        let bundle = folder.join(format.bundle_name());
        files::remove(&bundle)?;
        let library = folder.join(format.library_path(system, architecture));
        place_binary(system, &libraries, &library)?;
        if format == Format::Vst3 {
            vst3::add_module_info(&bundle)?;
        }
        if system == System::MacOs {
            macos::add_information(&bundle, format)?;
            macos::sign(&bundle)?;
        }
        eprintln!("Bundled {}", bundle.display());
    }
    Ok(folder)
}

/// Also builds the guarded library, and gives the folder that holds `bundled` and `guarded`. That
/// library is a debug build because the framework's allocation guard acts in no other.
pub fn bundle_for_tests(
    workspace: &Workspace,
    target: &Target,
    profile: Profile,
) -> Result<PathBuf> {
    let platform = Platform {
        targets: vec![target.clone()],
    };
    bundle(workspace, &platform, profile)?;
    let guarded = build_library(workspace, target, Profile::Debug, Some("guarded"))?;
    // The next plain `cargo build` or `cargo test` overwrites the one in `debug`.
    let home = profile.home(workspace, &platform);
    let copy = home.join("guarded").join(target.system.library_name());
    files::remove(&copy)?;
    files::copy(&guarded, &copy)?;
    Ok(home)
}

/// Builds the renderer, and puts it in `folder`.
pub fn add_renderer(workspace: &Workspace, platform: &Platform, folder: &Path) -> Result<()> {
    let (system, mut builds) = (platform.system(), Vec::new());
    for target in &platform.targets {
        let arguments = "rustc --locked --release --package=allverb-render --bin=allverb-render";
        let mut cargo = toolchain::cargo(target, arguments)?;
        run(cargo.arg("--").args(link_flags(target)))?;
        let built = target.build_dir(workspace).join(Profile::Release.folder());
        builds.push(built.join(system.renderer_name()));
    }
    let renderer = folder.join(system.renderer_name());
    place_binary(system, &builds, &renderer)?;
    match system {
        System::MacOs => macos::sign(&renderer),
        _ => Ok(()),
    }
}

fn build_library(
    workspace: &Workspace,
    target: &Target,
    profile: Profile,
    feature: Option<&str>,
) -> Result<PathBuf> {
    let arguments = "rustc --locked --package=allverb --lib --crate-type=cdylib";
    let mut cargo = toolchain::cargo(target, arguments)?;
    cargo.arg(patches::cargo_argument(workspace)?);
    cargo.args(feature.map(|feature| format!("--features={feature}")));
    cargo.args([profile.argument(), "--", PATCHED_CFG]);
    // Rust leaves a destructor on each host thread that has called the plugin. If the library has
    // been unloaded by the time that such a thread ends, the host crashes.
    if target.system == System::Linux {
        cargo.arg("-Clink-arg=-Wl,-z,nodelete");
    }
    run(cargo.args(link_flags(target)))?;
    let built = target.build_dir(workspace).join(profile.folder());
    Ok(built.join(target.system.library_name()))
}

/// Flags for the last crate alone, so that every other build shares its dependencies.
fn link_flags(target: &Target) -> Vec<String> {
    match target.system {
        System::Linux if target.is_host => toolchain::old_glibc_flags(target).unwrap_or_default(),
        // MinGW's symbols follow the last section, where the version information is to go.
        System::Windows => vec!["-Cstrip=symbols".into()],
        _ => Vec::new(),
    }
}

/// Makes the binary that ships out of the build for each processor.
fn place_binary(system: System, builds: &[PathBuf], destination: &Path) -> Result<()> {
    files::create_parent(destination)?;
    match (system, builds) {
        (System::Windows, [only]) => windows::copy_with_version(only, destination),
        (_, [only]) => files::copy(only, destination),
        _ => {
            let mut lipo = Command::new("lipo");
            run(lipo
                .args(["-create", "-output"])
                .arg(destination)
                .args(builds))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_vst3_library_is_where_steinbergs_loader_looks() {
        for (system, architecture, inside) in [
            (System::Linux, "x86_64", "x86_64-linux/Allverb.so"),
            (System::Linux, "aarch64", "aarch64-linux/Allverb.so"),
            (System::Windows, "x86_64", "x86_64-win/Allverb.vst3"),
            (System::Windows, "aarch64", "arm64-win/Allverb.vst3"),
            (System::Windows, "i686", "x86-win/Allverb.vst3"),
            (System::MacOs, "universal", "MacOS/Allverb"),
        ] {
            let path = Format::Vst3.library_path(system, architecture);
            assert_eq!(path, format!("Allverb.vst3/Contents/{inside}"));
        }
    }
}
