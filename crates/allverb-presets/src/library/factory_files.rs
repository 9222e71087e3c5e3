//! The factory presets as files, for hosts that browse them.

use std::fs;
use std::path::PathBuf;

use super::file_name::file_names;
use super::replace;
use crate::factory;

/// Brings the files up to date, and gives their folder unless that cannot be written.
pub fn factory_folder() -> Option<PathBuf> {
    let folders = directories::BaseDirs::new()?;
    let folder = folders.data_local_dir().join("Allverb").join("Factory");
    for preset in factory() {
        let (path, text) = (
            folder.join(file_names(&preset.name).next()?),
            preset.to_toml(),
        );
        if !fs::read(&path).is_ok_and(|old| old == text.as_bytes()) {
            replace(&path, &text).ok()?;
        }
    }
    Some(folder)
}
