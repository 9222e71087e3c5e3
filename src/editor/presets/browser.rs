//! The preset browser: search, categories and the list.

use egui::{Align2, Key, Rect, ScrollArea, Stroke, Ui, UiBuilder, vec2};

use super::catalogue::{Catalogue, Entry, load_defaults};
use super::dialog::Dialog;
use super::row;
use crate::editor::layout::Cut;
use crate::editor::scene::Scene;
use crate::editor::state::PresetName;
use crate::editor::theme::{self, CONTROL_HEIGHT, Icon, color, face};
use crate::editor::widgets::{self, Button, Field};

/// Which presets are listed.
#[derive(Clone, Default, PartialEq)]
enum Shelf {
    #[default]
    All,
    Own,
    Category(String),
}

impl Shelf {
    fn name(&self) -> &str {
        match self {
            Self::All => "All",
            Self::Own => "Your Presets",
            Self::Category(name) => name,
        }
    }

    fn holds(&self, entry: &Entry) -> bool {
        match self {
            Self::All => true,
            Self::Own => entry.user.is_some(),
            Self::Category(name) => entry.preset.category == *name,
        }
    }
}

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
    /// A click loads a preset and leaves the browser open, so that presets can be auditioned.
    /// Says whether it is to close.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        scene: &mut Scene,
        rect: Rect,
        catalogue: &Catalogue,
        dialog: &mut Option<Dialog>,
    ) -> bool {
        theme::panel(ui.painter(), rect, color::PANEL);
        let mut rest = rect.shrink(theme::PADDING);
        let mut top = rest.cut_top(30.0, 12.0);
        let footer = rest.cut_bottom(CONTROL_HEIGHT + 4.0, 12.0);
        let close = top.cut_right(30.0, 8.0);
        let defaults = top.cut_right(80.0, 8.0);
        let shelves = rest.cut_left(126.0, 17.0);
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
        let mut done = false;
        scrolling(ui, "presets", rest, |ui| {
            errors(ui, catalogue);
            done = self.list(ui, scene, &listed);
        });
        if entered
            && !self.search.trim().is_empty()
            && let Some(first) = listed.first()
        {
            first.load(scene);
            done = true;
        }
        done |= dialog.is_none() && ui.input(|input| input.key_pressed(Key::Escape));
        actions(ui, scene, footer, catalogue, dialog);
        self.settled |= Field::focus_holds(ui);
        Button::icon(Icon::Clear, "Close", "Closes the browser.").show(ui, close) || done
    }

    /// Says whether Enter was pressed in it.
    fn search_field(&mut self, ui: &mut Ui, rect: Rect) -> bool {
        let mut field = Field::new("Search presets");
        (field.hint, field.icon) = ("Search", Some(Icon::Search));
        field.accent = color::IDLE;
        if !self.settled {
            field.focus(ui);
        }
        let response = field.show(ui, rect, &mut self.search);
        if response.changed() {
            self.shelf = Shelf::All;
        }
        response.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter))
    }

    fn shelves(&mut self, ui: &mut Ui, catalogue: &Catalogue) {
        let mut shelves = vec![Shelf::All, Shelf::Own];
        for entry in &catalogue.entries {
            let shelf = Shelf::Category(entry.preset.category.clone());
            if !shelves.contains(&shelf) {
                shelves.push(shelf);
            }
        }
        for (index, shelf) in shelves.into_iter().enumerate() {
            let rect = row(ui, CONTROL_HEIGHT + 1.0);
            if widgets::entry(ui, rect, index, [shelf.name(), ""], shelf == self.shelf).clicked() {
                self.shelf = shelf;
                self.search.clear();
            }
        }
    }

    /// Says whether a preset was double-clicked.
    fn list(&mut self, ui: &mut Ui, scene: &mut Scene, listed: &[&Entry]) -> bool {
        if listed.is_empty() {
            let text = match self.search.trim() {
                "" => "The presets that you save will be listed here.",
                _ => "No preset matches the search.",
            };
            let at = row(ui, 120.0).center();
            face::BODY.at(
                ui.painter(),
                at,
                Align2::CENTER_CENTER,
                text,
                color::TEXT_FAINT,
            );
        }
        let mut done = false;
        let mut section = None;
        for (index, entry) in listed.iter().enumerate() {
            let title = match (&self.shelf, &entry.user) {
                (Shelf::Own, _) | (_, None) => &entry.preset.category,
                _ => Shelf::Own.name(),
            };
            if section.replace(title) != Some(title) {
                section_heading(ui, title, index == 0);
            }
            let rect = row(ui, CONTROL_HEIGHT + 1.0);
            let current = scene.state.desk.preset.as_ref() == Some(&entry.id);
            if current && self.in_view.as_ref() != Some(&entry.id) {
                self.in_view = Some(entry.id.clone());
                ui.scroll_to_rect(rect, (!self.settled).then_some(egui::Align::Center));
            }
            // The footer has room for the rest.
            let gist = entry.preset.description.split_inclusive(". ").next();
            let texts = [&entry.preset.name, gist.unwrap_or_default().trim_end()];
            let response = widgets::entry(ui, rect, index, texts, current);
            if response.clicked() {
                entry.load(scene);
            }
            done |= response.double_clicked();
        }
        done
    }
}

