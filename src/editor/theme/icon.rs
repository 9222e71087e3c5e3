//! Line icons, drawn on a grid from -8 to 8 so that they are sharp at every scale.

use egui::{Color32, Painter, Pos2, Shape, Stroke, Vec2};

/// A line icon.
#[derive(Clone, Copy)]
pub enum Icon {
    Left,
    Right,
    Down,
    Check,
    Power,
    Undo,
    Redo,
    Save,
    Locked,
    Unlocked,
    Search,
    Freeze,
    Clear,
    Warning,
    Upwards,
    Sideways,
    Wait,
    LowBand,
    HighBand,
    LowCut,
    HighCut,
    Linked,
    Unlinked,
    Star,
    Ripple,
    Folder,
    Up,
}

impl Icon {
    /// Draws the icon around a point.
    pub fn draw(self, painter: &Painter, center: Pos2, color: Color32) {
        for line in self.lines() {
            let points = line.into_iter().map(|point| center + point).collect();
            painter.line(points, Stroke::new(1.4, color));
        }
    }

    /// Draws [`Icon::Star`] filled.
    pub fn draw_full_star(painter: &Painter, center: Pos2, color: Color32) {
        for tip in [2, 4, 6, 8, 10] {
            let ray = [tip - 1, tip, tip + 1].map(|point| center + star_point(point));
            let outline = [&[center], &ray[..]].concat();
            painter.add(Shape::convex_polygon(outline, color, Stroke::NONE));
        }
        Self::Star.draw(painter, center, color);
    }

    fn lines(self) -> Vec<Vec<Vec2>> {
        match self {
            Self::Left => mirrored(Self::Right.lines()),
            Self::Right => vec![path(&[(-2.0, -4.0), (2.0, 0.0), (-2.0, 4.0)])],
            Self::Down => vec![path(&[(-3.2, -1.4), (0.0, 1.8), (3.2, -1.4)])],
            Self::Check => vec![path(&[(-4.0, 0.0), (-1.2, 3.0), (4.0, -3.2)])],
            Self::Power => vec![
                arc((0.0, 0.5), 5.2, -55.0, 235.0),
                path(&[(0.0, -6.2), (0.0, 0.0)]),
            ],
            Self::Undo => vec![
                path(&[(-2.6, -5.8), (-5.8, -2.5), (-2.6, 0.8)]),
                [
                    path(&[(-5.5, -2.5)]),
                    arc((2.0, 1.5), 4.0, -90.0, 90.0),
                    path(&[(-1.5, 5.5)]),
                ]
                .concat(),
            ],
            Self::Redo => mirrored(Self::Undo.lines()),
            Self::Save => vec![
                path(&[(2.8, -5.5), (-5.5, -5.5), (-5.5, 5.5), (5.5, 5.5)]),
                path(&[(5.5, 6.2), (5.5, -2.8), (2.8, -5.5), (2.0, -5.5)]),
                path(&[(-2.7, 5.5), (-2.7, 1.0), (2.7, 1.0), (2.7, 5.5)]),
                path(&[(-2.7, -5.5), (-2.7, -2.4), (1.4, -2.4)]),
            ],
            Self::Locked => padlock(0.0, &[(2.7, -0.5)]),
            Self::Unlocked => padlock(-1.4, &[]),
            Self::Search => vec![
                arc((-1.0, -1.0), 4.2, 0.0, 360.0),
                path(&[(2.0, 2.0), (5.6, 5.6)]),
            ],
            Self::Freeze => [30.0_f32, 90.0, 150.0]
                .map(|degrees| Vec2::angled(degrees.to_radians()) * 5.8)
                .map(|end| vec![end, -end])
                .to_vec(),
            Self::Clear => vec![
                path(&[(-3.8, -3.8), (3.8, 3.8)]),
                path(&[(-3.8, 3.8), (3.8, -3.8)]),
            ],
            Self::Upwards => vec![
                path(&[(-2.6, -1.6), (0.0, -4.2), (2.6, -1.6)]),
                path(&[(-2.6, 1.6), (0.0, 4.2), (2.6, 1.6)]),
            ],
            Self::Sideways => vec![
                path(&[(-1.8, -2.6), (-4.4, 0.0), (-1.8, 2.6)]),
                path(&[(1.8, -2.6), (4.4, 0.0), (1.8, 2.6)]),
            ],
            Self::Wait => vec![path(&[(0.0, -4.8), (0.0, 0.4), (3.4, 2.2)])],
            Self::LowBand => mirrored(Self::HighBand.lines()),
            Self::HighBand => vec![path(&[(-5.0, -2.2), (-1.6, -2.2), (1.6, 2.2), (5.0, 2.2)])],
            Self::LowCut => mirrored(Self::HighCut.lines()),
            Self::HighCut => vec![path(&[(-4.6, -2.4), (0.0, -2.4), (1.6, -1.2), (3.8, 3.8)])],
            Self::Linked => [links(1.6), vec![path(&[(-2.8, 0.0), (2.8, 0.0)])]].concat(),
            Self::Unlinked => links(2.8),
            Self::Star => vec![(0..=11).map(star_point).collect()],
            Self::Ripple => {
                let point = |x: f32| Vec2::new(x, 3.8 * (0.97 * x).sin());
                vec![(-13..=13).map(|step| point(step as f32 / 2.0)).collect()]
            }
            Self::Folder => vec![
                path(&[(-6.0, 4.5), (-6.0, -4.5), (-2.0, -4.5), (-0.5, -2.5)]),
                path(&[(-0.5, -2.5), (6.0, -2.5), (6.0, 4.5), (-6.7, 4.5)]),
            ],
            Self::Up => vec![
                path(&[(-4.0, -1.0), (0.0, -5.0), (4.0, -1.0)]),
                path(&[(0.0, -4.5), (0.0, 5.5)]),
            ],
            Self::Warning => vec![
                arc((0.0, 0.0), 6.0, 0.0, 360.0),
                path(&[(0.0, -3.4), (0.0, 0.8)]),
                path(&[(0.0, 2.0), (0.0, 3.4)]),
            ],
        }
    }
}

