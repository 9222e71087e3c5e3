//! What a frame has painted.

use egui::epaint::{Mesh, TessellationOptions, Tessellator, TextShape};
use egui::{Color32, Pos2, Rect, Shape};

use super::Rig;

/// One piece of text on the screen.
#[derive(Debug)]
pub struct Text {
    pub text: String,
    /// Around the glyphs themselves.
    pub rect: Rect,
    pub clip: Rect,
    pub ink: Color32,
    pub elided: bool,
    /// Its place in the order of painting.
    pub depth: usize,
}

/// A frame's shapes from back to front, each with the rectangle that clips it.
pub struct Painting(Vec<(Rect, Shape)>);

impl Rig {
    pub fn painting(&self) -> Painting {
        fn flatten(clip: Rect, shape: &Shape) -> Vec<(Rect, Shape)> {
            match shape {
                Shape::Vec(parts) => parts.iter().flat_map(|part| flatten(clip, part)).collect(),
                Shape::Text(text) if text.galley.text().is_empty() => Vec::new(),
                _ => vec![(clip, shape.clone())],
            }
        }
        let shapes = self.harness.output().shapes.iter();
        let shapes = shapes.flat_map(|clipped| flatten(clipped.clip_rect, &clipped.shape));
        Painting(shapes.collect())
    }

    pub fn shows(&self, part: &str) -> bool {
        let texts = self.painting().texts();
        texts.iter().any(|text| text.text.contains(part))
    }
}

impl Painting {
    pub fn shapes(&self) -> impl Iterator<Item = &Shape> {
        self.0.iter().map(|(_, shape)| shape)
    }

    pub fn texts(&self) -> Vec<Text> {
        let text = |depth, clip, shape: &TextShape| Text {
            text: shape.galley.text().into(),
            rect: shape.visual_bounding_rect(),
            clip,
            ink: match shape.galley.job.sections[0].format.color {
                Color32::PLACEHOLDER => shape.fallback_color,
                own => own,
            },
            elided: shape.galley.elided,
            depth,
        };
        let shapes = self.0.iter().enumerate();
        let texts = shapes.filter_map(|(depth, (clip, shape))| match shape {
            Shape::Text(shape) => Some(text(depth, *clip, shape)),
            _ => None,
        });
        texts.collect()
    }

    /// The curves of the displays, as opposed to the short lines of knobs and icons.
    pub fn curves(&self) -> Vec<Vec<Pos2>> {
        let curves = self.shapes().filter_map(|shape| match shape {
            Shape::Path(path) if path.points.len() > 60 && path.stroke.width > 1.5 => {
                Some(path.points.clone())
            }
            _ => None,
        });
        curves.collect()
    }

    /// The colour at a point once the shapes before `depth` are blended, as the renderer would.
    pub fn color_at(&self, point: Pos2, depth: usize) -> Color32 {
        let options = TessellationOptions::default();
        let mut tessellator = Tessellator::new(1.0, options, [1, 1], Vec::new());
        let mut color = Color32::BLACK;
        for (clip, shape) in &self.0[..depth] {
            let bounds = shape.visual_bounding_rect().intersect(*clip);
            if bounds.contains(point) && !matches!(shape, Shape::Text(_)) {
                let mut mesh = Mesh::default();
                tessellator.tessellate_shape(shape.clone(), &mut mesh);
                color = color.blend(sample(&mesh, point));
            }
        }
        color
    }
}

fn sample(mesh: &Mesh, point: Pos2) -> Color32 {
    let in_triangle = |indices: &[u32]| {
        let corners = [0, 1, 2].map(|corner| mesh.vertices[indices[corner] as usize]);
        let areas = [0, 1, 2].map(|corner| {
            let [a, b] = [1, 2].map(|next| corners[(corner + next) % 3].pos - point);
            a.x * b.y - a.y * b.x
        });
        let weights = areas.map(|area| area / areas.iter().sum::<f32>());
        let [red, green, blue, alpha] = [0, 1, 2, 3].map(|channel| {
            let part = |corner: usize| weights[corner] * f32::from(corners[corner].color[channel]);
            (part(0) + part(1) + part(2)).round() as u8
        });
        let inside = weights.iter().all(|weight| (0.0..=1.0).contains(weight));
        inside.then_some(Color32::from_rgba_premultiplied(red, green, blue, alpha))
    };
    let found = mesh.indices.chunks(3).find_map(in_triangle);
    found.unwrap_or(Color32::TRANSPARENT)
}
