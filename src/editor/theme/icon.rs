//! Line icons, drawn on a grid from -8 to 8 so that they are sharp at every scale.

use egui::{Color32, Painter, Pos2, Stroke, Vec2};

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
    Shelf,
    LowCut,
    HighCut,
}

impl Icon {
    /// Draws the icon around a point.
    pub fn draw(self, painter: &Painter, center: Pos2, color: Color32) {
        for line in self.lines() {
            let points = line.into_iter().map(|point| center + point).collect();
            painter.line(points, Stroke::new(1.4, color));
        }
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
            Self::Shelf => vec![path(&[(-5.0, -2.2), (-1.6, -2.2), (1.6, 2.2), (5.0, 2.2)])],
            Self::LowCut => mirrored(Self::HighCut.lines()),
            Self::HighCut => vec![path(&[(-4.6, -2.4), (0.0, -2.4), (1.6, -1.2), (3.8, 3.8)])],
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
