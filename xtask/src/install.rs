//! Puts the bundles in the user's plugin folders, and takes them out again.

use std::env;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};

use crate::bundle::{self, BUNDLES, Platform};
use crate::files;
use crate::workspace::Workspace;

pub fn install(workspace: &Workspace) -> Result<()> {
    let destinations = destinations()?;
    bundle::bundle(workspace, &Platform::default())?;
    for (bundle, destination) in BUNDLES.into_iter().zip(destinations) {
        replace(&workspace.bundled_dir().join(bundle), &destination)?;
        println!("Installed {}", destination.display());
    }
    println!("Rescan the plugins in your DAW, or restart it.");
    Ok(())
}

pub fn uninstall() -> Result<()> {
    for destination in destinations()? {
        match files::remove(&destination)? {
            true => println!("Removed {}", destination.display()),
            false => println!("Nothing at {}", destination.display()),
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

/// Where each of [`BUNDLES`] goes.
fn destinations() -> Result<[PathBuf; 2]> {
    let (variable, [clap, vst3]) = folders(env::consts::OS);
    let base = env::var_os(variable).filter(|base| !base.is_empty());
    let base = PathBuf::from(base.with_context(|| format!("{variable} is not set"))?);
    Ok([(clap, BUNDLES[0]), (vst3, BUNDLES[1])].map(|(folder, name)| base.join(folder).join(name)))
}

/// An environment variable, and the per-user CLAP and VST3 folders below the folder that it holds.
fn folders(system: &str) -> (&'static str, [&'static str; 2]) {
    match system {
        "windows" => (
            "LOCALAPPDATA",
            [r"Programs\Common\CLAP", r"Programs\Common\VST3"],
        ),
        "macos" => (
            "HOME",
            ["Library/Audio/Plug-Ins/CLAP", "Library/Audio/Plug-Ins/VST3"],
        ),
        _ => ("HOME", [".clap", ".vst3"]),
    }
}
