//! The bands' poles and zeros. The chosen band's pole can be dragged.

use allverb_dsp::filters::Complex64;
use allverb_dsp::phase_eq::{Response, band_with_pole};
use allverb_params::Param;
use egui::{Align2, Id, Rect, Stroke, Ui};

use super::parts;
use crate::editor::edits::Span;
use crate::editor::layout::Cut;
use crate::editor::plot::{self, ZPlane, axis};
use crate::editor::scene::Scene;
use crate::editor::theme::{CONTROL_HEIGHT, color, face};
use crate::editor::widgets::{self, Node};

pub fn show(ui: &Ui, scene: &mut Scene, mut header: Rect, mut area: Rect) {
    let picker = area.cut_bottom(CONTROL_HEIGHT - 2.0, 8.0);
    legend(ui, area.cut_top(16.0, 8.0));

    let bands = scene.heard.bands;
    let responses = bands.map(|band| Response::of_band(&band, scene.sample_rate_hz));
    let chosen = &responses[scene.state.band];
    // Of a pair, the upper one; of two real poles, the one that rings longer.
    let rank = |pole: &Complex64| pole.norm() + pole.im;
    let pole = chosen.poles().max_by(|a, b| rank(a).total_cmp(&rank(b)));

    // Audio frequencies crowd around z = 1, so the close-up looks there.
    let close_up = wants_close_up(ui, picker);
    let step = match pole.filter(|_| close_up) {
        Some(pole) => axis::round_up(0.75 * (1.0 - pole).norm() as f32).min(1.0),
        None => 1.0,
    };
    let step = plot::fitted_range(ui, "z-plane", step, area);
    let plane = ZPlane::new(ui.painter(), area, step);
    for response in &responses {
        plane.draw_roots(response, color::IDLE);
    }
    let Some(pole) = pole else {
        let remark = format!("band {} is off", scene.state.band + 1);
        return parts::caption(ui, &mut header, &remark);
    };
    let accent = scene.accent(Param::BANDS[scene.state.band].kind);
    plane.draw_radius(pole, accent.gamma_multiply(0.4));
    handle(ui, scene, &plane, pole);
    plane.draw_roots(chosen, accent);

    // Enough decimals to show how far the radius is from 1.
    let decimals = (2.0 - (1.0 - pole.norm()).log10()).clamp(3.0, 6.0) as usize;
    let radius = format!("radius {:.decimals$}", pole.norm());
    let (align, ink) = (Align2::LEFT_CENTER, color::TEXT);
    face::BODY.within(ui.painter(), header, align, &radius, ink);
}

fn legend(ui: &Ui, mut row: Rect) {
    let stroke = Stroke::new(1.3, color::TEXT_FAINT);
    ZPlane::mark_pole(ui.painter(), row.cut_left(8.0, 5.0).center(), stroke);
    parts::caption(ui, &mut row, "pole");
    ZPlane::mark_zero(ui.painter(), row.cut_left(8.0, 5.0).center(), stroke);
    parts::caption(ui, &mut row, "zero");
    let sample = row.cut_left(10.0, 5.0);
    ui.painter()
        .hline(sample.x_range(), sample.center().y, ZPlane::UNIT_CIRCLE);
    parts::caption(ui, &mut row, "|z| = 1");
}

fn wants_close_up(ui: &Ui, rect: Rect) -> bool {
    let id = Id::unique("z-plane zoom");
    let help = "Shows the surroundings of the chosen band's pole, or the whole unit circle.";
    let index = ui.data(|data| data.get_temp(id)).unwrap_or(0);
    let picked = widgets::picker(
        ui,
        rect,
        ["Z-plane zoom", help],
        &["Close-Up", "Circle"],
        index,
    );
    let index = picked.unwrap_or(index);
    ui.data_mut(|data| data.insert_temp(id, index));
    index == 0
}

fn handle(ui: &Ui, scene: &mut Scene, plane: &ZPlane, pole: Complex64) {
    let band = scene.heard.bands[scene.state.band];
    let params = Param::BANDS[scene.state.band];
    let has_q = scene.why_idle(params.q).is_none();
    let node = Node {
        name: "Pole handle",
        help: "Drag the pole: its angle sets the frequency, and it rings longer near the circle.",
        bounds: plane.rect.shrink(2.0),
        at: plane.at(pole),
        along: [Some(params.frequency), has_q.then_some(params.q)],
        wheel: if has_q { params.q } else { params.frequency },
    };
    let (response, target) = node.interact(ui, scene);
    let (at, accent) = (response.rect.center(), scene.accent(params.kind));
    let halo = accent.gamma_multiply(if response.hovered() { 0.35 } else { 0.2 });
    ui.painter().circle(at, 9.0, halo, Stroke::new(1.0, accent));
    node.draw_marks(ui, scene, &response);
    if let Some(target) = target {
        let moved = band_with_pole(&band, plane.z_at(target), scene.sample_rate_hz);
        let edits = &mut scene.edits;
        edits.set(params.frequency, moved.frequency_hz, Span::Drag);
        edits.set(params.q, moved.q, Span::Drag);
    }
}
