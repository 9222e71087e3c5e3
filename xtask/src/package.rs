//! Makes the archive that users download.

use std::env::consts::{ARCH, EXE_SUFFIX, OS};
use std::fs::{self, File};
use std::io::Write;
use std::path::Path;
use std::process::Command;

use anyhow::Result;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::bundle::{self, BUNDLES, Platform, target_argument};
use crate::workspace::{Workspace, cargo, run};
use crate::{files, licences};

const VERSION: &str = env!("CARGO_PKG_VERSION");

pub fn package(workspace: &Workspace, platform: &Platform) -> Result<()> {
    let architecture = if platform.universal {
        "universal"
    } else {
        ARCH
    };
    let name = format!("allverb-{VERSION}-{OS}-{architecture}");
    let folder = workspace.target_dir().join("package").join(name);
    files::remove(&folder)?;

    bundle::bundle(workspace, platform)?;
    for bundle in BUNDLES {
        files::copy(&workspace.bundled_dir().join(bundle), &folder.join(bundle))?;
    }
    add_renderer(workspace, platform, &folder)?;
    fs::write(folder.join("INSTALL.txt"), install_steps(&folder)?)?;
    for licence in ["LICENSE-MIT", "LICENSE-APACHE"] {
        files::copy(Path::new(licence), &folder.join(licence))?;
    }
    let notices = licences::third_party_notices(workspace, platform)?;
    fs::write(folder.join("THIRD-PARTY-LICENSES.txt"), notices)?;

    let archive = folder.with_added_extension("zip");
    compress(&folder, &archive)?;
    files::remove(&folder)?;
    println!("Packaged {}", archive.display());
    Ok(())
}

fn add_renderer(workspace: &Workspace, platform: &Platform, folder: &Path) -> Result<()> {
    let name = format!("allverb-render{EXE_SUFFIX}");
    let mut builds = Vec::new();
    for &target in platform.targets() {
        let mut build = cargo("build --locked --release --package=allverb-render");
        run(build.args(target_argument(target)))?;
        let target_dir = workspace.target_dir().join(target.unwrap_or_default());
        builds.push(target_dir.join("release").join(&name));
    }
    match &builds[..] {
        [only] => files::copy(only, &folder.join(name)),
        _ => {
            let mut lipo = Command::new("lipo");
            run(lipo
                .args(["-create", "-output"])
                .arg(folder.join(name))
                .args(builds))
        }
    }
}

fn install_steps(folder: &Path) -> Result<String> {
    let steps = match OS {
        "windows" => include_str!("../install-steps/windows.txt").to_owned(),
        "macos" => include_str!("../install-steps/macos.txt").to_owned(),
        _ => include_str!("../install-steps/linux.txt").replace("{glibc}", &oldest_glibc(folder)?),
    };
    let common = include_str!("../install-steps/common.txt");
    Ok(format!("Allverb {VERSION}\n\n{steps}\n{common}"))
}

/// The newest version of glibc that any binary in the folder asks for. It depends on the machine
/// that built them.
fn oldest_glibc(folder: &Path) -> Result<String> {
    let mut newest = Vec::<u32>::new();
    for file in files::files_under(folder)? {
        let bytes = fs::read(file)?;
        let elf = goblin::elf::Elf::parse(&bytes)?;
        for library in elf.verneed.iter().flatten() {
            let versions = library.iter().filter_map(|version| {
                let number = elf
                    .dynstrtab
                    .get_at(version.vna_name)?
                    .strip_prefix("GLIBC_")?;
                number.split('.').map(|part| part.parse().ok()).collect()
            });
            newest = versions.fold(newest, Ord::max);
        }
    }
    Ok(Vec::from_iter(newest.iter().map(u32::to_string)).join("."))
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
