//! The factory's presets and the user's, as one list.

use allverb_params::Values;
use allverb_presets::{Library, LibraryError, Origin, Preset, UserPreset, factory};
use allverb_vstpreset::Folder;
use nice_plug::nice_warn;

use crate::editor::scene::Scene;
use crate::editor::state::{Desk, PresetName};

/// One preset of the list.
pub struct Entry {
    pub id: PresetName,
    pub preset: Preset,
    /// Present if it is the user's own.
    pub user: Option<UserPreset>,
    pub is_favourite: bool,
    pub is_deleted: bool,
}

/// The presets as they were at the last [`Catalogue::refresh`].
pub struct Catalogue {
    pub library: Option<Library>,
    /// The factory's, the user's, and last the deleted ones.
    pub entries: Vec<Entry>,
    /// A message for each file that could not be read.
    pub errors: Vec<String>,
}

impl Catalogue {
    pub fn new(library: Option<Library>) -> Self {
        let mut catalogue = Self {
            library,
            entries: Vec::new(),
            errors: Vec::new(),
        };
        catalogue.refresh();
        catalogue
    }

    /// Reads the user's folder again, since other instances and the user change it too.
    pub fn refresh(&mut self) {
        let library = self.library.as_ref();
        let listing = library.map(Library::list).unwrap_or_default();
        let deleted = library.map(Library::deleted).unwrap_or_default();
        let favourites = library.map(Library::favourites).unwrap_or_default();
        let built_in = factory().iter().map(|preset| Entry {
            id: PresetName {
                name: preset.name.clone(),
                file: None,
            },
            preset: preset.clone(),
            user: None,
            is_favourite: favourites.contains(Origin::Factory, &preset.name),
            is_deleted: false,
        });
        let entry = |user: UserPreset, is_deleted: bool| Entry {
            id: self.id_of(&user),
            preset: user.preset.clone(),
            is_favourite: !is_deleted && favourites.contains(Origin::User, &user.preset.name),
            user: Some(user),
            is_deleted,
        };
        let own = listing.presets.into_iter().map(|user| entry(user, false));
        let deleted = deleted.into_iter().map(|user| entry(user, true));
        self.entries = built_in.chain(own).chain(deleted).collect();
        self.errors = listing.errors.iter().map(ToString::to_string).collect();
    }

    pub fn toggle_favourite(&mut self, id: &PresetName) {
        let entry = self.entries.iter().find(|entry| entry.id == *id);
        let wanted = entry.is_some_and(|entry| !entry.is_favourite);
        let origin = id.file.as_ref().map_or(Origin::Factory, |_| Origin::User);
        self.change(|library| library.set_favourite(origin, &id.name, wanted));
    }

    /// The preset stays the loaded one, so that the way back is one click.
    pub fn delete_or_restore(&mut self, scene: &mut Scene, user: &UserPreset, is_deleted: bool) {
        let moved = self.change(|library| match is_deleted {
            true => library.restore(user),
            false => library.discard(user),
        });
        if let Some(moved) = moved {
            self.adopt(scene, &moved);
        }
    }

    /// Makes a preset whose file has just been written the loaded one.
    pub fn adopt(&mut self, scene: &mut Scene, user: &UserPreset) {
        scene.state.desk.preset = Some(self.id_of(user));
        self.refresh();
        // VST3 hosts list copies of the presets, but only of those in the usual folder.
        let is_moved = std::env::var_os(Library::FOLDER_VARIABLE).is_some();
        if let Some((library, copies)) = Library::user().zip(Folder::user())
            && self.library.as_ref() == Some(&library)
            && !is_moved
            && let Err(error) = copies.mirror_library(&library)
        {
            nice_warn!("Allverb cannot copy its presets for hosts: {error}");
        }
    }