fn path(points: &[(f32, f32)]) -> Vec<Vec2> {
    points.iter().map(Vec2::from).collect()
}

fn arc(center: (f32, f32), radius: f32, from_degrees: f32, to_degrees: f32) -> Vec<Vec2> {
    let angle = |step: u8| egui::lerp(from_degrees..=to_degrees, f32::from(step) / 20.0);
    (0..=20)
        .map(|step| Vec2::from(center) + radius * Vec2::angled(angle(step).to_radians()))
        .collect()
}

fn mirrored(mut lines: Vec<Vec<Vec2>>) -> Vec<Vec<Vec2>> {
    for point in lines.iter_mut().flatten() {
        point.x = -point.x;
    }
    lines
}

fn padlock(lift: f32, shackle_end: &[(f32, f32)]) -> Vec<Vec<Vec2>> {
    let shackle = arc((0.0, -3.0 + lift), 2.7, 180.0, 360.0);
    let body = [
        (-4.5, -0.5),
        (4.5, -0.5),
        (4.5, 5.5),
        (-4.5, 5.5),
        (-4.5, -1.2),
    ];
    vec![
        [path(&[(-2.7, -0.5)]), shackle, path(shackle_end)].concat(),
        path(&body),
    ]
}

/// The two halves of a chain, each this far from the middle.
fn links(gap: f32) -> Vec<Vec<Vec2>> {
    let (top, bottom) = (path(&[(gap, -3.0)]), path(&[(gap, 3.0)]));
    let half = vec![[top, arc((gap + 2.4, 0.0), 3.0, -90.0, 90.0), bottom].concat()];
    [half.clone(), mirrored(half)].concat()
}

/// The even ones are the tips.
fn star_point(index: u8) -> Vec2 {
    let radius = if index.is_multiple_of(2) { 5.4 } else { 2.5 };
    radius * Vec2::angled((36.0 * f32::from(index) - 90.0).to_radians())
}
