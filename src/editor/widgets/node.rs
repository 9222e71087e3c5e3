//! A handle on a display that moves up to three parameters.

use allverb_params::Param;
use egui::accesskit::Role;
use egui::{Align2, CursorIcon, Id, Pos2, Rect, Response, Sense, Ui, Vec2, WidgetInfo, vec2};

use super::{context_menu, control, tooltip};
use crate::editor::edits::Span;
use crate::editor::scene::Scene;
use crate::editor::theme::{self, Icon, color, face};

const RADIUS: f32 = 9.0;

/// What tells a handle from the others on its display.
pub enum Mark<'a> {
    Text(&'a str),
    Icon(Icon),
}

/// A handle on a display.
pub struct Node<'a> {
    /// Its accessible name.
    pub name: &'a str,
    pub help: &'a str,
    /// The display that it stays in.
    pub bounds: Rect,
    pub at: Pos2,
    /// The parameters that follow it sideways and upwards.
    pub along: [Option<Param>; 2],
    /// The parameter that the wheel moves.
    pub wheel: Param,
}

impl Node<'_> {
    /// Handles the wheel, the keys and double-clicks. The caller turns the point that the node
    /// was dragged to into values, since only it knows the axes.
    pub fn interact(&self, ui: &Ui, scene: &mut Scene) -> (Response, Option<Pos2>) {
        let at = self.bounds.clamp(self.at);
        let rect = Rect::from_center_size(at, Vec2::splat(2.0 * RADIUS + 4.0));
        let response = ui.interact(rect, Id::unique(self.name), Sense::click_and_drag());
        control::turn_wheel(&response, scene, self.wheel, 1.0);
        let arrows = control::arrows(&response);
        for (param, steps) in self.along.into_iter().zip([arrows.x, arrows.y]) {
            control::nudge(ui, scene, param.unwrap_or(self.wheel), steps);
        }
        let reset = context_menu::show(&response, &[("Reset", true)]).is_some();
        if reset || control::wants_default(&response) {
            for param in self.params() {
                scene.edits.set(param, param.default(), Span::Once);
            }
        }
        response.widget_info(|| WidgetInfo {
            current_text_value: Some(self.reading(scene)),
            ..WidgetInfo::labeled(Role::Slider, true, self.name)
        });
        tooltip(&response, self.name, self.help, scene.why_idle(self.lead()));
        if response.hovered() || response.dragged() {
            ui.set_cursor_icon(CursorIcon::Grab);
        }
        let target = control::follow_drag(&response, at.to_vec2(), self.bounds);
        (response, target.map(Vec2::to_pos2))
    }

    /// Draws the node as a ring, or as a disc if it is `filled`.
    pub fn draw(&self, ui: &Ui, scene: &Scene, response: &Response, mark: Mark, filled: bool) {
        let (painter, at) = (ui.painter(), response.rect.center());
        let accent = scene.accent(self.lead());
        if response.hovered() || response.dragged() {
            painter.circle_filled(at, RADIUS + 6.0, accent.gamma_multiply(0.25));
        }
        let (fill, ink) = match (filled, accent) {
            (true, color::IDLE) => (color::CHOSEN, color::TEXT),
            (true, _) => (accent, color::INK),
            (false, _) => (color::WELL, scene.ink(self.lead(), accent)),
        };
        painter.circle_filled(at, RADIUS + 0.5, accent);
        painter.circle_filled(at, RADIUS - 1.0, fill);
        match mark {
            Mark::Text(text) => _ = face::MARK.at(painter, at, Align2::CENTER_CENTER, text, ink),
            Mark::Icon(icon) => icon.draw(painter, at, ink),
        }
        self.draw_marks(ui, scene, response);
    }

    /// Draws the focus, and the values while the node is under the pointer.
    pub fn draw_marks(&self, ui: &Ui, scene: &Scene, response: &Response) {
        if response.has_focus() {
            theme::focus_corners(ui.painter(), response.rect.center(), RADIUS + 4.0);
        }
        if !response.hovered() && !response.dragged() {
            return;
        }
        let layer = egui::LayerId::new(egui::Order::Foreground, Id::unique("reading"));
        let painter = ui.painter().clone().with_layer_id(layer);
        let text = self.reading(scene);
        let size = vec2(face::LABEL.width(&painter, &text) + 16.0, 22.0);
        let at = response.rect.center();
        let lift = if at.y < self.bounds.top() + 40.0 {
            30.0
        } else {
            -30.0
        };
        let x = at.x.min(self.bounds.right() - size.x / 2.0);
        let x = x.max(self.bounds.left() + size.x / 2.0);
        let rect = Rect::from_center_size(egui::pos2(x, at.y + lift), size);
        painter.rect_filled(rect, theme::RADIUS, color::HOVER);
        face::LABEL.at(
            &painter,
            rect.center(),
            Align2::CENTER_CENTER,
            &text,
            color::TEXT,
        );
    }

    fn lead(&self) -> Param {
        self.along[1].or(self.along[0]).unwrap_or(self.wheel)
    }

    fn params(&self) -> impl Iterator<Item = Param> {
        let wheel = Some(self.wheel).filter(|wheel| !self.along.contains(&Some(*wheel)));
        self.along.into_iter().chain([wheel]).flatten()
    }

    fn reading(&self, scene: &Scene) -> String {
        let part = |param: Param| match param {
            Param::FEEDBACK => format!("Decay {}", scene.decay_text(scene.edits.values())),
            _ => format!("{} {}", param.short_name(), scene.text(param)),
        };
        self.params().map(part).collect::<Vec<_>>().join("  ·  ")
    }
}
