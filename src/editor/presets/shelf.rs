//! The browser's categories.

use super::catalogue::{Catalogue, Entry};

/// Which presets are listed.
#[derive(Clone, Default, PartialEq)]
pub enum Shelf {
    #[default]
    All,
    Favourites,
    /// The one place for the user's own, whatever categories they name.
    Own,
    Factory(String),
    Deleted,
}

impl Shelf {
    /// Every shelf, in the order that they are offered.
    pub fn all(catalogue: &Catalogue) -> Vec<Self> {
        let mut shelves = vec![Self::All, Self::Favourites, Self::Own];
        if catalogue.entries.iter().any(|entry| entry.is_deleted) {
            shelves.push(Self::Deleted);
        }
        for shelf in catalogue.entries.iter().map(Self::home_of) {
            if !shelves.contains(&shelf) {
                shelves.push(shelf);
            }
        }
        shelves
    }

    fn home_of(entry: &Entry) -> Self {
        match entry.user {
            _ if entry.is_deleted => Self::Deleted,
            Some(_) => Self::Own,
            None => Self::Factory(entry.preset.category.clone()),
        }
    }

    pub fn name(&self) -> &str {
        match self {
            Self::All => "All",
            Self::Favourites => "Favourites",
            Self::Own => "Your Presets",
            Self::Factory(name) => name,
            Self::Deleted => "Deleted",
        }
    }

    pub fn holds(&self, entry: &Entry) -> bool {
        match self {
            Self::All => !entry.is_deleted,
            Self::Favourites => entry.is_favourite,
            _ => *self == Self::home_of(entry),
        }
    }

    /// The heading that a preset is listed under on this shelf.
    pub fn section(&self, entry: &Entry) -> String {
        match self {
            Self::Own => entry.preset.category.clone(),
            _ => Self::home_of(entry).name().into(),
        }
    }

    /// What stands in for an empty list.
    pub fn when_empty(&self) -> &'static str {
        match self {
            Self::Favourites => "Click the star beside a preset to list it here.",
            Self::Deleted => "There are no deleted presets.",
            _ => "The presets that you save will be listed here.",
        }
    }
}
