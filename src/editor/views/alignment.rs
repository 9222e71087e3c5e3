//! How the track and the side-chain add up, before and after Align.

use allverb_fit::align::{Alignment, Point, Sum};
use egui::{Align2, Color32, Mesh, Rect, Stroke, Ui, pos2, vec2};

use super::parts;
use crate::editor::jobs::{Comparison, Finding};
use crate::editor::layout::Cut;
use crate::editor::plot::{Axis, Plot, axis, sheet};
use crate::editor::theme::color;

const DEEPEST_DB: f32 = 18.0;

/// How to read one side of the comparison from a point, and its colour.
type Side = (fn(&Point) -> Sum, Color32);
/// Before and after.
const SIDES: [Side; 2] = [
    (|point| point.before, color::ALERT),
    (|point| point.after, color::PHASE_EQ),
];

pub fn show(ui: &Ui, mut area: Rect, comparison: Option<&Comparison>) {
    let upper_title = area.cut_top(14.0, 8.0);
    let upper = area.cut_top(0.5 * (area.height() - 30.0), 8.0);
    let mut titles = [upper_title, area.cut_top(14.0, 8.0)];
    let plot = |rect, range| Plot::new(ui.painter(), rect, Axis::AUDIBLE, range);
    let phase = plot(upper, Axis::Linear(-180.0, 180.0));
    let loss = plot(area, Axis::Linear(-DEEPEST_DB, 0.0));
    for hz in [100.0, 1000.0, 10_000.0] {
        phase.x_tick(hz, "", color::GRID);
    }
    let degrees = |value: f32| format!("{value}°").replace('-', "−");
    phase.y_grid([0.0, 180.0, -180.0], degrees);
    loss.frequency_grid();
    loss.y_grid([0.0, -6.0, -12.0, -18.0], axis::decibels);
    parts::caption(ui, &mut titles[0], "Phase against the side-chain");
    parts::caption(ui, &mut titles[1], "What cancels in the mix");

    match comparison.map(|comparison| &comparison.finding) {
        Some(Finding::Alignment(alignment)) => {
            let mut legend = titles[0].cut_right(136.0, 0.0);
            parts::key(ui, &mut legend, "Before", SIDES[0].1, false);
            parts::key(ui, &mut legend, "After", SIDES[1].1, false);
            draw(&phase, &loss, alignment);
        }
        _ => {
            let at = phase.rect.center() - vec2(0.0, 6.0);
            phase.label(at, Align2::CENTER_BOTTOM, "Press Align to measure");
        }
    }
}

/// Where the two tracks share little, their phase matters little and is drawn faint.
fn draw(phase: &Plot, loss: &Plot, alignment: &Alignment) {
    for (sum, ink) in SIDES {
        let (mut shading, mut last) = (Mesh::default(), None);
        for point in &alignment.curve {
            let ink = ink.gamma_multiply(0.12 + 0.88 * point.weight.clamp(0.0, 1.0));
            let dot = phase.at(point.frequency_hz, sum(point).phase_degrees);
            phase.painter.circle_filled(dot, 2.0, ink);
            let at = loss.at(point.frequency_hz, -sum(point).loss_db);
            if let Some(from) = last.replace(at) {
                loss.painter.line_segment([from, at], Stroke::new(1.8, ink));
            }
            shading.colored_vertex(at, ink.gamma_multiply(0.35));
            shading.colored_vertex(pos2(at.x, loss.rect.top()), ink.gamma_multiply(0.1));
        }
        loss.painter.add(sheet(shading, 2));
    }
}
