//! What the three modules' views have in common.

use allverb_params::Param;
use egui::{Align2, Color32, Painter, Pos2, Rect, Shape, Stroke, Ui, pos2, vec2};

use crate::editor::layout::{Cut, columns};
use crate::editor::plot::{self, AXIS_HEIGHT, AXIS_WIDTH, Axis, Plot};
use crate::editor::scene::Scene;
use crate::editor::spectrum::Spectrum;
use crate::editor::theme::{self, CONTROL_HEIGHT, GAP, PADDING, color, face};
use crate::editor::widgets;

/// Cuts off the room for the small display beside the large one.
pub fn side_card(displays: &mut Rect) -> Rect {
    displays.cut_right((0.29 * displays.width()).round().min(340.0), GAP)
}

/// Draws a display's well. Returns the room for its heading and for the inside of its axes.
pub fn well(ui: &Ui, rect: Rect) -> [Rect; 2] {
    theme::panel(ui.painter(), rect, color::WELL);
    let mut rest = rect;
    let header = rest.cut_top(46.0, 6.0).shrink2(vec2(PADDING, 0.0));
    rest.min.x += AXIS_WIDTH;
    rest.max -= vec2(PADDING, AXIS_HEIGHT);
    [header.middle(CONTROL_HEIGHT), rest]
}

/// Writes a heading at the left of `row`, and cuts it off.
pub fn heading(ui: &Ui, row: &mut Rect, text: &str, ink: Color32) {
    let (at, text) = (row.left_center(), text.to_uppercase());
    let taken = face::HEADING.at(ui.painter(), at, Align2::LEFT_CENTER, &text, ink);
    row.cut_left(taken.width(), 12.0);
}

/// Writes a remark at the left of `row`, and cuts it off.
pub fn caption(ui: &Ui, row: &mut Rect, text: &str) {
    let ink = color::TEXT_FAINT;
    let taken = face::LABEL.within(ui.painter(), *row, Align2::LEFT_CENTER, text, ink);
    row.cut_left(taken.width(), 14.0);
}

/// Writes running text at the top of `room`, and cuts it off.
pub fn paragraph(ui: &Ui, room: &mut Rect, text: &str, ink: Color32) {
    let galley = face::LABEL.wrapped(ui.painter(), text, ink, room.width());
    let taken = room.cut_top(galley.size().y + 2.0, 0.0);
    ui.painter().galley(taken.min + vec2(0.0, 2.0), galley, ink);
}

/// Names a curve at the left of `row`, after a piece of its line, and cuts that off.
pub fn key(ui: &Ui, row: &mut Rect, name: &str, ink: Color32, is_dashed: bool) {
    let sample = row.cut_left(14.0, 5.0);
    let (ends, stroke) = (
        [sample.left_center(), sample.right_center()],
        Stroke::new(1.7, ink),
    );
    let dash = if is_dashed { 5.5 } else { sample.width() };
    ui.painter()
        .extend(Shape::dashed_line(&ends, stroke, dash, 3.0));
    caption(ui, row, name);
}

/// Draws the legend of [`sides`] at the left of `row`, and cuts it off.
pub fn sides_legend(ui: &Ui, row: &mut Rect, accent: Color32) {
    key(ui, row, "L", accent, false);
    key(ui, row, "R", right_color(accent), true);
}

/// Draws the left side's curve, shaded towards the value `base`, and the right's if it has its own.
pub fn sides(plot: &Plot, left: Vec<Pos2>, right: Option<Vec<Pos2>>, base: f32, accent: Color32) {
    let base = plot.at(0.0, base).y;
    if let Some(right) = right {
        plot.shade(&right, base, right_color(accent).gamma_multiply(0.12));
        plot.dashed(&right, right_color(accent));
    }
    plot.shade(&left, base, accent.gamma_multiply(0.3));
    plot.line(left, accent);
}

fn right_color(accent: Color32) -> Color32 {
    match accent {
        color::IDLE => accent,
        _ => color::RIGHT_SIDE,
    }
}

