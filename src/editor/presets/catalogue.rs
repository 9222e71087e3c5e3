//! The factory's presets and the user's, as one list.

use allverb_params::{Param, Values};
use allverb_presets::{Library, Preset, UserPreset, factory};

use crate::editor::scene::Scene;
use crate::editor::state::{Desk, PresetName};

/// One preset of the list.
pub struct Entry {
    pub id: PresetName,
    pub preset: Preset,
    /// Present if it is the user's own.
    pub user: Option<UserPreset>,
}

/// The presets as they were at the last [`Catalogue::refresh`].
pub struct Catalogue {
    pub library: Option<Library>,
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
        let listing = self.library.as_ref().map(Library::list).unwrap_or_default();
        let built_in = factory().iter().map(|preset| Entry {
            id: PresetName {
                name: preset.name.clone(),
                file: None,
            },
            preset: preset.clone(),
            user: None,
        });
        let own = listing.presets.into_iter().map(|user| Entry {
            id: self.id_of(&user),
            preset: user.preset.clone(),
            user: Some(user),
        });
        self.entries = built_in.chain(own).collect();
        self.errors = listing.errors.iter().map(ToString::to_string).collect();
    }

    /// The project stores no folder, so that it finds the preset on another computer too.
    pub fn id_of(&self, user: &UserPreset) -> PresetName {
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
        let (entries, index) = (&self.entries, self.current_index(scene));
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
        let original = with_lock(scene, original);
        Preset::params().any(|param| original.get(param) != scene.value(param))
    }
}

impl Entry {
    /// Sets the parameters to the preset's, as one step to undo.
    pub fn load(&self, scene: &mut Scene) {
        load(scene, Some(self.id.clone()), *self.preset.values());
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
        ..scene.state.desk.clone()
    };
    let values = with_lock(scene, values);
    scene.edits.replace(&values, &mut scene.state.desk, desk);
}

fn with_lock(scene: &Scene, mut values: Values) -> Values {
    if scene.state.mix_locked {
        values.set(Param::MIX, scene.value(Param::MIX));
    }
    values
}
