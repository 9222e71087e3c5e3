//! The input and output meters, and the clip light.

use egui::accesskit::Role;
use egui::{Align2, Id, Rect, Sense, Stroke, StrokeKind, Ui, WidgetInfo, vec2};

use crate::editor::layout::Cut;
use crate::editor::meter::Meter;
use crate::editor::theme::{self, color, face};
use crate::editor::widgets;

/// The share of a bar that lies below -6 dBFS.
const HOT: f32 = 0.9;

pub fn show(ui: &Ui, mut rect: Rect, [input, output]: &mut [Meter; 2]) {
    clip_light(ui, rect.cut_right(8.0, 4.0).middle(22.0), output);
    let top = rect.cut_top(rect.height() / 2.0, 0.0);
    bars(ui, top, ["Input level", "IN"], input);
    let label = if output.clipped { "CLIP" } else { "OUT" };
    bars(ui, rect, ["Output level", label], output);
}

fn bars(ui: &Ui, mut rect: Rect, [name, label]: [&str; 2], meter: &Meter) {
    let response = ui.interact(rect, Id::unique(name), Sense::hover());
    let loudest = meter.bars[0].max(meter.bars[1]);
    response.widget_info(|| WidgetInfo {
        value: Some(loudest.into()),
        ..WidgetInfo::labeled(Role::Meter, true, name)
    });
    widgets::tooltip(
        &response,
        name,
        "Shows the peaks of each side, from −60 to 0 dBFS.",
        None,
    );

    let painter = ui.painter();
    let ink = if label == "CLIP" {
        color::ALERT
    } else {
        color::TEXT_FAINT
    };
    let at = rect.cut_left(25.0, 5.0).right_center();
    face::AXIS.at(painter, at, Align2::RIGHT_CENTER, label, ink);
    let mut rows = rect.middle(8.0);
    for bar in meter.bars {
        let mut track = rows.cut_top(3.0, 2.0);
        painter.rect_filled(track, 1, color::EDGE);
        if bar > 0.0 {
            let hot_from = track.lerp_inside(vec2(HOT, 0.0)).x;
            let lit = track.cut_left(bar * track.width(), 0.0);
            painter.rect_filled(lit, 1, color::PHASE_EQ);
            if bar > HOT {
                painter.rect_filled(lit.with_min_x(hot_from), 1, color::REVERB);
            }
        }
    }
}

fn clip_light(ui: &Ui, rect: Rect, output: &mut Meter) {
    let response = ui.interact(rect.expand(4.0), Id::unique("clip"), Sense::click());
    output.clipped &= !response.clicked();
    response.widget_info(|| WidgetInfo::selected(Role::Button, true, output.clipped, "Clip light"));
    let help = "Lights when the output passes 0 dBFS, and goes out when you click it.";
    widgets::tooltip(&response, "Clip light", help, None);
    let (fill, edge) = match output.clipped {
        true => (color::ALERT, color::ALERT),
        false => (color::WINDOW, color::TRACK),
    };
    ui.painter()
        .rect(rect, 2, fill, Stroke::new(1.0, edge), StrokeKind::Inside);
    if response.has_focus() {
        theme::focus_ring(ui.painter(), response.rect);
    }
}
