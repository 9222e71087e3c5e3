//! The rows of the preset browser.

use egui::accesskit::Role;
use egui::{Align2, Rect, Sense, Ui, WidgetInfo, pos2, vec2};

use super::catalogue::{Catalogue, Entry};
use crate::editor::layout::{Cut, row};
use crate::editor::scene::Scene;
use crate::editor::theme::{CONTROL_HEIGHT, Icon, color, face};
use crate::editor::widgets;

const STAR_WIDTH: f32 = 28.0;
const NAME_WIDTH: f32 = 146.0;
const DECAY_WIDTH: f32 = 44.0;

/// What was done to a row.
#[derive(PartialEq)]
pub enum Click {
    Once,
    Twice,
    Star,
}

/// Shows a preset in a row that is as high as its texts need. Returns the row too.
pub fn preset(ui: &mut Ui, scene: &Scene, entry: &Entry, index: usize) -> (Rect, Option<Click>) {
    let current = scene.state.desk.preset.as_ref() == Some(&entry.id);
    let inks = match current {
        true => [color::TEXT, color::TEXT_SOFT],
        false => [color::TEXT_SOFT; 2],
    };
    let (painter, preset) = (ui.painter().clone(), &entry.preset);
    let about_width = ui.available_width() - STAR_WIDTH - NAME_WIDTH - DECAY_WIDTH - 24.0;
    let name = face::BODY.wrapped(&painter, &preset.name, inks[0], NAME_WIDTH);
    let about = face::LABEL.wrapped(&painter, entry.gist(), inks[1], about_width);
    let rect = row(ui, name.size().y.max(about.size().y) + 9.0);
    let response = widgets::blank_entry(ui, rect, index, &preset.name, current);
    if !ui.is_rect_visible(rect) {
        return (rect, None);
    }

    let mut rest = rect;
    let starred = star(ui, rest.cut_left(STAR_WIDTH, 0.0), entry, index);
    let name_room = rest.cut_left(NAME_WIDTH, 0.0);
    let decay_room = rest.cut_left(DECAY_WIDTH, 14.0);
    for (galley, room) in [(name, name_room), (about, rest)] {
        let at = pos2(room.left(), room.center().y - galley.size().y / 2.0);
        painter.galley(at, galley, color::TEXT);
    }
    if preset.values().to_settings().reverb.enabled {
        let decay = scene.decay_text(preset.values());
        face::LABEL.within(
            &painter,
            decay_room,
            Align2::RIGHT_CENTER,
            &decay,
            color::REVERB,
        );
    }
    let click = match () {
        () if starred => Some(Click::Star),
        () if response.double_clicked() => Some(Click::Twice),
        () => response.clicked().then_some(Click::Once),
    };
    (rect, click)
}

/// Says whether it was clicked.
fn star(ui: &Ui, rect: Rect, entry: &Entry, index: usize) -> bool {
    if entry.is_deleted {
        return false;
    }
    let response = ui.interact(rect, ui.scope_id().with(("star", index)), Sense::CLICK);
    let name = format!("Favourite {}", entry.preset.name);
    response.widget_info(|| WidgetInfo::selected(Role::Button, true, entry.is_favourite, &name));
    let (painter, at) = (ui.painter(), rect.center());
    match (entry.is_favourite, response.hovered()) {
        (true, _) => Icon::draw_full_star(painter, at, color::REVERB),
        (false, true) => Icon::Star.draw(painter, at, color::TEXT),
        (false, false) => Icon::Star.draw(painter, at, color::IDLE.gamma_multiply(0.7)),
    }
    response.clicked()
}

pub fn section_heading(ui: &mut Ui, title: &str, is_first: bool) {
    ui.add_space(if is_first { 0.0 } else { 8.0 });
    let room = row(ui, CONTROL_HEIGHT).shrink2(vec2(STAR_WIDTH, 0.0));
    let (title, ink) = (title.to_uppercase(), color::TEXT_FAINT);
    face::HEADING.within(ui.painter(), room, Align2::LEFT_CENTER, &title, ink);
}

pub fn errors(ui: &mut Ui, catalogue: &Catalogue) {
    for error in &catalogue.errors {
        let margin = egui::Margin {
            left: 28,
            right: 8,
            top: 5,
            bottom: 5,
        };
        let message = |ui: &mut Ui| ui.label(face::LABEL.paragraph(error, color::ALERT));
        let frame = egui::Frame::new().inner_margin(margin);
        let text = frame.show(ui, message).inner.rect;
        Icon::Warning.draw(ui.painter(), text.min + vec2(-14.0, 8.0), color::ALERT);
    }
}
