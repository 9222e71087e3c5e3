//! Axes, grids and curves for the displays.

pub mod axis;
mod z_plane;

pub use axis::Axis;
pub use z_plane::ZPlane;

use egui::{Align2, Color32, Mesh, Painter, Pos2, Rect, Shape, Stroke, Ui, pos2, vec2};

use super::theme::{color, face};

/// The width that the labels of a vertical axis take.
pub const AXIS_WIDTH: f32 = 50.0;
/// The height that the labels of a horizontal axis take.
pub const AXIS_HEIGHT: f32 = 26.0;

/// A rectangle with a scale along each side.
pub struct Plot {
    /// The area inside the axes.
    pub rect: Rect,
    /// Draws inside the axes only.
    pub painter: Painter,
    outside: Painter,
    x: Axis,
    y: Axis,
}

impl Plot {
    /// A plot in `rect`. Its labels go outside.
    pub fn new(painter: &Painter, rect: Rect, x: Axis, y: Axis) -> Self {
        Self {
            rect,
            painter: painter.with_clip_rect(rect.expand2(vec2(0.0, 1.0))),
            outside: painter.clone(),
            x,
            y,
        }
    }

    /// Where two values lie. What is out of range, infinite or not a number lands just outside.
    pub fn at(&self, x: f32, y: f32) -> Pos2 {
        let near = |fraction: f32| match fraction.is_nan() {
            true => -0.05,
            false => fraction.clamp(-0.05, 1.05),
        };
        let (x, y) = (near(self.x.fraction(x)), near(self.y.fraction(y)));
        self.rect.lerp_inside(vec2(x, 1.0 - y))
    }

    /// The inverse of [`Plot::at`].
    pub fn values_at(&self, point: Pos2) -> (f32, f32) {
        let fraction = (point - self.rect.min) / self.rect.size();
        (self.x.value(fraction.x), self.y.value(1.0 - fraction.y))
    }

    /// Draws the grid and the labels of [`Axis::AUDIBLE`].
    pub fn frequency_grid(&self) {
        for decade in [10, 100, 1000, 10_000] {
            for step in (1..10).filter(|step| (20..=20_000).contains(&(step * decade))) {
                let hz = step * decade;
                let label = match (step, hz) {
                    (3 | 4 | 6.., _) => String::new(),
                    (_, 100) => "100 Hz".into(),
                    (_, 1000) => "1 kHz".into(),
                    (_, ..1000) => hz.to_string(),
                    _ => format!("{}k", hz / 1000),
                };
                let line = [color::GRID_FAINT, color::GRID][usize::from(step == 1)];
                self.x_tick(hz as f32, &label, line);
            }
        }
    }

    /// Draws one vertical grid line with its label below.
    pub fn x_tick(&self, value: f32, label: &str, line: Color32) {
        let x = self.at(value, 0.0).x;
        let span = self.rect.y_range();
        self.painter.vline(x, span, Stroke::new(1.0, line));
        if !label.is_empty() {
            let at = pos2(x, self.rect.bottom() + 7.0);
            self.label(at, Align2::CENTER_TOP, label);
        }
    }

    /// Draws horizontal grid lines with their labels on the left, leaving out those that are out
    /// of range or would crowd an earlier one.
    pub fn y_grid(&self, values: impl IntoIterator<Item = f32>, label: impl Fn(f32) -> String) {
        let mut taken: Vec<f32> = Vec::new();
        for value in values {
            let y = self.at(0.0, value).y;
            let has_room = taken.iter().all(|other| (y - other).abs() > 20.0);
            if has_room && self.rect.y_range().expand(0.5).contains(y) {
                let line = Stroke::new(1.0, color::GRID);
                self.painter.hline(self.rect.x_range(), y, line);
                let at = pos2(self.rect.left() - 7.0, y);
                self.label(at, Align2::RIGHT_CENTER, &label(value));
                taken.push(y);
            }
        }
    }

