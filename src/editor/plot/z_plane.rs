//! The complex plane with the unit circle.

use std::f64::consts::PI;

use allverb_dsp::filters::Complex64;
use allverb_dsp::phase_eq::Response;
use egui::{Align2, Color32, Painter, Pos2, Rect, Shape, Stroke, pos2, vec2};

use super::axis;
use crate::editor::theme::{color, face};

/// The part of the z-plane that shows.
pub struct ZPlane {
    /// The area above the labels of the real axis.
    pub rect: Rect,
    painter: Painter,
    /// The real number at the middle.
    middle: f64,
    points_per_unit: f64,
}

impl ZPlane {
    /// How the unit circle is drawn.
    pub const UNIT_CIRCLE: Stroke = Stroke {
        width: 1.3,
        color: color::TEXT_FAINT,
    };

    /// Draws the plane with grid lines about `step` apart. A step of 1 shows the whole circle, and
    /// smaller ones close in on z = 1.
    pub fn new(painter: &Painter, mut rect: Rect, step: f32) -> Self {
        rect.max.y -= 18.0;
        let plane = Self {
            rect,
            painter: painter.with_clip_rect(rect),
            middle: 1.0 - f64::from(step * (0.25 + 0.75 * step)),
            points_per_unit: (0.33 * rect.size().min_elem() / step).into(),
        };
        plane.draw_disc();
        plane.draw_grid(painter, axis::round_up(0.9 * step));
        plane.painter.line(plane.arc(1.0), Self::UNIT_CIRCLE);
        plane
    }

    /// Where a number lies.
    pub fn at(&self, z: Complex64) -> Pos2 {
        let offset = (z - self.middle) * self.points_per_unit;
        self.rect.center() + vec2(offset.re as f32, -offset.im as f32)
    }

    /// The inverse of [`ZPlane::at`].
    pub fn z_at(&self, point: Pos2) -> Complex64 {
        let offset = point - self.rect.center();
        Complex64::new(offset.x.into(), (-offset.y).into()) / self.points_per_unit + self.middle
    }

    /// The part of a circle around the origin that can be in view.
    fn arc(&self, radius: f64) -> Vec<Pos2> {
        let reach = (f64::from(self.rect.height()) / self.points_per_unit).min(1.0) * PI;
        let point = |step: i8| Complex64::from_polar(radius, reach * f64::from(step) / 48.0);
        (-48..=48).map(|step| self.at(point(step))).collect()
    }

    /// The inside of the unit circle, where poles are stable.
    fn draw_disc(&self) {
        let mut outline = self.arc(1.0);
        let (first, last) = (outline[0], outline[outline.len() - 1]);
        if !self.rect.contains(first) && first.x > self.rect.left() {
            outline.extend([last, first].map(|end| pos2(self.rect.left() - 4.0, end.y)));
        }
        let disc = Shape::convex_polygon(outline, color::PANEL, Stroke::NONE);
        self.painter.add(disc);
    }

    fn draw_grid(&self, outside: &Painter, step: f32) {
        let stroke = Stroke::new(1.0, color::EDGE);
        let label = |at, align, text: String| {
            let text = text.replace('-', "−");
            face::AXIS.at(outside, at, align, &text, color::TEXT_FAINT);
        };
        let inside = self.rect.shrink2(vec2(16.0, 14.0));
        for line in [-2.0, -1.0, 0.0, 1.0] {
            let real = ((1.0 + line * step) * 1e4).round() / 1e4;
            let x = self.at(f64::from(real).into()).x;
            if inside.x_range().contains(x) {
                self.painter.vline(x, self.rect.y_range(), stroke);
                let at = pos2(x, self.rect.bottom() + 5.0);
                label(at, Align2::CENTER_TOP, real.to_string());
            }
        }
        for line in [-1.0, 0.0, 1.0] {
            let imaginary = (line * step * 1e4).round() / 1e4;
            let y = self.at(Complex64::new(0.0, imaginary.into())).y;
            if inside.y_range().contains(y) {
                self.painter.hline(self.rect.x_range(), y, stroke);
                let text = match line {
                    0.0 => "Re".into(),
                    _ => format!("{imaginary} j"),
                };
                label(pos2(self.rect.right(), y - 2.0), Align2::RIGHT_BOTTOM, text);
            }
        }
    }

    /// Draws the way from the origin to a pole, and the circle through it.
    pub fn draw_radius(&self, pole: Complex64, color: Color32) {
        let stroke = Stroke::new(1.0, color);
        self.painter.line(self.arc(pole.norm()), stroke);
        let ends = [Complex64::ZERO, pole].map(|z| self.at(z));
        self.painter.line_segment(ends, stroke);
    }

    /// Draws a response's poles and zeros.
    pub fn draw_roots(&self, response: &Response, color: Color32) {
        let stroke = Stroke::new(1.5, color);
        let in_view = |z| Some(self.at(z)).filter(|&at| self.rect.shrink(4.0).contains(at));
        for at in response.zeros().filter_map(in_view) {
            Self::mark_zero(&self.painter, at, stroke);
        }
        for at in response.poles().filter_map(in_view) {
            Self::mark_pole(&self.painter, at, stroke);
        }
    }

    /// Draws a ring.
    pub fn mark_zero(painter: &Painter, at: Pos2, stroke: Stroke) {
        painter.circle_stroke(at, 3.4, stroke);
    }

    /// Draws a cross.
    pub fn mark_pole(painter: &Painter, at: Pos2, stroke: Stroke) {
        for arm in [vec2(3.4, 3.4), vec2(3.4, -3.4)] {
            painter.line_segment([at - arm, at + arm], stroke);
        }
    }
}