    /// Takes the name of a preset that the host has loaded, which it does without telling.
    pub fn recognise(&self, scene: &mut Scene) {
        let mut kept = self.entries.iter().filter(|entry| !entry.is_deleted);
        if self.is_edited(scene)
            && let Some(entry) = kept.find(|entry| entry.preset.matches(scene.edits.values()))
        {
            scene.state.desk.preset = Some(entry.id.clone());
            scene.show_what_sounds();
        }
    }

    /// Changes the library and reads it again. A failure is listed with the errors.
    fn change<T>(&mut self, change: impl FnOnce(&Library) -> Result<T, LibraryError>) -> Option<T> {
        let outcome = change(self.library.as_ref()?);
        self.refresh();
        let report = |error: &_| self.errors.push(format!("That did not work: {error}."));
        outcome.inspect_err(report).ok()
    }

    /// The project stores no folder, so that it finds the preset on another computer too.
    fn id_of(&self, user: &UserPreset) -> PresetName {
        let library = self.library.as_ref();
        let inside = library.and_then(|library| user.path.strip_prefix(library.folder()).ok());
        PresetName {
            name: user.preset.name.clone(),
            file: Some(inside.unwrap_or(&user.path).to_string_lossy().into()),
        }
    }

    fn current_index(&self, scene: &Scene) -> Option<usize> {
        let id = scene.state.desk.preset.as_ref()?;
        self.entries.iter().position(|entry| entry.id == *id)
    }

    /// The preset that the present settings started from, if it still exists.
    pub fn current(&self, scene: &Scene) -> Option<&Entry> {
        Some(&self.entries[self.current_index(scene)?])
    }

    /// The preset after or before the present one, going round at the ends.
    pub fn neighbour(&self, scene: &Scene, forwards: bool) -> Option<&Entry> {
        let kept = self.entries.partition_point(|entry| !entry.is_deleted);
        let index = self.current_index(scene).filter(|&index| index < kept);
        let entries = &self.entries[..kept];
        match forwards {
            true => index
                .and_then(|index| entries.get(index + 1))
                .or(entries.first()),
            false => index
                .and_then(|index| entries[..index].last())
                .or(entries.last()),
        }
    }

    /// Whether the settings differ from the preset whose name shows.
    pub fn is_edited(&self, scene: &Scene) -> bool {
        let original = match (self.current(scene), &scene.state.desk.preset) {
            (Some(entry), _) => *entry.preset.values(),
            (None, None) => Values::default(),
            (None, Some(_)) => return true,
        };
        let original = scene.with_lock(original);
        Preset::params().any(|param| original.get(param) != scene.value(param))
    }
}

impl Entry {
    /// Sets the parameters to the preset's, as one step to undo.
    pub fn load(&self, scene: &mut Scene) {
        load(scene, Some(self.id.clone()), *self.preset.values());
    }

    /// The description, without the decay that a factory preset's ends on.
    pub fn gist(&self) -> &str {
        let whole = &self.preset.description;
        match whole.rfind(". ") {
            Some(end) if self.user.is_none() && whole.ends_with(" s decay.") => &whole[..=end],
            _ => whole,
        }
    }

    /// Whether each word of a search is in the name, the category or the description.
    pub fn matches(&self, search: &str) -> bool {
        let Preset {
            name,
            category,
            description,
            ..
        } = &self.preset;
        let text = format!("{name} {category} {description}").to_lowercase();
        search
            .to_lowercase()
            .split_whitespace()
            .all(|word| text.contains(word))
    }
}

/// Sets the parameters as a new instance has them, as one step to undo.
pub fn load_defaults(scene: &mut Scene) {
    load(scene, None, Values::default());
}

fn load(scene: &mut Scene, preset: Option<PresetName>, values: Values) {
    let desk = Desk {
        preset,
        parked_types: Default::default(),
        parked_shift_ms: 0.0,
        ..scene.state.desk.clone()
    };
    scene.replace(values, desk);
    scene.show_what_sounds();
}
