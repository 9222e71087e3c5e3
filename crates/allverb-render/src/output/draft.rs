//! Writes a file whole or not at all, and never over one that the command reads.

use std::collections::HashMap;
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};

use allverb_audio::literal_path;
use anyhow::{Context, Result, bail, ensure};
use tempfile::{NamedTempFile, TempPath};

use crate::input::is_standard;
use crate::interrupt;

/// Which files may be replaced.
pub struct Permission {
    /// The files that the command reads, each with what it is.
    sources: HashMap<PathBuf, &'static str>,
    is_forced: bool,
}

/// A file that is out of sight until [`Draft::put_in_place`], and is gone after a drop.
pub struct Draft {
    // Ahead of `hidden`, because Windows cannot delete a file until it is closed.
    file: File,
    /// Nothing while the file has no name at all.
    hidden: Option<TempPath>,
    path: PathBuf,
    may_replace: bool,
}

impl Permission {
    pub fn new(is_forced: bool) -> Self {
        Self {
            sources: HashMap::new(),
            is_forced,
        }
    }

    pub fn protect(&mut self, source: &Path, what: &'static str) {
        let source = if is_standard(source) {
            Path::new("/dev/stdin")
        } else {
            source
        };
        if let Ok(source) = fs::canonicalize(literal_path(source)) {
            self.sources.insert(source, what);
        }
    }

    fn check(&self, path: &Path) -> Result<()> {
        if !path.exists() {
            return Ok(());
        }
        // The rename would put a file in the place of a device or a pipe.
        ensure!(path.is_file(), "it is not a regular file");
        if let Some(what) = fs::canonicalize(path)
            .ok()
            .and_then(|path| self.sources.get(&path))
        {
            bail!("it is {what}; choose another name for the output");
        }
        ensure!(self.is_forced, "it exists; add --force to replace it");
        Ok(())
    }
}

impl Draft {
    pub fn create(path: &Path, permission: &Permission) -> Result<Self> {
        let mut path = literal_path(path);
        permission.check(&path)?;
        // Through a link, it is the linked file that is replaced.
        if path.is_symlink() {
            path = fs::canonicalize(path)?;
        }
        let folder = path.parent().context("it has no file name")?;
        let (file, hidden) = match nameless::create(folder) {
            Some(file) => (file, None),
            // Opened here because tempfile's own files can be read by their owner alone.
            None => hide(folder, |path| File::create_new(path))
                .map(|(file, name)| (file, Some(name)))?,
        };
        Ok(Self {
            file,
            hidden,
            path,
            may_replace: permission.is_forced,
        })
    }

    pub fn file(&self) -> &File {
        &self.file
    }

    pub fn put_in_place(self) -> Result<()> {
        // Some file systems admit only now that they are full.
        self.file.sync_all()?;
        let folder = self.path.parent().context("it has no file name")?;
        let hidden = match self.hidden {
            Some(hidden) => hidden,
            None => hide(folder, |path| nameless::link(&self.file, path))?.1,
        };
        drop(self.file);
        let renamed = match self.may_replace {
            true => hidden.persist(&self.path),
            false => hidden.persist_noclobber(&self.path),
        };
        Ok(renamed.map_err(|failed| failed.error)?)
    }
}

/// Makes a file under an unused hidden name, which an interruption removes.
fn hide<T>(folder: &Path, make: impl FnMut(&Path) -> io::Result<T>) -> io::Result<(T, TempPath)> {
    let mut doomed = interrupt::doomed_files();
    let made = tempfile::Builder::new()
        .prefix(".allverb-")
        .make_in(folder, make);
    let (made, path) = made.map(NamedTempFile::into_parts)?;
    doomed.push(path.to_path_buf());
    Ok((made, path))
}

/// Linux can give a file its name last, so that not even `kill -9` leaves a draft.
#[cfg(target_os = "linux")]
mod nameless {
    use std::os::fd::AsRawFd;

    use rustix::fs::{AtFlags, CWD, Mode, OFlags};

    use super::*;

    pub fn create(folder: &Path) -> Option<File> {
        let flags = OFlags::TMPFILE | OFlags::WRONLY | OFlags::CLOEXEC;
        let file = rustix::fs::open(Path::new(".").join(folder), flags, Mode::from(0o666));
        Some(File::from(file.ok()?)).filter(|file| handle(file).exists())
    }

    pub fn link(file: &File, path: &Path) -> io::Result<()> {
        Ok(rustix::fs::linkat(
            CWD,
            handle(file),
            CWD,
            path,
            AtFlags::SYMLINK_FOLLOW,
        )?)
    }

    fn handle(file: &File) -> PathBuf {
        format!("/proc/self/fd/{}", file.as_raw_fd()).into()
    }
}

#[cfg(not(target_os = "linux"))]
mod nameless {
    use super::*;

    pub fn create(_: &Path) -> Option<File> {
        None
    }

    pub fn link(_: &File, _: &Path) -> io::Result<()> {
        Err(io::ErrorKind::Unsupported.into())
    }
}
