//! The picture of a knob.

use std::f32::consts::{PI, TAU};

use egui::{Color32, Mesh, Painter, Pos2, Stroke, Vec2, lerp, vec2};

use crate::editor::plot::sheet;
use crate::editor::theme::color;

const CAP_TOP: Color32 = Color32::from_rgb(0x36, 0x3d, 0x4e);
const CAP_BOTTOM: Color32 = Color32::from_rgb(0x22, 0x27, 0x34);
const RIM_TOP: Color32 = Color32::from_rgb(0x52, 0x5b, 0x71);
const RIM_BOTTOM: Color32 = Color32::from_rgb(0x16, 0x19, 0x22);

/// A cap with a pointer, inside an arc. Positions run from 0 to 1.
pub struct Dial {
    pub center: Pos2,
    /// Of the arc.
    pub radius: f32,
    /// Where the lit part of the arc starts.
    pub origin: f32,
    pub position: f32,
    /// Where the host's modulation has taken it.
    pub modulated: Option<f32>,
    pub accent: Color32,
    /// Under the pointer, or being dragged.
    pub hot: bool,
}

impl Dial {
    pub fn draw(&self, painter: &Painter) {
        let width = (self.radius * 0.09).clamp(2.2, 4.0);
        self.arc(painter, [0.0, 1.0], Stroke::new(width, color::TRACK));
        if (self.position - self.origin).abs() > 0.002 {
            if self.accent != color::IDLE {
                self.glow(painter, 2.6 * width);
            }
            let lit = [self.origin, self.position];
            self.arc(painter, lit, Stroke::new(width, self.accent));
        }

        let cap = self.radius - 1.6 * width - 0.8;
        self.cap(painter, cap);
        let ink = match self.accent {
            color::IDLE => color::IDLE,
            _ => color::TEXT,
        };
        let ends = [0.42, 0.76].map(|share| self.point(self.position, share * cap));
        rounded_line(painter, ends.into(), Stroke::new(0.75 * width + 0.2, ink));

        if let Some(modulated) = self.modulated {
            self.arc(painter, [self.position, modulated], Stroke::new(1.2, ink));
            let edge = Stroke::new(1.5, color::PANEL);
            painter.circle(self.point(modulated, self.radius), width, ink, edge);
        }
    }

    fn point(&self, position: f32, radius: f32) -> Pos2 {
        self.center + radius * Vec2::angled(PI * (0.75 + 1.5 * position))
    }

    fn positions(&self, [from, to]: [f32; 2]) -> impl Iterator<Item = f32> + use<> {
        let steps = ((to - from).abs() * (20.0 + 0.7 * self.radius))
            .ceil()
            .max(1.0);
        (0..=steps as u8).map(move |step| lerp(from..=to, f32::from(step) / steps))
    }

    fn arc(&self, painter: &Painter, ends: [f32; 2], stroke: Stroke) {
        let points = self.positions(ends).map(|at| self.point(at, self.radius));
        rounded_line(painter, points.collect(), stroke);
    }

    /// Light that spills from the lit arc, and fades towards its ends.
    fn glow(&self, painter: &Painter, reach: f32) {
        let strength = if self.hot { 0.26 } else { 0.15 };
        let mut mesh = Mesh::default();
        for at in self.positions([self.origin, self.position]) {
            let to_end = (at - self.origin).abs().min((at - self.position).abs());
            let light = self
                .accent
                .gamma_multiply(strength * (to_end / 0.06).min(1.0));
            mesh.colored_vertex(self.point(at, self.radius), light);
            mesh.colored_vertex(self.point(at, self.radius + reach), Color32::TRANSPARENT);
        }
        painter.add(sheet(mesh, 2));
    }

    /// A disc lit from above.
    fn cap(&self, painter: &Painter, radius: f32) {
        let (shadow, clear) = (Color32::from_black_alpha(130), Color32::TRANSPARENT);
        let below = self.center + vec2(0.0, 0.14 * radius);
        let radii = [0.75 * radius, 1.2 * radius];
        rings(painter, below, radii, |_| [shadow, clear]);

        let (wash, share) = match self.accent {
            _ if self.hot => (Color32::WHITE, 0.05),
            color::IDLE => (color::PANEL, 0.6),
            _ => (Color32::WHITE, 0.0),
        };
        let shade = |top: Color32, bottom, height: f32| {
            let shade = top.lerp_to_gamma(bottom, 0.5 + 0.5 * height);
            shade.lerp_to_gamma(wash, share)
        };
        let face = |height| shade(CAP_TOP, CAP_BOTTOM, height);
        let rim = |height| shade(RIM_TOP, RIM_BOTTOM, height);
        // Meshes have hard edges, so each change of shade is spread over a pixel or more.
        let blend = 1.2 / painter.pixels_per_point();
        let bevel = radius - blend - (0.07 * radius).max(1.2);
        let radii = [0.0, bevel - blend, bevel, radius - blend, radius];
        rings(painter, self.center, radii, |height| {
            let (edge, rim) = (face(height), rim(height));
            [face(0.0), edge, rim, rim, clear]
        });
    }
}

/// Fills between growing radii. `colors` gives theirs at a height from -1 (top) to 1.
fn rings<const N: usize>(
    painter: &Painter,
    center: Pos2,
    radii: [f32; N],
    colors: impl Fn(f32) -> [Color32; N],
) {
    let steps = (20.0 + 0.7 * radii[N - 1]).round();
    let mut mesh = Mesh::default();
    for step in 0..=steps as u8 {
        let direction = Vec2::angled(TAU * f32::from(step) / steps);
        for (radius, color) in radii.into_iter().zip(colors(direction.y)) {
            mesh.colored_vertex(center + radius * direction, color);
        }
    }
    painter.add(sheet(mesh, N));
}

fn rounded_line(painter: &Painter, points: Vec<Pos2>, stroke: Stroke) {
    for end in [points.first(), points.last()].into_iter().flatten() {
        painter.circle_filled(*end, stroke.width / 2.0, stroke.color);
    }
    painter.line(points, stroke);
}
