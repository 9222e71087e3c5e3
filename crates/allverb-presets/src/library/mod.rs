//! The user's own presets: one file each in a folder.

mod deleted;
mod factory_files;
mod favourites;
mod file_name;

pub use factory_files::factory_folder;
pub use favourites::{Favourites, Origin};

use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::{env, fs};

use tempfile::NamedTempFile;

use crate::{Preset, ReadError, file};
use file_name::file_names;

/// How far subfolders are followed. The limit also ends a loop of links.
const MAX_DEPTH: usize = 3;

/// A folder of presets. It keeps nothing in memory, so several instances can share one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Library {
    folder: PathBuf,
}

/// A preset and the file that holds it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct UserPreset {
    /// What the file holds.
    pub preset: Preset,
    /// The file.
    pub path: PathBuf,
}

/// What a folder holds.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Listing {
    /// The presets, by category and then by name.
    pub presets: Vec<UserPreset>,
    /// One for each file that could not be read.
    pub errors: Vec<ReadError>,
}

/// Whether a save may replace the preset of the same name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overwrite {
    /// Fail with [`LibraryError::NameTaken`], so that the user can be asked.
    No,
    /// The user has agreed.
    Yes,
}

/// Why a change to the library was not made.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum LibraryError {
    /// The name is empty, or only spaces.
    #[error("a preset needs a name")]
    NoName,
    /// Another preset has this name.
    #[error("there is already a preset named \"{0}\"")]
    NameTaken(String),
    /// The file could not be read back.
    #[error("the name and description would take the preset over 1 MB")]
    TooLarge,
    /// The file to change is no longer a preset that this version reads.
    #[error(transparent)]
    Read(#[from] ReadError),
    /// The system refused.
    #[error("could not change {0}: {1}")]
    Io(PathBuf, io::Error),
}

impl Library {
    /// The environment variable that moves [`Library::user`] to another folder.
    pub const FOLDER_VARIABLE: &str = "ALLVERB_PRESET_DIR";

    /// The library in `folder`, which is created by the first save.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Self {
            folder: folder.into(),
        }
    }

    /// The library in the platform's usual place, unless the user has no home folder.
    pub fn user() -> Option<Self> {
        let chosen = env::var_os(Self::FOLDER_VARIABLE).filter(|folder| !folder.is_empty());
        chosen.map(Self::new).or_else(|| {
            let folders = directories::BaseDirs::new()?;
            Some(Self::new(
                folders.data_dir().join("Allverb").join("Presets"),
            ))
        })
    }

    /// Where the files are.
    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// Reads every `.toml` file in the folder and its subfolders.
    pub fn list(&self) -> Listing {
        let mut listing = Listing::default();
        listing.add_folder(&self.folder, 0);
        listing
            .presets
            .sort_by_cached_key(|UserPreset { preset, .. }| {
                (preset.category.to_lowercase(), preset.name.to_lowercase())
            });
        listing
    }

    /// Saves a preset whole or not at all. A file that cannot be read is never replaced.
    pub fn save(&self, preset: &Preset, overwrite: Overwrite) -> Result<UserPreset, LibraryError> {
        let text = preset.to_toml();
        let path = match self.namesakes(&preset.name)?.next() {
            None => self.create(&preset.name, &text)?,
            Some(old) if overwrite == Overwrite::Yes => replace(&old.path, &text)?,
            Some(old) => return Err(LibraryError::NameTaken(old.preset.name)),
        };
        Ok(UserPreset::read(path)?)
    }

    /// Renames a preset and its file, keeping any comments in it.
    pub fn rename(&self, old: &UserPreset, name: &str) -> Result<UserPreset, LibraryError> {
        if let Some(other) = self.namesakes(name)?.find(|other| other.path != old.path) {
            return Err(LibraryError::NameTaken(other.preset.name));
        }
        let current = UserPreset::read(old.path.clone())?;
        let text = file::with_name(&file::read_text(&old.path)?, name.trim());
        if current.preset.is_named(name) {
            return Ok(UserPreset::read(replace(&old.path, &text)?)?);
        }
        // The new file comes first: a crash in between leaves two presets, never none.
        let path = Self::new(folder_of(&old.path)).create(name, &text)?;
        self.delete(old)?;
        if self
            .favourites()
            .contains(Origin::User, &current.preset.name)
        {
            self.set_favourite(Origin::User, name, true)?;
            self.set_favourite(Origin::User, &current.preset.name, false)?;
        }
        Ok(UserPreset::read(path)?)
    }

    /// Deletes a preset's file for good. One that is already gone is no error.
    pub fn delete(&self, preset: &UserPreset) -> Result<(), LibraryError> {
        match fs::remove_file(&preset.path) {
            Err(error) if error.kind() != ErrorKind::NotFound => {
                Err(LibraryError::Io(preset.path.clone(), error))
            }
            _ => Ok(()),
        }
    }

    fn namesakes(&self, name: &str) -> Result<impl Iterator<Item = UserPreset>, LibraryError> {
        if name.trim().is_empty() {
            return Err(LibraryError::NoName);
        }
        let presets = self.list().presets.into_iter();
        Ok(presets.filter(move |other| other.preset.is_named(name)))
    }

    /// Writes a file under the first name that is free.
    fn create(&self, name: &str, text: &str) -> Result<PathBuf, LibraryError> {
        let mut draft = write_draft(&self.folder, text)?;
        for file_name in file_names(name.trim()) {
            let path = self.folder.join(file_name);
            match draft.persist_noclobber(&path) {
                Ok(_) => return Ok(path),
                Err(taken) if taken.error.kind() == ErrorKind::AlreadyExists => draft = taken.file,
                Err(failed) => return Err(LibraryError::Io(path, failed.error)),
            }
        }
        Err(LibraryError::NameTaken(name.into()))
    }
}

