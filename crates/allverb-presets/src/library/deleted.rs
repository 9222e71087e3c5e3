//! Deleted presets, which wait in a hidden subfolder in case they are wanted back.

use super::{Library, LibraryError, UserPreset};
use crate::file;

const FOLDER_NAME: &str = ".deleted";

impl Library {
    /// The presets that have been discarded.
    pub fn deleted(&self) -> Vec<UserPreset> {
        self.bin().list().presets
    }

    /// Takes a preset out of the list, in such a way that [`Library::restore`] can bring it back.
    pub fn discard(&self, preset: &UserPreset) -> Result<UserPreset, LibraryError> {
        self.bin().take(preset, &preset.preset.name)
    }

    /// Brings a discarded preset back. It gets a number if another has taken its name meanwhile.
    pub fn restore(&self, deleted: &UserPreset) -> Result<UserPreset, LibraryError> {
        let (old_name, others) = (&deleted.preset.name, self.list().presets);
        let (mut name, mut number) = (old_name.clone(), 1);
        while others.iter().any(|other| other.preset.is_named(&name)) {
            number += 1;
            name = format!("{old_name} {number}");
        }
        self.take(deleted, &name)
    }

    fn bin(&self) -> Self {
        Self::new(self.folder.join(FOLDER_NAME))
    }

    /// Moves a preset into this folder. The new file comes first, so a crash loses nothing.
    fn take(&self, preset: &UserPreset, name: &str) -> Result<UserPreset, LibraryError> {
        let text = file::with_name(&file::read_text(&preset.path)?, name);
        let moved = UserPreset::read(self.create(name, &text)?)?;
        self.delete(preset)?;
        Ok(moved)
    }
}
