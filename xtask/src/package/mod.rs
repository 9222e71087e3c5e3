//! Makes the archive that users download.

pub mod binaries;
mod licences;

use std::fs::{self, File};
use std::io::Write;
use std::path::Path;

use anyhow::Result;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::bundle::{self, Format, Profile};
use crate::target::{Platform, PlatformArgs, System};
use crate::workspace::{VERSION, Workspace, run};
use crate::{files, install, toolchain};
use binaries::Glibc;

pub fn package(workspace: &Workspace, args: &PlatformArgs) -> Result<()> {
    let platform = Platform::new(args)?;
    // Without a target, the archive may be for this machine and newer ones alone.
    let is_for_everyone = args.target.is_some();
    if is_for_everyone {
        toolchain::old_glibc_flags(&platform.targets[0])?;
    }
    let (system, architecture) = (platform.system(), platform.architecture());
    let name = format!("allverb-{VERSION}-{}-{architecture}", system.name());
    let folder = workspace.target_dir().join("package").join(name);
    files::remove(&folder)?;

    let bundled = bundle::bundle(workspace, &platform, Profile::Release)?;
    for format in Format::all_for(system) {
        let name = format.bundle_name();
        files::copy(&bundled.join(name), &folder.join(name))?;
    }
    bundle::add_renderer(workspace, &platform, &folder)?;
    let glibc = audit(&folder)?;
    match binaries::ensure_old_enough(&glibc) {
        Err(reason) if !is_for_everyone => eprintln!("Warning: {reason}"),
        verdict => verdict?,
    }
    add_presets_and_steps(system, &glibc, &folder)?;
    licences::add(workspace, &platform, &folder)?;

    let archive = folder.with_added_extension("zip");
    compress(&folder, &archive)?;
    files::remove(&folder)?;
    println!("Packaged {}", archive.display());
    Ok(())
}

/// Audits every binary in the folder, and gives the newest glibc that any of them needs.
pub fn audit(folder: &Path) -> Result<Glibc> {
    let mut files = files::files_under(folder)?.into_iter();
    files.try_fold(Glibc::new(), |newest, file| {
        Ok(newest.max(binaries::audit(&file)?))
    })
}

/// Adds to a folder of bundles all that it takes to install them.
pub fn add_presets_and_steps(system: System, glibc: &Glibc, folder: &Path) -> Result<()> {
    files::copy(Path::new("presets"), &folder.join("Presets"))?;
    let vst3_presets = folder.join("VST3 Presets/Allverb/Allverb");
    run(install::vst3_presets().arg("write").arg(vst3_presets))?;

    let write = |name: &str, text: &str| match system {
        System::Windows => fs::write(folder.join(name), text.replace('\n', "\r\n")),
        _ => fs::write(folder.join(name), text),
    };
    let steps = match system {
        System::Windows => {
            write(
                "install.cmd",
                include_str!("../../install-steps/install.cmd"),
            )?;
            include_str!("../../install-steps/windows.txt")
        }
        System::MacOs => include_str!("../../install-steps/macos.txt"),
        System::Linux => include_str!("../../install-steps/linux.txt"),
    };
    let steps = steps.replace("{glibc}", &binaries::version_text(glibc));
    let common = include_str!("../../install-steps/common.txt");
    let text = format!("Allverb {VERSION}\n\n{steps}\n{common}");
    Ok(write("INSTALL.txt", &text)?)
}

fn compress(folder: &Path, archive: &Path) -> Result<()> {
    let mut zip = ZipWriter::new(File::create(archive)?);
    for file in files::files_under(folder)? {
        let mut options = SimpleFileOptions::default();
        #[cfg(unix)]
        {
            use std::os::unix::fs::PermissionsExt;
            options = options.unix_permissions(fs::metadata(&file)?.permissions().mode());
        }
        options = options.compression_level(Some(9));
        zip.start_file_from_path(file.strip_prefix(folder.with_file_name(""))?, options)?;
        zip.write_all(&fs::read(&file)?)?;
    }
    zip.finish()?;
    Ok(())
}
