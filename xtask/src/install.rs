//! Puts the bundles and the VST3 presets where DAWs look, and takes them out again.

use std::env;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result};

use crate::bundle::{self, Format, Profile};
use crate::files;
use crate::target::{Platform, System};
use crate::workspace::{Workspace, cargo, run};

/// One place to install.
struct Place {
    /// The folder that holds a folder for each format.
    plugins: PathBuf,
    system: System,
}

impl Place {
    /// The places on a system, best first.
    fn all(system: System, variable: impl Fn(&str) -> Result<PathBuf>) -> Result<Vec<Self>> {
        let folders = match system {
            System::Linux => vec![variable("HOME")?],
            System::MacOs => vec![variable("HOME")?.join("Library/Audio/Plug-Ins")],
            // Every DAW searches the first, but only an administrator may write to it.
            System::Windows => vec![
                variable("CommonProgramW6432")?,
                variable("LOCALAPPDATA")?.join("Programs").join("Common"),
            ],
        };
        Ok(Vec::from_iter(
            folders.into_iter().map(|plugins| Self { plugins, system }),
        ))
    }

    fn bundles(&self) -> impl Iterator<Item = (Format, PathBuf)> {
        Format::all_for(self.system).iter().map(|&format| {
            let folder = match (self.system, format) {
                (System::Linux, Format::Clap) => ".clap",
                (System::Linux, _) => ".vst3",
                (_, Format::Clap) => "CLAP",
                (_, Format::Vst3) => "VST3",
                (_, Format::AudioUnit) => "Components",
            };
            (format, self.plugins.join(folder).join(format.bundle_name()))
        })
    }

    /// Only an attempt tells on Windows.
    fn is_writable(&self) -> bool {
        self.bundles().all(|(_, bundle)| {
            let staged = bundle.with_added_extension("new");
            files::write_if_changed(&staged, b"").is_ok() && files::remove(&staged).is_ok()
        })
    }
}

fn variable(name: &str) -> Result<PathBuf> {
    let value = env::var_os(name).filter(|value| !value.is_empty());
    Ok(value.with_context(|| format!("{name} is not set"))?.into())
}

pub fn install(workspace: &Workspace) -> Result<()> {
    let platform = Platform::host()?;
    let places = Place::all(platform.system(), variable)?;
    let bundled = bundle::bundle(workspace, &platform, Profile::Release)?;
    install_from(&bundled, &places)?;
    run(vst3_presets().arg("install"))?;
    println!("Rescan the plugins in your DAW, or restart it.");
    Ok(())
}

fn install_from(bundled: &Path, places: &[Place]) -> Result<()> {
    let chosen = places.iter().position(Place::is_writable).unwrap_or(0);
    for (format, destination) in places[chosen].bundles() {
        replace(&bundled.join(format.bundle_name()), &destination)?;
        println!("Installed {}", destination.display());
    }
    // A DAW might prefer an older copy there.
    for (_, stale) in places[chosen + 1..].iter().flat_map(Place::bundles) {
        files::remove(&stale)?;
    }
    if chosen > 0 {
        println!(
            "Some DAWs search only {}. To install there, run this as an administrator.",
            places[0].plugins.display()
        );
    }
    Ok(())
}

pub fn uninstall() -> Result<()> {
    run(vst3_presets().arg("uninstall"))?;
    uninstall_from(&Place::all(Platform::host()?.system(), variable)?)
}

fn uninstall_from(places: &[Place]) -> Result<()> {
    // The user's own come first, since they need no administrator.
    for place in places.iter().rev() {
        for (_, destination) in place.bundles() {
            match files::remove(&destination)? {
                true => println!("Removed {}", destination.display()),
                false => println!("Nothing at {}", destination.display()),
            }
        }
    }
    Ok(())
}

/// Writing into a library that a DAW has loaded would crash the DAW, so the new one is a new file.
/// The old one goes only once the copy is whole.
fn replace(bundle: &Path, destination: &Path) -> Result<()> {
    let staged = destination.with_added_extension("new");
    files::remove(&staged)?;
    files::copy(bundle, &staged)?;
    if let Err(error) = files::remove(destination) {
        files::remove(&staged)?;
        return Err(error.context("close any DAW that has Allverb loaded"));
    }
    fs::rename(&staged, destination)
        .with_context(|| format!("cannot write {}", destination.display()))
}

/// The program that writes the presets as VST3 hosts read them.
pub fn vst3_presets() -> Command {
    cargo("run --quiet --locked --package=allverb-vstpreset --")
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Installs stand-ins for the bundles on a system whose variables name folders in `root`.
    fn install_in(root: &Path, system: System) -> Vec<Place> {
        let bundled = tempfile::tempdir().unwrap();
        for format in Format::all_for(system) {
            fs::write(bundled.path().join(format.bundle_name()), "").unwrap();
        }
        let places = Place::all(system, |name| Ok(root.join(name))).unwrap();
        install_from(bundled.path(), &places).unwrap();
        places
    }

    #[test]
    fn windows_takes_common_files_when_it_may_and_the_users_folder_otherwise() {
        let root = tempfile::tempdir().unwrap();
        let has = |path: &str| root.path().join(path).exists();
        // Nobody can make a folder in a file, not even an administrator.
        let common_files = root.path().join("CommonProgramW6432");
        fs::write(&common_files, "").unwrap();
        install_in(root.path(), System::Windows);
        assert!(has("LOCALAPPDATA/Programs/Common/VST3/Allverb.vst3"));

        fs::remove_file(common_files).unwrap();
        let places = install_in(root.path(), System::Windows);
        assert!(has("CommonProgramW6432/VST3/Allverb.vst3"));
        assert!(has("CommonProgramW6432/CLAP/Allverb.clap"));
        assert!(!has("LOCALAPPDATA/Programs/Common/VST3/Allverb.vst3"));

        uninstall_from(&places).unwrap();
        assert_eq!(files::files_under(root.path()).unwrap(), [] as [PathBuf; 0]);
    }

    #[test]
    fn a_mac_gets_the_audio_unit_too() {
        let root = tempfile::tempdir().unwrap();
        install_in(root.path(), System::MacOs);
        let audio = root.path().join("HOME/Library/Audio");
        assert!(audio.join("Plug-Ins/Components/Allverb.component").exists());
    }
}
