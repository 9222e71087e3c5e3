//! The z-plane with the bands' poles and zeros. The chosen band's pole can be dragged.

use allverb_dsp::filters::Complex64;
use allverb_dsp::phase_eq::{Response, band_with_pole};
use allverb_params::Param;
use egui::{Align2, Color32, Id, Painter, Pos2, Rect, Stroke, Ui, pos2, vec2};

use super::parts;
use crate::editor::edits::Span;
use crate::editor::layout::Cut;
use crate::editor::scene::Scene;
use crate::editor::theme::{CONTROL_HEIGHT, PADDING, color, face};
use crate::editor::widgets::{self, Node};

/// Audio frequencies crowd around z = 1, so the closer views look there.
const ZOOMS: [(&str, f32); 4] = [("1×", 1.0), ("4×", 4.0), ("20×", 20.0), ("100×", 100.0)];

/// The part of the z-plane that shows.
struct Plane {
    rect: Rect,
    painter: Painter,
    /// The real number at the middle.
    middle: f64,
    points_per_unit: f64,
}

impl Plane {
    fn new(ui: &Ui, rect: Rect, zoom: f32) -> Self {
        Self {
            rect,
            painter: ui.painter().with_clip_rect(rect),
            middle: (1.0 - 1.0 / zoom).into(),
            points_per_unit: (0.37 * rect.size().min_elem() * zoom).into(),
        }
    }

    fn at(&self, z: Complex64) -> Pos2 {
        let offset = (z - self.middle) * self.points_per_unit;
        self.rect.center() + vec2(offset.re as f32, -offset.im as f32)
    }

    fn z_at(&self, point: Pos2) -> Complex64 {
        let offset = point - self.rect.center();
        Complex64::new(offset.x.into(), (-offset.y).into()) / self.points_per_unit + self.middle
    }

    /// The part of a circle around the origin that can be in view.
    fn arc(&self, radius: f64) -> Vec<Pos2> {
        let reach =
            (f64::from(self.rect.height()) / self.points_per_unit).min(1.0) * std::f64::consts::PI;
        let point = |step: i8| {
            self.at(Complex64::from_polar(
                radius,
                reach * f64::from(step) / 48.0,
            ))
        };
        (-48..=48).map(point).collect()
    }

    fn draw_axes(&self, zoom: f32) {
        let (origin, grid) = (self.at(Complex64::ZERO), Stroke::new(1.0, color::EDGE));
        self.painter.hline(self.rect.x_range(), origin.y, grid);
        self.painter.vline(origin.x, self.rect.y_range(), grid);
        self.painter
            .line(self.arc(1.0), Stroke::new(1.2, color::IDLE));
        let label = |at, align, text: &str| {
            face::AXIS.at(&self.painter, at, align, text, color::TEXT_FAINT)
        };
        label(
            pos2(self.rect.right(), origin.y - 3.0),
            Align2::RIGHT_BOTTOM,
            "Re",
        );
        label(
            pos2(self.rect.center().x + 4.0, self.rect.top()),
            Align2::LEFT_TOP,
            "Im",
        );
        // A scale for the real axis: the unit circle, and the point as far to the left.
        for real in [1.0 - 2.0 / f64::from(zoom), 1.0] {
            let x = self.at(real.into()).x;
            self.painter.vline(
                x,
                self.rect.bottom() - 18.0..=self.rect.bottom() - 14.0,
                Stroke::new(1.0, color::IDLE),
            );
            let text = (real as f32).to_string().replace('-', "−");
            label(pos2(x, self.rect.bottom()), Align2::CENTER_BOTTOM, &text);
        }
    }

    fn draw_roots(&self, response: &Response, color: Color32) {
        let stroke = Stroke::new(1.5, color);
        let in_view = |z| Some(self.at(z)).filter(|&at| self.rect.contains(at));
        for at in response.zeros().filter_map(in_view) {
            self.painter.circle_stroke(at, 3.6, stroke);
        }
        for at in response.poles().filter_map(in_view) {
            for arm in [vec2(3.4, 3.4), vec2(3.4, -3.4)] {
                self.painter.line_segment([at - arm, at + arm], stroke);
            }
        }
    }
}

pub fn show(ui: &Ui, scene: &mut Scene, rect: Rect) {
    let [mut header, _] = parts::well(ui, rect);
    parts::heading(ui, &mut header, "Poles", color::TEXT_SOFT);
    let mut area = rect.shrink(PADDING).with_min_y(header.bottom() + 4.0);
    area.max.y += 4.0;
    let zoom = zoom_picker(ui, area.cut_bottom(CONTROL_HEIGHT - 2.0, 6.0));
    let plane = Plane::new(ui, area, zoom);
    plane.draw_axes(zoom);

    let responses = scene
        .heard
        .bands
        .map(|band| Response::of_band(&band, scene.sample_rate_hz));
    for response in &responses {
        plane.draw_roots(response, color::IDLE);
    }
    let chosen = &responses[scene.state.band];
    // Of a pair, the upper one; of two real poles, the one that rings longer.
    let rank = |pole: &Complex64| pole.norm() + pole.im;
    let Some(pole) = chosen.poles().max_by(|a, b| rank(a).total_cmp(&rank(b))) else {
        return parts::caption(ui, &mut header, "the band is off");
    };
    let accent = scene.accent(Param::BANDS[scene.state.band].kind);
    let faint = Stroke::new(1.0, accent.gamma_multiply(0.35));
    plane.painter.line(plane.arc(pole.norm()), faint);
    plane
        .painter
        .line_segment([plane.at(Complex64::ZERO), plane.at(pole)], faint);
    handle(ui, scene, &plane, pole);
    plane.draw_roots(chosen, accent);

    // Enough decimals to show how far the radius is from 1.
    let decimals = (2.0 - (1.0 - pole.norm()).log10()).clamp(3.0, 6.0) as usize;
    let radius = format!("radius {:.decimals$}", pole.norm());
    face::BODY.within(
        ui.painter(),
        header,
        Align2::RIGHT_CENTER,
        &radius,
        color::TEXT,
    );
}

fn zoom_picker(ui: &Ui, rect: Rect) -> f32 {
    let id = Id::unique("pole zoom");
    let about = [
        "Pole zoom",
        "Looks closer at z = 1, where low frequencies have their poles.",
    ];
    let index = ui.data(|data| data.get_temp(id)).unwrap_or(0);
    let index = widgets::picker(ui, rect, about, &ZOOMS.map(|zoom| zoom.0), index).unwrap_or(index);
    ui.data_mut(|data| data.insert_temp(id, index));
    ZOOMS[index].1
}

fn handle(ui: &Ui, scene: &mut Scene, plane: &Plane, pole: Complex64) {
    let (band, params) = (
        scene.heard.bands[scene.state.band],
        Param::BANDS[scene.state.band],
    );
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
    let at = response.rect.center();
    let halo = scene
        .accent(params.kind)
        .gamma_multiply(if response.hovered() { 0.3 } else { 0.18 });
    ui.painter().circle_filled(at, 9.0, halo);
    node.draw_marks(ui, scene, &response);
    if let Some(target) = target {
        let moved = band_with_pole(&band, plane.z_at(target), scene.sample_rate_hz);
        scene
            .edits
            .set(params.frequency, moved.frequency_hz, Span::Drag);
        scene.edits.set(params.q, moved.q, Span::Drag);
    }
}
