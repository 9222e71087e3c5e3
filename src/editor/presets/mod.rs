//! Presets: their part of the top bar, the browser, and the dialogs that change the library.

mod browser;
mod catalogue;
mod dialog;
mod list;
mod shelf;

use allverb_presets::Library;
use egui::accesskit::Role;
use egui::{Align2, CursorIcon, Id, Rect, Sense, Ui, WidgetInfo, vec2};

use super::layout::Cut;
use super::scene::Scene;
use super::theme::{self, Icon, color, face};
use super::widgets::{self, Button};
use browser::Browser;
use catalogue::Catalogue;
use dialog::Dialog;

/// The list of presets, and the browser and the dialog while they are open.
pub struct Presets {
    catalogue: Catalogue,
    browser: Option<Browser>,
    dialog: Option<Dialog>,
}

impl Presets {
    pub fn new(library: Option<Library>) -> Self {
        Self {
            catalogue: Catalogue::new(library),
            browser: None,
            dialog: None,
        }
    }

    /// Previous, the name, next and save.
    pub fn show_bar(&mut self, ui: &Ui, scene: &mut Scene, mut rect: Rect) {
        self.catalogue.recognise(scene);
        let save = rect.cut_right(28.0, 4.0).middle(28.0);
        theme::panel(ui.painter(), rect, color::WELL);
        let mut rect = rect.shrink(3.0);
        let (previous, next) = (rect.cut_left(26.0, 0.0), rect.cut_right(26.0, 0.0));

        let button = Button::icon(
            Icon::Left,
            "Previous preset",
            "Loads the preset before this one.",
        );
        let back = button.show(ui, previous);
        self.show_name(ui, scene, rect);
        let button = Button::icon(
            Icon::Right,
            "Next preset",
            "Loads the preset after this one.",
        );
        let forwards = button.show(ui, next);
        if (back || forwards)
            && let Some(entry) = self.catalogue.neighbour(scene, forwards)
        {
            entry.load(scene);
        }

        let help = "Saves the present settings as a preset of your own.";
        if Button::icon(Icon::Save, "Save preset", help).show(ui, save) {
            self.dialog = Some(Dialog::save(self.catalogue.current(scene)));
        }
    }

    fn show_name(&mut self, ui: &Ui, scene: &Scene, rect: Rect) {
        let name = scene
            .state
            .desk
            .preset
            .as_ref()
            .map_or("Default", |preset| &preset.name);
        let mark = if self.catalogue.is_edited(scene) {
            "*"
        } else {
            ""
        };
        let response = ui.interact(rect, Id::unique("preset"), Sense::click());
        response.widget_info(|| WidgetInfo {
            current_text_value: Some(format!("{name}{mark}")),
            ..WidgetInfo::labeled(Role::ComboBox, true, "Preset")
        });
        let help = "Opens the preset browser; a star means that you have changed the preset.";
        widgets::tooltip(&response, "Preset", help, None);

        let painter = ui.painter();
        if response.hovered() || self.is_browsing() {
            painter.rect_filled(rect, theme::RADIUS, color::PANEL);
        }
        let room = rect.shrink2(vec2(10.0, 0.0));
        let taken = face::BODY.within(painter, room, Align2::CENTER_CENTER, name, color::TEXT);
        let at = taken.right_center() + vec2(2.0, 0.0);
        face::TITLE.at(painter, at, Align2::LEFT_CENTER, mark, color::REVERB);
        if response.has_focus() {
            theme::focus_ring(painter, rect);
        }
        if response.clicked() {
            self.catalogue.refresh();
            self.browser = self.browser.is_none().then(Browser::default);
        }
        response.on_hover_cursor(CursorIcon::PointingHand);
    }

    /// Whether the browser has taken the modules' place.
    pub fn is_browsing(&self) -> bool {
        self.browser.is_some()
    }

    /// Gives the window back to the modules.
    pub fn close(&mut self) {
        (self.browser, self.dialog) = (None, None);
    }

    pub fn show_browser(&mut self, ui: &mut Ui, scene: &mut Scene, rect: Rect) {
        if let Some(browser) = &mut self.browser
            && browser.show(ui, scene, rect, &mut self.catalogue, &mut self.dialog)
        {
            self.browser = None;
            ui.request_repaint();
        }
    }

    /// The dialog over the dimmed window, if one is open.
    pub fn show_dialog(&mut self, ui: &Ui, scene: &mut Scene) {
        if let Some(dialog) = &mut self.dialog
            && widgets::modal(ui, |ui| dialog.show(ui, scene, &mut self.catalogue))
        {
            self.dialog = None;
        }
    }
}