/// A plot of gain against frequency over the output's spectrum, which has its scale on the right.
/// The gain runs down from `top_db` in four steps of 12 dB.
pub fn gain_plot(painter: &Painter, mut rect: Rect, top_db: f32, spectrum: &Spectrum) -> Plot {
    rect.max.x -= 28.0;
    let plot = Plot::new(
        painter,
        rect,
        Axis::AUDIBLE,
        Axis::Linear(top_db - 48.0, top_db),
    );
    let steps = [0.0, 1.0, 2.0, 3.0, 4.0];
    plot.frequency_grid();
    plot.y_grid(steps.map(|step| top_db - 12.0 * step), plot::axis::decibels);

    let levels = Plot::new(
        painter,
        rect,
        Axis::AUDIBLE,
        Axis::Linear(Spectrum::FLOOR_DB, 0.0),
    );
    for db in steps.map(|step| Spectrum::FLOOR_DB * step / 4.0) {
        let text = plot::axis::decibels(db).replace("0 dB", "dBFS");
        let at = pos2(rect.right() + 7.0, levels.at(0.0, db).y);
        levels.label(at, Align2::LEFT_CENTER, &text);
    }
    self::spectrum(&plot, spectrum);
    plot
}

/// Draws a spectrum over the whole height of a plot.
pub fn spectrum(over: &Plot, spectrum: &Spectrum) {
    if spectrum.is_moving() {
        let range = Axis::Linear(Spectrum::FLOOR_DB, 0.0);
        let levels = Plot::new(&over.painter, over.rect, Axis::AUDIBLE, range);
        let points = spectrum.points().map(|(hz, db)| levels.at(hz, db));
        let points: Vec<_> = points.collect();
        levels.shade(
            &points,
            over.rect.bottom(),
            color::SPECTRUM.gamma_multiply(0.2),
        );
        let outline = Stroke::new(1.0, color::SPECTRUM.gamma_multiply(0.6));
        levels.painter.line(points, outline);
    }
}

/// A titled part of the panel of controls.
pub struct Group {
    /// What the title leaves of its row.
    pub header: Rect,
    pub body: Rect,
}

/// Draws the panel of controls, divided by the weight that goes with each title.
pub fn groups<const N: usize>(ui: &Ui, rect: Rect, titles: [(&str, f32); N]) -> [Group; N] {
    theme::panel(ui.painter(), rect, color::PANEL);
    let areas = columns(
        rect.shrink2(vec2(4.0, 7.0)),
        titles.map(|title| title.1),
        8.0,
    );
    std::array::from_fn(|index| {
        let mut body = areas[index];
        if index > 0 {
            let edge = Stroke::new(1.0, color::EDGE);
            ui.painter().vline(body.left() - 4.0, rect.y_range(), edge);
        }
        let mut header = body.cut_top(22.0, 6.0).shrink2(vec2(3.0, 0.0));
        header.min.x += 7.0;
        heading(ui, &mut header, titles[index].0, color::TEXT_FAINT);
        Group { header, body }
    })
}

/// Fills `rect` with a row of knobs.
pub fn knobs<const N: usize>(ui: &mut Ui, scene: &mut Scene, rect: Rect, params: [Param; N]) {
    for (cell, param) in columns(rect, [1.0; N], 0.0).into_iter().zip(params) {
        widgets::knob(ui, scene, cell, param);
    }
}

/// A menu that lines up with knobs: its name, a picture of the chosen option, and the menu.
pub fn pictured_menu(ui: &Ui, scene: &mut Scene, cell: Rect, param: Param, picture: &[Vec<Pos2>]) {
    let width = (cell.width() - 8.0).min(116.0);
    let cell = Rect::from_center_size(cell.center(), vec2(width, cell.height()));
    let mut rest = widgets::name_above(ui, scene, cell, param, param.short_name());
    widgets::menu(ui, scene, rest.cut_bottom(24.0, 0.0), param, color::RAISED);
    for line in picture {
        let place = |point: &Pos2| rest.center() + point.to_vec2() * vec2(26.0, -11.0);
        let stroke = Stroke::new(1.8, scene.accent(param));
        ui.painter().line(line.iter().map(place).collect(), stroke);
    }
}

/// The parameter that a knob with a Sync switch turns at present.
pub fn synced_or_free(scene: &Scene, sync: Param, free: Param) -> Param {
    if scene.value(sync) > 0.0 { sync } else { free }
}