fn section_heading(ui: &mut Ui, title: &str, is_first: bool) {
    ui.add_space(if is_first { 0.0 } else { 8.0 });
    let room = row(ui, CONTROL_HEIGHT).shrink2(vec2(28.0, 0.0));
    let (title, ink) = (title.to_uppercase(), color::REVERB);
    face::HEADING.within(ui.painter(), room, Align2::LEFT_CENTER, &title, ink);
}

fn scrolling(ui: &mut Ui, name: &str, rect: Rect, contents: impl FnOnce(&mut Ui)) {
    let mut inside = ui.new_child(UiBuilder::new().id_salt(name).max_rect(rect));
    ScrollArea::vertical()
        .auto_shrink(false)
        .animated(false)
        .show(&mut inside, contents);
}

fn errors(ui: &mut Ui, catalogue: &Catalogue) {
    for error in &catalogue.errors {
        let margin = egui::Margin {
            left: 28,
            right: 8,
            top: 5,
            bottom: 5,
        };
        let message = |ui: &mut Ui| ui.label(face::LABEL.paragraph(error, color::ALERT));
        let text = egui::Frame::new()
            .inner_margin(margin)
            .show(ui, message)
            .inner
            .rect;
        Icon::Warning.draw(ui.painter(), text.min + vec2(-14.0, 8.0), color::ALERT);
    }
}

/// The present preset's description, and what can be done with it.
fn actions(
    ui: &mut Ui,
    scene: &Scene,
    mut rect: Rect,
    catalogue: &Catalogue,
    dialog: &mut Option<Dialog>,
) {
    let current = catalogue.current(scene);
    let own = current.and_then(|entry| entry.user.as_ref());
    let [save, delete, rename] = [(); 3].map(|()| rect.cut_right(80.0, 6.0));
    let about = current.map_or("", |entry| &entry.preset.description);
    let mut text = face::LABEL.paragraph(about, color::TEXT_SOFT);
    (text.wrap.max_width, text.wrap.max_rows) = (rect.width() - 12.0, 2);
    let galley = ui.painter().layout_job(text);
    let at = Align2::LEFT_CENTER
        .align_size_within_rect(galley.size(), rect)
        .min;
    ui.painter()
        .galley(at + vec2(6.0, 0.0), galley, color::TEXT_SOFT);

    let help = "Renames the loaded preset, if it is one of your own.";
    let button = Button::new("Rename…", help).enabled(own.is_some());
    if button.show(ui, rename) {
        *dialog = own.map(Dialog::rename);
    }
    let help = "Deletes the loaded preset, if it is one of your own.";
    let button = Button::new("Delete…", help).enabled(own.is_some());
    if button.show(ui, delete) {
        *dialog = own.map(Dialog::delete);
    }
    let help = "Saves the present settings as a preset of your own.";
    if Button::new("Save…", help).show(ui, save) {
        *dialog = Some(Dialog::save(current));
    }
}