    /// Draws a label of an axis.
    pub fn label(&self, at: Pos2, align: Align2, text: &str) {
        face::AXIS.at(&self.outside, at, align, text, color::TEXT_FAINT);
    }

    /// Values along the horizontal axis up to `limit`, about `spacing` points apart.
    pub fn samples(&self, spacing: f32, limit: f32) -> impl Iterator<Item = f32> {
        let end = self.x.fraction(limit).min(1.0);
        let count = (self.rect.width() / spacing).clamp(2.0, 400.0) as u16;
        (0..=count).map(move |step| self.x.value(end * f32::from(step) / f32::from(count)))
    }

    /// Follows a function up to `limit`. Peaks and notches are narrower than any affordable
    /// spacing, and would flicker as they move, so each turning point is searched for.
    pub fn trace(&self, limit: f32, function: impl Fn(f32) -> f32) -> Vec<Pos2> {
        let sample = |x| (x, function(x));
        let coarse: Vec<_> = self.samples(2.0, limit).map(sample).collect();
        let mut points = coarse.clone();
        let place = |&(x, y): &(f32, f32)| self.at(x, y);
        for (point, around) in points[1..].iter_mut().zip(coarse.windows(3)) {
            let [before, middle, after] = [0, 1, 2].map(|index| around[index]);
            let (rise, fall) = (middle.1 - before.1, middle.1 - after.1);
            let bend = place(&before).y + place(&after).y - 2.0 * place(&middle).y;
            if rise * fall > 0.0 && bend.abs() > 1.0 {
                let mut reach = 0.25 * (after.0 - before.0);
                for _ in 0..5 {
                    for near in [point.0 - reach, point.0 + reach].map(sample) {
                        if (near.1 - point.1) * rise > 0.0 {
                            *point = near;
                        }
                    }
                    reach *= 0.5;
                }
            }
        }
        points.iter().map(place).collect()
    }

    /// Draws a curve.
    pub fn line(&self, points: Vec<Pos2>, color: Color32) {
        self.painter.line(points, Stroke::new(1.8, color));
    }

    /// Draws a curve that must differ from another by more than its colour.
    pub fn dashed(&self, points: &[Pos2], color: Color32) {
        let dashes = Shape::dashed_line(points, Stroke::new(1.5, color), 5.0, 3.0);
        self.painter.extend(dashes);
    }

    /// Shades between a curve and the height `base`, more strongly further from it.
    pub fn shade(&self, points: &[Pos2], base: f32, color: Color32) {
        let mut mesh = Mesh::default();
        for point in points {
            let depth = (2.0 * (point.y - base).abs() / self.rect.height()).min(1.0);
            mesh.colored_vertex(*point, color.gamma_multiply(0.3 + 0.7 * depth));
            mesh.colored_vertex(pos2(point.x, base), color.gamma_multiply(0.3));
        }
        self.painter.add(sheet(mesh, 2));
    }
}

/// The extent of an axis, which glides to `needed`. It stands still during a drag that began in
/// `area`, or the handle would run away from the pointer.
pub fn fitted_range(ui: &Ui, name: impl egui::AsIdSalt, needed: f32, area: Rect) -> f32 {
    let id = egui::Id::unique("range").with(name);
    let origin = ui.input(|input| input.pointer.press_origin());
    let held = origin.is_some_and(|origin| area.expand(8.0).contains(origin));
    let target = ui.data_mut(|data| {
        let target = data.get_temp_mut_or(id, needed);
        *target = if held { *target } else { needed };
        *target
    });
    ui.animate_value_with_time(id, target.ln(), 0.18).exp()
}

/// Joins vertices that come in rows of `width` into a surface.
pub fn sheet(mut mesh: Mesh, width: usize) -> Mesh {
    let width = width as u32;
    for corner in (width..mesh.vertices.len() as u32).filter(|index| index % width > 0) {
        let above = corner - width;
        mesh.add_triangle(above - 1, above, corner - 1);
        mesh.add_triangle(above, corner - 1, corner);
    }
    mesh
}
