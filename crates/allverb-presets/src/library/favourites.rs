//! The presets that the user has starred: a line each, in one file beside the presets.

use std::collections::BTreeSet;
use std::fs;
use std::io::ErrorKind;

use super::{Library, LibraryError, replace};
use crate::preset::composed;

const FILE_NAME: &str = "favourites.txt";

/// Whose a preset is. One of the user's may have the name of one of the factory's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// It comes with Allverb.
    Factory,
    /// It is in the [`Library`].
    User,
}

/// The presets that the user has starred.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Favourites(BTreeSet<String>);

impl Favourites {
    /// Whether the preset of this name is among them.
    pub fn contains(&self, origin: Origin, name: &str) -> bool {
        self.0.contains(&line(origin, name))
    }
}

fn line(origin: Origin, name: &str) -> String {
    let owner = match origin {
        Origin::Factory => "factory",
        Origin::User => "user",
    };
    format!("{owner}: {}", composed(name).replace(['\n', '\r'], " "))
}

impl Library {
    /// The starred presets, and none if their file cannot be read.
    pub fn favourites(&self) -> Favourites {
        self.read_favourites().unwrap_or_default()
    }

    /// Stars a preset, or takes its star away.
    pub fn set_favourite(&self, origin: Origin, name: &str, on: bool) -> Result<(), LibraryError> {
        let Favourites(mut lines) = self.read_favourites()?;
        match on {
            true => lines.insert(line(origin, name)),
            false => lines.remove(&line(origin, name)),
        };
        let text: String = lines.into_iter().map(|line| line + "\n").collect();
        replace(&self.folder.join(FILE_NAME), &text).map(drop)
    }

    fn read_favourites(&self) -> Result<Favourites, LibraryError> {
        let path = self.folder.join(FILE_NAME);
        match fs::read_to_string(&path) {
            Ok(text) => Ok(Favourites(text.lines().map(String::from).collect())),
            Err(error) if error.kind() == ErrorKind::NotFound => Ok(Favourites::default()),
            Err(error) => Err(LibraryError::Io(path, error)),
        }
    }
}
