//! The preset browser: search, categories and the list.

use egui::{Align2, EventFilter, Id, Key, Popup, Rect, Sense, Stroke, Ui};

use super::catalogue::{Catalogue, Entry, load_defaults};
use super::dialog::Dialog;
use super::list::{self, Click};
use super::shelf::Shelf;
use crate::editor::keys::spare_transport_keys;
use crate::editor::layout::{Cut, row, scrolling};
use crate::editor::scene::Scene;
use crate::editor::state::PresetName;
use crate::editor::theme::{self, CONTROL_HEIGHT, Icon, color, face};
use crate::editor::widgets::{self, Button, Field};

const SEARCH: &str = "Search presets";

/// An open browser.
#[derive(Default)]
pub struct Browser {
    search: String,
    shelf: Shelf,
    /// The search field has been given the focus.
    settled: bool,
    /// The preset that the list last scrolled to.
    in_view: Option<PresetName>,
}

impl Browser {
    /// A click or an arrow key loads a preset and leaves the browser open, so that presets can be
    /// auditioned. Says whether it is to close.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        scene: &mut Scene,
        rect: Rect,
        catalogue: &mut Catalogue,
        dialog: &mut Option<Dialog>,
    ) -> bool {
        theme::panel(ui.painter(), rect, color::PANEL);
        let mut rest = rect.shrink(theme::PADDING);
        let mut top = rest.cut_top(30.0, 12.0);
        let footer = rest.cut_bottom(CONTROL_HEIGHT + 4.0, 12.0);
        let close = top.cut_right(30.0, 8.0);
        let defaults = top.cut_right(80.0, 8.0);
        let shelves = rest.cut_left(118.0, 17.0);
        let edge = Stroke::new(1.0, color::EDGE);
        ui.painter()
            .vline(shelves.right() + 8.0, shelves.y_range(), edge);

        let entered = self.search_field(ui, top);
        if Button::new("Default", "Sets every control to its default.").show(ui, defaults) {
            load_defaults(scene);
        }
        scrolling(ui, "shelves", shelves, |ui| self.shelves(ui, catalogue));
        let entries = catalogue.entries.iter();
        let listed: Vec<_> = entries
            .filter(|entry| self.shelf.holds(entry) && entry.matches(&self.search))
            .collect();
        let mut done = dialog.is_none() && self.keys(ui, scene, &listed, entered);
        let mut starred = None;
        scrolling(ui, "presets", rest, |ui| {
            list::errors(ui, catalogue);
            match self.list(ui, scene, &listed) {
                Some((entry, Click::Star)) => starred = Some(entry.id.clone()),
                Some((entry, click)) => {
                    entry.load(scene);
                    done |= click == Click::Twice;
                }
                None => {}
            }
        });
        if let Some(id) = starred {
            catalogue.toggle_favourite(&id);
        }
        actions(ui, scene, footer, catalogue, dialog);
        self.settled |= Field::focus_holds(ui);
        Button::icon(Icon::Clear, "Close", "Closes the browser.").show(ui, close) || done
    }

    /// Says whether Enter was pressed in it.
    fn search_field(&mut self, ui: &mut Ui, rect: Rect) -> bool {
        let mut field = Field::new(SEARCH);
        (field.hint, field.icon) = ("Search", Some(Icon::Search));
        field.accent = color::IDLE;
        if !self.settled {
            field.focus(ui);
        }
        let response = field.show(ui, rect, &mut self.search);
        spare_transport_keys(ui, field.id(), self.search.is_empty());
        if response.changed() {
            self.shelf = Shelf::All;
        }
        response.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter))
    }

    /// Steps through the list, which has the keyboard whenever nothing else does. Says whether a
    /// key closes the browser.
    fn keys(&self, ui: &Ui, scene: &mut Scene, listed: &[&Entry], entered: bool) -> bool {
        let id = Id::unique("preset list");
        ui.interact(Rect::ZERO, id, Sense::focusable_noninteractive());
        spare_transport_keys(ui, id, true);
        let focused = ui.memory(|memory| memory.focused());
        let searching = focused == Some(Field::new(SEARCH).id());
        let presses = |key| ui.input(|input| input.num_presses(key)) as isize;
        let mut steps = presses(Key::ArrowDown) - presses(Key::ArrowUp);
        if !searching || self.search.is_empty() {
            steps += presses(Key::ArrowRight) - presses(Key::ArrowLeft);
        }
        if Popup::is_any_open(ui) || (focused.is_some_and(|it| it != id) && !searching) {
            return false;
        }

        let preset = scene.state.desk.preset.as_ref();
        let current = listed.iter().position(|entry| Some(&entry.id) == preset);
        if steps != 0 && !listed.is_empty() {
            let from = current.map_or(-isize::from(steps > 0), |index| index as isize);
            listed[(from + steps).rem_euclid(listed.len() as isize) as usize].load(scene);
        }
        ui.memory_mut(|memory| {
            // After a step the space bar is for the song, even if there is a search.
            if focused.is_none() || (steps != 0 && !self.search.is_empty()) {
                memory.request_focus(id);
            }
            let arrows_stay = EventFilter {
                horizontal_arrows: true,
                vertical_arrows: true,
                ..EventFilter::default()
            };
            memory.set_focus_lock_filter(id, arrows_stay);
            memory.move_focus(egui::FocusDirection::None);
        });
        if entered && !self.search.trim().is_empty() {
            let named = listed.iter().find(|it| it.preset.is_named(&self.search));
            if let Some(entry) = named.or(listed.first()) {
                entry.load(scene);
            }
        }
        (entered && !listed.is_empty())
            || (focused == Some(id) && presses(Key::Enter) > 0)
            || presses(Key::Escape) > 0
    }

    fn shelves(&mut self, ui: &mut Ui, catalogue: &Catalogue) {
        for (index, shelf) in Shelf::all(catalogue).into_iter().enumerate() {
            let rect = row(ui, CONTROL_HEIGHT - 1.0);
            if widgets::entry(ui, rect, index, shelf.name(), shelf == self.shelf).clicked() {
                self.shelf = shelf;
                self.search.clear();
            }
        }
    }

    /// Returns the preset that was clicked.
    fn list<'a>(
        &mut self,
        ui: &mut Ui,
        scene: &Scene,
        listed: &[&'a Entry],
    ) -> Option<(&'a Entry, Click)> {
        if listed.is_empty() {
            let text = match self.search.trim() {
                "" => self.shelf.when_empty(),
                _ => "No preset matches the search.",
            };
            let (at, align) = (row(ui, 120.0).center(), Align2::CENTER_CENTER);
            face::BODY.at(ui.painter(), at, align, text, color::TEXT_FAINT);
        }
        let (mut clicked, mut section) = (None, String::new());
        for (index, &entry) in listed.iter().enumerate() {
            let title = self.shelf.section(entry);
            if title != section {
                list::section_heading(ui, &title, index == 0);
                section = title;
            }
            let (rect, click) = list::preset(ui, scene, entry, index);
            clicked = click.map(|click| (entry, click)).or(clicked);
            let current = scene.state.desk.preset.as_ref() == Some(&entry.id);
            if current && self.in_view.as_ref() != Some(&entry.id) {
                self.in_view = Some(entry.id.clone());
                let align = (!self.settled).then_some(egui::Align::Center);
                ui.scroll_to_rect(rect.expand(CONTROL_HEIGHT), align);
            }
        }
        clicked
    }
}

