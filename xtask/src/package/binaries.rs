//! Reads from a binary what it needs of the system that runs it.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use goblin::Object;
use goblin::elf::Elf;

/// A version of glibc, as its numbers.
pub type Glibc = Vec<u32>;

/// That of Debian 10, Ubuntu 18.10 and RHEL 8.
pub const NEWEST_GLIBC: [u32; 2] = [2, 28];

/// The libraries that every Linux with glibc has, by the starts of their names. The editor opens
/// those of X11 and OpenGL only when it is shown.
const LINUX_LIBRARIES: &str = "ld-linux libc. libdl. libgcc_s. libm. libpthread. librt. libutil.";

/// The libraries of a clean Windows 10 that Rust programs are known to use.
const WINDOWS_LIBRARIES: &str = "advapi32. api-ms-win- bcrypt. bcryptprimitives. combase. \
    comctl32. comdlg32. dwmapi. dwrite. gdi32. kernel32. msvcrt. ntdll. ole32. oleaut32. opengl32. \
    propsys. rpcrt4. shcore. shell32. shlwapi. user32. userenv. ws2_32.";

/// Fails if the file needs a library that users may lack, or searches a folder of this machine.
/// Gives the glibc that it needs, which is empty for any file but a Linux binary.
pub fn audit(file: &Path) -> Result<Glibc> {
    let audit = || match Object::parse(&fs::read(file)?) {
        Ok(Object::Elf(elf)) => {
            let folders = [&elf.rpaths[..], &elf.runpaths].concat();
            ensure!(folders.is_empty(), "it has the RPATH {}", folders.join(":"));
            ensure_only(&elf.libraries, LINUX_LIBRARIES)?;
            Ok(needed_glibc(&elf))
        }
        Ok(Object::PE(pe)) => ensure_only(&pe.libraries, WINDOWS_LIBRARIES).map(|()| Glibc::new()),
        _ => Ok(Glibc::new()),
    };
    audit().with_context(|| format!("{} is not fit to ship", file.display()))
}

pub fn ensure_old_enough(glibc: &Glibc) -> Result<()> {
    ensure!(
        glibc[..] <= NEWEST_GLIBC[..],
        "the build needs glibc {}, which older systems lack: run `cargo xtask toolchain` first",
        version_text(glibc)
    );
    Ok(())
}

pub fn version_text(glibc: &Glibc) -> String {
    Vec::from_iter(glibc.iter().map(u32::to_string)).join(".")
}

fn ensure_only(libraries: &[&str], known: &str) -> Result<()> {
    for library in libraries {
        let name = library.to_lowercase();
        let is_known = known.split(' ').any(|start| name.starts_with(start));
        ensure!(is_known, "it needs {library}, which a clean system lacks");
    }
    Ok(())
}

fn needed_glibc(elf: &Elf) -> Glibc {
    let mut newest = Glibc::new();
    for library in elf.verneed.iter().flatten() {
        let versions = library.iter().filter_map(|version| {
            let name = elf.dynstrtab.get_at(version.vna_name)?;
            let number = name.strip_prefix("GLIBC_")?;
            number.split('.').map(|part| part.parse().ok()).collect()
        });
        newest = versions.fold(newest, Ord::max);
    }
    newest
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_compilers_runtimes_are_refused() {
        assert!(ensure_only(&["KERNEL32.dll", "msvcrt.dll"], WINDOWS_LIBRARIES).is_ok());
        for runtime in [
            "VCRUNTIME140.dll",
            "libgcc_s_seh-1.dll",
            "libwinpthread-1.dll",
        ] {
            assert!(ensure_only(&["KERNEL32.dll", runtime], WINDOWS_LIBRARIES).is_err());
        }
        assert!(ensure_only(&["libstdc++.so.6"], LINUX_LIBRARIES).is_err());
    }

    #[test]
    fn versions_compare_as_numbers() {
        let is_old = |glibc: &[u32]| ensure_old_enough(&glibc.into()).is_ok();
        assert!(is_old(&[2, 3, 4]) && is_old(&[2, 28]) && !is_old(&[2, 29]));
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn an_rpath_is_refused() {
        let folder = tempfile::tempdir().unwrap();
        let (source, program) = (folder.path().join("a.c"), folder.path().join("a"));
        fs::write(&source, "int main(void) { return 0; }").unwrap();
        let audit_with = |flags: &[&str]| {
            let mut cc = std::process::Command::new("cc");
            crate::workspace::run(cc.arg(&source).arg("-o").arg(&program).args(flags)).unwrap();
            audit(&program)
        };
        assert_eq!(audit_with(&[]).unwrap()[0], 2);
        let error = audit_with(&["-Wl,-rpath,/opt/lib"]).unwrap_err();
        assert!(format!("{error:#}").ends_with("it has the RPATH /opt/lib"));
    }
}