impl UserPreset {
    fn read(path: PathBuf) -> Result<Self, ReadError> {
        Preset::read(&path).map(|preset| Self { preset, path })
    }
}

impl Listing {
    fn add_folder(&mut self, folder: &Path, depth: usize) {
        let mut paths: Vec<PathBuf> = match fs::read_dir(folder) {
            Ok(entries) => entries.flatten().map(|entry| entry.path()).collect(),
            Err(error) if error.kind() == ErrorKind::NotFound => return,
            Err(error) => return self.errors.push(ReadError::io(error, folder)),
        };
        paths.sort();
        for path in paths {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            if name.starts_with('.') {
                // Our drafts and deleted presets, and the "._" files that macOS leaves on shared drives.
            } else if path.is_dir() && depth < MAX_DEPTH {
                self.add_folder(&path, depth + 1);
            } else if path.is_file() && name.to_lowercase().ends_with(".toml") {
                match UserPreset::read(path) {
                    Ok(preset) => self.presets.push(preset),
                    Err(error) => self.errors.push(error),
                }
            }
        }
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(Path::new("."))
}

fn replace(path: &Path, text: &str) -> Result<PathBuf, LibraryError> {
    match write_draft(folder_of(path), text)?.persist(path) {
        Ok(_) => Ok(path.into()),
        Err(failed) => Err(LibraryError::Io(path.into(), failed.error)),
    }
}

/// Puts the text safely on disk in a hidden file, which one rename then turns into the preset.
fn write_draft(folder: &Path, text: &str) -> Result<NamedTempFile, LibraryError> {
    if text.len() > file::MAX_BYTES {
        return Err(LibraryError::TooLarge);
    }
    let write = || {
        fs::create_dir_all(folder)?;
        // Opened here because tempfile's own files can be read by their owner alone.
        let mut draft =
            tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
        draft.as_file_mut().write_all(text.as_bytes())?;
        draft.as_file().sync_all()?;
        Ok(draft)
    };
    write().map_err(|error| LibraryError::Io(folder.into(), error))
}