/// What can be done with the present preset.
fn actions(
    ui: &mut Ui,
    scene: &mut Scene,
    mut rect: Rect,
    catalogue: &mut Catalogue,
    dialog: &mut Option<Dialog>,
) {
    let current = catalogue.current(scene);
    let is_deleted = current.is_some_and(|entry| entry.is_deleted);
    let own = current.and_then(|entry| entry.user.clone());
    let [save, delete, rename] = [(); 3].map(|()| rect.cut_right(80.0, 6.0));
    let hint = match is_deleted {
        true => "This preset is deleted. Restore brings it back.",
        false => "The arrow keys step through the list while the song plays.",
    };
    let (room, ink) = (rect.shrink(6.0), color::TEXT_FAINT);
    face::LABEL.within(ui.painter(), room, Align2::LEFT_CENTER, hint, ink);

    let help = "Renames the loaded preset, if it is one of your own.";
    let button = Button::new("Rename…", help).enabled(own.is_some() && !is_deleted);
    if button.show(ui, rename) {
        *dialog = own.as_ref().map(Dialog::rename);
    }
    let button = match is_deleted {
        true => Button::new("Restore", "Moves the loaded preset back to Your Presets."),
        false => Button::new(
            "Delete",
            "Moves the loaded preset to Deleted, if it is your own.",
        ),
    };
    let moves = button.enabled(own.is_some()).show(ui, delete);
    let help = "Saves the present settings as a preset of your own.";
    if Button::new("Save…", help).show(ui, save) {
        *dialog = Some(Dialog::save(current));
    }
    if let Some(own) = own.filter(|_| moves) {
        catalogue.delete_or_restore(scene, &own, is_deleted);
    }
}
