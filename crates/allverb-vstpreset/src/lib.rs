//! Copies of Allverb's presets as `.vstpreset` files, which VST3 hosts list in their own browsers.
//!
//! Hosts save the user's own presets into the same folder. So each copy carries a mark, and a file
//! without it is never replaced or removed.

mod file;

use std::collections::BTreeMap;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::{env, fs};

use allverb_presets::{Library, Preset, factory};

const EXTENSION: &str = "vstpreset";

/// A folder of `.vstpreset` files. It is flat, because some hosts do not look in subfolders.
pub struct Folder(PathBuf);

impl Folder {
    /// Any folder. It is created with the first copy.
    pub fn new(path: impl Into<PathBuf>) -> Self {
        Self(path.into())
    }

    /// Where hosts look for this user's presets, unless the user has no home folder.
    pub fn user() -> Option<Self> {
        let folders = directories::UserDirs::new()?;
        let presets = match env::consts::OS {
            "windows" => folders.document_dir()?.join("VST3 Presets"),
            "macos" => folders.home_dir().join("Library/Audio/Presets"),
            _ => folders.home_dir().join(".vst3/presets"),
        };
        // The vendor, and then the plugin.
        Some(Self(presets.join("Allverb").join("Allverb")))
    }

    /// Where the files are.
    pub fn path(&self) -> &Path {
        &self.0
    }

    /// Makes the copies of the factory presets those of this version.
    pub fn mirror_factory(&self) -> io::Result<()> {
        let presets = factory().iter().map(|preset| (preset.name.clone(), preset));
        self.mirror("factory", presets)
    }

    /// Makes the copies of the user's presets match the library.
    pub fn mirror_library(&self, library: &Library) -> io::Result<()> {
        let listing = library.list();
        let presets = listing.presets.iter().map(|own| {
            // The file's name is one that this system allows, which the preset's need not be.
            let stem = own.path.file_stem().unwrap_or_default().to_string_lossy();
            match factory().iter().any(|preset| preset.is_named(&stem)) {
                true => (format!("{stem} (User)"), &own.preset),
                false => (stem.into_owned(), &own.preset),
            }
        });
        self.mirror("user", presets)
    }

    /// Removes every copy, and the folder if that empties it.
    pub fn remove_copies(&self) -> io::Result<()> {
        self.mirror("factory", [])?;
        self.mirror("user", [])?;
        // This fails where something else is left, as it should.
        let _ = fs::remove_dir(&self.0);
        Ok(())
    }

    fn mirror<'a>(
        &self,
        origin: &str,
        presets: impl IntoIterator<Item = (String, &'a Preset)>,
    ) -> io::Result<()> {
        let mut old = self.copies(origin)?;
        let mut new = Vec::new();
        for (name, preset) in presets {
            let bytes = file::encode(preset, origin);
            let is_free = |path: &PathBuf| old.contains_key(path) || !path.exists();
            let is_taken = |path: &PathBuf| new.iter().any(|(taken, _)| taken == path);
            let path = self.paths(&name).find(|p| is_free(p) && !is_taken(p));
            new.extend(path.map(|path| (path, bytes)));
        }
        for (path, bytes) in new {
            if old.remove(&path).as_ref() != Some(&bytes) {
                fs::create_dir_all(&self.0)?;
                fs::write(path, bytes)?;
            }
        }
        old.keys().try_for_each(fs::remove_file)
    }

    /// "Name", "Name 2" and so on.
    fn paths(&self, name: &str) -> impl Iterator<Item = PathBuf> {
        (1..).map(move |number| match number {
            1 => self.0.join(format!("{name}.{EXTENSION}")),
            _ => self.0.join(format!("{name} {number}.{EXTENSION}")),
        })
    }

    /// The files that bear the mark of `origin`, with their contents.
    fn copies(&self, origin: &str) -> io::Result<BTreeMap<PathBuf, Vec<u8>>> {
        let entries = match fs::read_dir(&self.0) {
            Err(error) if error.kind() == ErrorKind::NotFound => return Ok(BTreeMap::new()),
            entries => entries?,
        };
        let paths = entries.flatten().map(|entry| entry.path());
        let paths =
            paths.filter(|path| path.is_file() && path.extension() == Some(EXTENSION.as_ref()));
        let files = paths.filter_map(|path| fs::read(&path).ok().map(|bytes| (path, bytes)));
        Ok(files
            .filter(|(_, bytes)| file::is_marked(bytes, origin))
            .collect())
    }
}
