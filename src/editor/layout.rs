//! Layout by cutting pieces off a rectangle, so that neighbours cannot overlap.

use egui::{Rect, ScrollArea, Ui, UiBuilder, vec2};

/// Each `cut_` method returns a piece and leaves the rest, less a gap.
pub trait Cut {
    fn cut_left(&mut self, width: f32, gap: f32) -> Rect;
    fn cut_right(&mut self, width: f32, gap: f32) -> Rect;
    fn cut_top(&mut self, height: f32, gap: f32) -> Rect;
    fn cut_bottom(&mut self, height: f32, gap: f32) -> Rect;
    /// A band of this height through the middle.
    fn middle(&self, height: f32) -> Rect;
}

impl Cut for Rect {
    fn cut_left(&mut self, width: f32, gap: f32) -> Rect {
        let piece = self.with_max_x(self.left() + width);
        self.min.x += width + gap;
        piece
    }

    fn cut_right(&mut self, width: f32, gap: f32) -> Rect {
        let piece = self.with_min_x(self.right() - width);
        self.max.x -= width + gap;
        piece
    }

    fn cut_top(&mut self, height: f32, gap: f32) -> Rect {
        let piece = self.with_max_y(self.top() + height);
        self.min.y += height + gap;
        piece
    }

    fn cut_bottom(&mut self, height: f32, gap: f32) -> Rect {
        let piece = self.with_min_y(self.bottom() - height);
        self.max.y -= height + gap;
        piece
    }

    fn middle(&self, height: f32) -> Rect {
        Rect::from_center_size(self.center(), vec2(self.width(), height))
    }
}

/// Shares out a rectangle's width in proportion to `weights`.
pub fn columns<const N: usize>(mut rect: Rect, weights: [f32; N], gap: f32) -> [Rect; N] {
    let unit = (rect.width() - gap * (N - 1) as f32) / weights.iter().sum::<f32>();
    weights.map(|weight| rect.cut_left(weight * unit, gap))
}

/// Takes the next `height` of a column.
pub fn row(ui: &mut Ui, height: f32) -> Rect {
    ui.allocate_space(vec2(ui.available_width(), height)).1
}

/// Fills `rect` with a column that scrolls.
pub fn scrolling(
    ui: &mut Ui,
    name: impl egui::AsIdSalt,
    rect: Rect,
    contents: impl FnOnce(&mut Ui),
) {
    let mut inside = ui.new_child(UiBuilder::new().id_salt(name).max_rect(rect));
    ScrollArea::vertical()
        .auto_shrink(false)
        .animated(false)
        .show(&mut inside, contents);
}
