//! Saving and renaming. Whatever would lose a preset asks first.

use allverb_presets::{LibraryError, Overwrite, Preset, UserPreset};
use egui::{Align2, Key, Ui};

use super::catalogue::{Catalogue, Entry};
use crate::editor::layout::{Cut, row};
use crate::editor::scene::Scene;
use crate::editor::theme::{color, face};
use crate::editor::widgets::{Button, Field};

enum Action {
    Save,
    /// A save whose name is taken.
    Replace,
    Rename(Box<UserPreset>),
}

/// An open dialog.
pub struct Dialog {
    action: Action,
    name: String,
    category: String,
    description: String,
    error: Option<String>,
    /// It has been laid out once, so the focus has been set.
    settled: bool,
}

impl Dialog {
    fn new(action: Action, from: Option<&Preset>) -> Self {
        Self {
            action,
            name: from.map(|preset| preset.name.clone()).unwrap_or_default(),
            category: from
                .map(|preset| preset.category.clone())
                .unwrap_or_default(),
            description: from
                .map(|preset| preset.description.clone())
                .unwrap_or_default(),
            error: None,
            settled: false,
        }
    }

    /// Starts from the loaded preset's texts if it is the user's own.
    pub fn save(current: Option<&Entry>) -> Self {
        let own = current.and_then(|entry| entry.user.as_ref());
        Self::new(Action::Save, own.map(|user| &user.preset))
    }

    pub fn rename(user: &UserPreset) -> Self {
        Self::new(Action::Rename(user.clone().into()), Some(&user.preset))
    }

    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene, catalogue: &mut Catalogue) {
        ui.set_width(360.0);
        let name = self.name.trim();
        let (verb, warning) = match self.action {
            Action::Save => ("Save", None),
            Action::Rename(_) => ("Rename", None),
            Action::Replace => (
                "Replace",
                Some(format!(
                    "You already have a preset named “{name}”. Its settings will be lost."
                )),
            ),
        };
        let title = format!("{verb} preset");
        let heading = row(ui, 30.0);
        face::TITLE.within(ui.painter(), heading, Align2::LEFT_TOP, &title, color::TEXT);
        let mut confirmed = false;
        match &warning {
            Some(warning) => drop(ui.label(face::BODY.paragraph(warning, color::TEXT_SOFT))),
            None => confirmed = self.fields(ui),
        }
        if let Some(error) = &self.error {
            ui.label(face::LABEL.paragraph(error, color::ALERT));
        }

        ui.add_space(12.0);
        let mut buttons = row(ui, 30.0);
        let [confirm, cancel] = [(); 2].map(|()| buttons.cut_right(88.0, 8.0));
        if Button::new("Cancel", "Changes nothing.").show(ui, cancel) {
            match self.action {
                Action::Replace => (self.action, self.settled) = (Action::Save, false),
                _ => ui.close(),
            }
            return;
        }
        let accent = if warning.is_some() {
            color::ALERT
        } else {
            color::REVERB
        };
        confirmed |= Button::new(verb, "Goes ahead.")
            .filled(accent)
            .show(ui, confirm);
        self.settled |= Field::focus_holds(ui);
        if confirmed {
            self.confirm(ui, scene, catalogue);
        }
    }

    /// Says whether Enter was pressed in one of them.
    fn fields(&mut self, ui: &mut Ui) -> bool {
        let fields = [
            ("Name", "", &mut self.name),
            ("Category", Preset::DEFAULT_CATEGORY, &mut self.category),
            ("Description", "Optional", &mut self.description),
        ];
        let count = if matches!(self.action, Action::Save) {
            3
        } else {
            1
        };
        let mut entered = false;
        for (name, hint, text) in fields.into_iter().take(count) {
            let mut rect = row(ui, 30.0);
            let label = rect.cut_left(80.0, 0.0);
            face::LABEL.within(
                ui.painter(),
                label,
                Align2::LEFT_CENTER,
                name,
                color::TEXT_SOFT,
            );
            let field = Field {
                hint,
                ..Field::new(name)
            };
            if !self.settled && name == "Name" {
                field.focus(ui);
            }
            let left = field.show(ui, rect, text).lost_focus();
            entered |= left && ui.input(|input| input.key_pressed(Key::Enter));
            ui.add_space(8.0);
        }
        entered
    }

    fn confirm(&mut self, ui: &Ui, scene: &mut Scene, catalogue: &mut Catalogue) {
        ui.request_repaint();
        let Some(library) = &catalogue.library else {
            self.error = Some("There is no home folder to keep presets in.".into());
            return;
        };
        let mut preset = Preset::new(&self.name, scene.edits.values());
        preset.description = self.description.trim().into();
        if !self.category.trim().is_empty() {
            preset.category = self.category.trim().into();
        }
        let outcome = match &self.action {
            Action::Save => library.save(&preset, Overwrite::No),
            Action::Replace => library.save(&preset, Overwrite::Yes),
            Action::Rename(old) => library.rename(old, &self.name),
        };
        self.error = None;
        match (outcome, &self.action) {
            (Ok(saved), _) => {
                catalogue.adopt(scene, &saved);
                ui.close();
            }
            (Err(LibraryError::NameTaken(_)), Action::Save) => self.action = Action::Replace,
            (Err(error), _) => {
                self.error = Some(format!("That did not work: {error}."));
                self.settled = false;
            }
        }
    }
}
