//! Knobs: a dial, a name and a value that can be typed.

use allverb_params::Param;
use egui::accesskit::Role;
use egui::{Align, Align2, CursorIcon, Key, Rect, Ui, Vec2, pos2, vec2};

use super::control::{self, control};
use super::dial::Dial;
use super::value::Value;
use crate::editor::layout::Cut;
use crate::editor::scene::Scene;
use crate::editor::theme::{self, color, face};

/// What a large knob leaves on each side of its value, for a button.
const BUTTON_WIDTH: f32 = 42.0;

/// Writes a control's name at the top of its cell, and returns the room below.
pub fn name_above(ui: &Ui, scene: &Scene, cell: Rect, param: Param, name: &str) -> Rect {
    let (at, ink) = (cell.center_top(), scene.ink(param, color::TEXT_SOFT));
    face::LABEL.at(ui.painter(), at, Align2::CENTER_TOP, name, ink);
    cell.with_min_y(cell.top() + 18.0)
}

/// A knob with its name above and its value below.
pub fn knob(ui: &mut Ui, scene: &mut Scene, cell: Rect, param: Param) {
    named_knob(ui, scene, cell, param, param.short_name());
}

/// As [`knob`], under another name than its parameter's.
pub fn named_knob(ui: &mut Ui, scene: &mut Scene, cell: Rect, param: Param, name: &str) {
    let rest = name_above(ui, scene, cell, param, name);
    let (dial, value) = rest.split_top_bottom_at_y(cell.bottom() - 20.0);
    let value = Value::new(value, face::BODY, Align::Center);
    show(ui, scene, param, dial, dial.height() / 2.0 - 2.0, &value);
}

/// One of a module's three main knobs, under a title and a remark. Returns the room for a button
/// on each side of its value.
pub fn large_knob(
    ui: &mut Ui,
    scene: &mut Scene,
    cell: Rect,
    param: Param,
    [title, remark]: [&str; 2],
) -> [Rect; 2] {
    let radius = ((cell.height() - 64.0) / 2.0).min(56.0);
    let dial = Rect::from_center_size(cell.center(), Vec2::splat(2.0 * radius + 6.0));
    let (painter, title) = (ui.painter(), title.to_uppercase());
    let gap = if remark.is_empty() { 0.0 } else { 7.0 };
    let width = face::LEAD.width(painter, &title) + gap + face::AXIS.width(painter, remark);
    let at = dial.center_top() - vec2(width / 2.0, 13.0);
    let ink = scene.ink(param, color::TEXT);
    let taken = face::LEAD.at(painter, at, Align2::LEFT_CENTER, &title, ink);
    let at = taken.right_center() + vec2(gap, 0.5);
    face::AXIS.at(painter, at, Align2::LEFT_CENTER, remark, color::TEXT_FAINT);

    // The value tucks into the gap at the bottom of the arc.
    let (dial, _) = dial.split_top_bottom_at_y(dial.bottom() - 4.0);
    let mut row = Rect::from_x_y_ranges(cell.x_range(), dial.bottom()..=dial.bottom() + 26.0);
    let beside = [
        row.cut_left(BUTTON_WIDTH, 0.0),
        row.cut_right(BUTTON_WIDTH, 0.0),
    ];
    let value = Value::new(row, face::FIGURE, Align::Center);
    show(ui, scene, param, dial, radius, &value);
    beside.map(|room| room.middle(22.0))
}

/// A small knob with its name and value beside it.
pub fn inline_knob(ui: &mut Ui, scene: &mut Scene, cell: Rect, param: Param) {
    let (dial, beside) = cell.split_left_right_at_x(cell.left() + 38.0);
    let dial = Rect::from_center_size(dial.center(), Vec2::splat(36.0));
    let at = pos2(beside.left() + 5.0, cell.center().y - 8.5);
    let ink = scene.ink(param, color::TEXT_SOFT);
    face::LABEL.at(ui.painter(), at, Align2::LEFT_CENTER, param.name(), ink);
    let rows = cell.center().y - 1.0..=cell.center().y + 19.0;
    let value = Value::new(
        Rect::from_x_y_ranges(beside.x_range(), rows),
        face::BODY,
        Align::Min,
    );
    show(ui, scene, param, dial, 15.0, &value);
}

fn show(ui: &mut Ui, scene: &mut Scene, param: Param, rect: Rect, radius: f32, value: &Value) {
    let response = control(ui, scene, rect, param, Role::Slider);
    let origin = match param {
        Param::HIGH_CUT => 1.0,
        Param::LOW_DECAY | Param::HIGH_DECAY => param.to_position(1.0),
        _ if *param.range().start() < 0.0 => param.to_position(0.0),
        _ => 0.0,
    };
    let dial = Dial {
        center: rect.center() + vec2(0.0, 2.0),
        radius,
        origin,
        position: scene.edits.position(param),
        modulated: scene.edits.modulated_position(param),
        accent: scene.accent(param),
        hot: response.hovered() || response.dragged(),
    };
    dial.draw(ui.painter());
    if response.has_focus() {
        theme::focus_corners(ui.painter(), dial.center, radius + 2.0);
    }
    value.show(ui, scene, param, control::pressed(&response, Key::Enter));
    response.on_hover_and_drag_cursor(CursorIcon::ResizeVertical);
}
