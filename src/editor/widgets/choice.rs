//! Switches, and choices that show all their options side by side.

use allverb_params::{Kind, Param};
use egui::accesskit::Role;
use egui::{
    Align2, Color32, CursorIcon, Id, Rect, Response, Sense, Stroke, StrokeKind, Ui, WidgetInfo,
    vec2,
};

use super::control::{self, control};
use super::{Button, tooltip};
use crate::editor::edits::Span;
use crate::editor::scene::Scene;
use crate::editor::theme::{self, color, face};

/// An Off/On parameter, which looks like `button` and is filled while on. Says whether a click
/// has turned it on.
pub fn switch(ui: &Ui, scene: &mut Scene, rect: Rect, param: Param, button: Button) -> bool {
    let response = control(ui, scene, rect, param, Role::Switch);
    let clicked = response.clicked() && !response.double_clicked();
    if clicked {
        let span = match param {
            Param::CLEAR_TAIL => Span::Pulse,
            _ => Span::Once,
        };
        scene.edits.set(param, 1.0 - scene.value(param), span);
    }
    let button = button.switch(scene.value(param) > 0.0, scene.accent(param));
    button
        .dimmed(scene.why_idle(param).is_some())
        .draw(ui, &response);
    clicked && scene.value(param) > 0.0
}

/// Turns one of the two Sync parameters off, or on at the note length that it last had.
pub fn sync_switch(ui: &Ui, scene: &mut Scene, rect: Rect, param: Param, first_length: &str) {
    let (name, length) = (format!("{param} switch"), scene.value(param));
    let id = Id::unique(&name);
    if length > 0.0 {
        ui.data_mut(|data| data.insert_temp(id, length));
    }
    let button = Button::new(&name, param.help()).text("Sync");
    let button = button.switch(length > 0.0, scene.accent(param));
    if button
        .dimmed(scene.why_idle(param).is_some())
        .show(ui, rect)
    {
        let last = ui.data(|data| data.get_temp(id));
        let on = last.or(param.parse(first_length).ok()).unwrap_or(1.0);
        scene.set(param, if length > 0.0 { 0.0 } else { on }, Span::Once);
    }
}

/// The names of a choice's options.
pub(super) fn options(param: Param) -> Vec<&'static str> {
    match param.kind() {
        Kind::Choice(variants) => variants.iter().map(|variant| variant.name).collect(),
        _ => Vec::new(),
    }
}

/// A parameter with a few options.
pub fn segmented(ui: &Ui, scene: &mut Scene, rect: Rect, param: Param) {
    let options = options(param);
    let response = control(ui, scene, rect, param, Role::RadioGroup);
    if let Some(index) = clicked(&response, options.len(), scene.value(param) as usize)
        && !response.double_clicked()
    {
        scene.edits.set(param, index as f32, Span::Once);
    }
    let chosen = scene.value(param) as usize;
    draw(ui, &response, &options, chosen, scene.accent(param));
}

/// A choice that is the editor's own rather than a parameter. Returns a newly chosen index.
pub fn picker(
    ui: &Ui,
    rect: Rect,
    [name, help]: [&str; 2],
    options: &[&str],
    chosen: usize,
) -> Option<usize> {
    let response = ui.interact(rect, Id::unique(name), Sense::click());
    let arrows = control::arrows(&response);
    let steps = arrows.x - arrows.y - control::whole_notches(&response);
    let stepped = ((chosen as f32 + steps) as usize).min(options.len() - 1);
    let index = clicked(&response, options.len(), chosen).unwrap_or(stepped);
    response.widget_info(|| WidgetInfo {
        current_text_value: Some(options[index].into()),
        ..WidgetInfo::labeled(Role::RadioGroup, true, name)
    });
    tooltip(&response, name, help, None);
    draw(ui, &response, options, index, color::IDLE);
    (index != chosen).then_some(index)
}

fn index_at(response: &Response, count: usize, x: f32) -> usize {
    let fraction = (x - response.rect.left()) / response.rect.width();
    ((fraction * count as f32) as usize).min(count - 1)
}

/// The option under a click, or the next one for the Enter key.
fn clicked(response: &Response, count: usize, chosen: usize) -> Option<usize> {
    response
        .clicked()
        .then(|| match response.interact_pointer_pos() {
            Some(pointer) => index_at(response, count, pointer.x),
            None => (chosen + 1) % count,
        })
}

fn draw(ui: &Ui, response: &Response, options: &[&str], chosen: usize, accent: Color32) {
    let (painter, rect) = (ui.painter(), response.rect);
    let edge = Stroke::new(1.0, color::TRACK);
    painter.rect(
        rect,
        theme::RADIUS + 1,
        color::WINDOW,
        edge,
        StrokeKind::Inside,
    );
    let hovered = response
        .hover_pos()
        .map(|at| index_at(response, options.len(), at.x));
    let inside = rect.shrink(2.0);
    let size = vec2(inside.width() / options.len() as f32, inside.height());
    let face = if rect.height() > 30.0 {
        face::TITLE
    } else {
        face::BODY
    };
    for (index, option) in options.iter().enumerate() {
        let segment = Rect::from_min_size(inside.min + vec2(index as f32 * size.x, 0.0), size);
        let (fill, ink) = match accent {
            _ if index != chosen && hovered == Some(index) => (color::PANEL, color::TEXT),
            _ if index != chosen => (Color32::TRANSPARENT, color::TEXT_FAINT),
            color::IDLE => (color::CHOSEN, color::TEXT),
            _ => (accent, color::INK),
        };
        painter.rect_filled(segment, theme::RADIUS - 1, fill);
        face.at(
            painter,
            segment.center(),
            Align2::CENTER_CENTER,
            option,
            ink,
        );
    }
    if response.hovered() {
        ui.set_cursor_icon(CursorIcon::PointingHand);
    }
    if response.has_focus() {
        theme::focus_ring(painter, rect.expand(1.0));
    }
}
