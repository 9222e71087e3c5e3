//! Choices that open a list.

use allverb_params::Param;
use egui::accesskit::Role;
use egui::{
    Align2, Color32, CursorIcon, Id, Popup, Rect, Response, Sense, Ui, WidgetInfo, pos2, vec2,
};

use super::choice::options;
use super::control::control;
use crate::editor::edits::Span;
use crate::editor::scene::Scene;
use crate::editor::theme::{self, CONTROL_HEIGHT, Icon, color, face};

const ROWS_PER_COLUMN: usize = 10;

/// A parameter with many options, on a button of the given colour.
pub fn menu(ui: &Ui, scene: &mut Scene, rect: Rect, param: Param, fill: Color32) {
    let response = choose(ui, scene, rect, param);
    let ink = scene.ink(param, color::TEXT);
    dropdown(ui, &response, &scene.text(param), [fill, ink]);
}

fn choose(ui: &Ui, scene: &mut Scene, rect: Rect, param: Param) -> Response {
    let response = control(ui, scene, rect, param, Role::ComboBox);
    if response.double_clicked() {
        Popup::close_all(ui);
    } else if let Some(index) = list(&response, &options(param), scene.value(param) as usize) {
        scene.edits.set(param, index as f32, Span::Once);
    }
    response
}

/// A faint menu that changes the view and not the sound. Returns the index of a picked option.
pub fn view_menu(
    ui: &Ui,
    rect: Rect,
    [name, help]: [&str; 2],
    text: &str,
    options: &[&str],
    chosen: usize,
) -> Option<usize> {
    let response = ui.interact(rect, Id::unique(name), Sense::click());
    response.widget_info(|| WidgetInfo::labeled(Role::ComboBox, true, name));
    super::tooltip(&response, name, help, None);
    dropdown(
        ui,
        &response,
        text,
        [Color32::TRANSPARENT, color::TEXT_FAINT],
    );
    list(&response, options, chosen)
}

/// Draws a closed menu.
fn dropdown(ui: &Ui, response: &Response, text: &str, [fill, ink]: [Color32; 2]) {
    let (painter, rect) = (ui.painter(), response.rect);
    let (fill, ink) = match response.hovered() {
        true => (color::HOVER, color::TEXT),
        false => (fill, ink),
    };
    painter.rect_filled(rect, theme::RADIUS, fill);
    let room = Rect::from_min_max(rect.min + vec2(8.0, 0.0), rect.max - vec2(17.0, 0.0));
    face::BODY.within(painter, room, Align2::LEFT_CENTER, text, ink);
    Icon::Down.draw(
        painter,
        rect.right_center() - vec2(11.0, 0.0),
        color::TEXT_FAINT,
    );
    if response.hovered() {
        ui.set_cursor_icon(CursorIcon::PointingHand);
    }
    if response.has_focus() {
        theme::focus_ring(painter, rect);
    }
}

/// The list that a click on `button` opens. Returns the index of an option when it is picked.
fn list(button: &Response, options: &[&str], chosen: usize) -> Option<usize> {
    let columns = options.len().div_ceil(ROWS_PER_COLUMN);
    let rows = options.len().div_ceil(columns);
    let shown = Popup::menu(button).gap(4.0).show(|ui| {
        let widths = options
            .iter()
            .map(|text| face::BODY.width(ui.painter(), text));
        let size = vec2(widths.fold(0.0, f32::max).ceil() + 46.0, CONTROL_HEIGHT);
        let (_, area) = ui.allocate_space(size * vec2(columns as f32, rows as f32));
        let mut picked = None;
        for (index, option) in options.iter().enumerate() {
            let place = vec2((index / rows) as f32, (index % rows) as f32);
            let rect = Rect::from_min_size(area.min + size * place, size);
            if entry(ui, rect, index, option, index == chosen).clicked() {
                picked = Some(index);
                ui.close();
            }
        }
        picked
    });
    let picked = shown?.inner?;
    if !button.ctx.input(|input| input.pointer.any_click()) {
        button.request_focus();
    }
    Some(picked)
}

/// One line of a list, with a tick if it is the chosen one.
pub fn entry(ui: &Ui, rect: Rect, index: usize, text: &str, chosen: bool) -> Response {
    let response = blank_entry(ui, rect, index, text, chosen);
    let ink = if chosen {
        color::TEXT
    } else {
        color::TEXT_SOFT
    };
    if chosen {
        let at = pos2(rect.left() + 14.0, rect.center().y);
        Icon::Check.draw(ui.painter(), at, ink);
    }
    entry_text(ui, rect, text, ink);
    response
}

/// A line that cannot be picked at present.
pub fn unavailable_entry(ui: &Ui, rect: Rect, text: &str) {
    entry_text(ui, rect, text, color::TEXT_FAINT);
}

fn entry_text(ui: &Ui, rect: Rect, text: &str, ink: Color32) {
    if ui.is_rect_visible(rect) {
        let room = Rect::from_min_max(rect.min + vec2(28.0, 0.0), rect.max - vec2(6.0, 0.0));
        face::BODY.within(ui.painter(), room, Align2::LEFT_CENTER, text, ink);
    }
}

/// The surface of a list's line, for the caller to write on.
pub fn blank_entry(ui: &Ui, rect: Rect, index: usize, name: &str, chosen: bool) -> Response {
    let response = ui.interact(rect, ui.scope_id().with(index), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::MenuItem, true, chosen, name));
    let painter = ui.painter();
    if chosen || response.hovered() {
        let fill = if chosen { color::HOVER } else { color::RAISED };
        painter.rect_filled(rect.shrink2(vec2(0.0, 0.5)), theme::RADIUS, fill);
    }
    if response.has_focus() {
        theme::focus_ring(painter, rect.shrink(1.5));
    }
    if response.gained_focus() {
        response.scroll_to_me(None);
    }
    response
}
