//! Keeps the window and the saved size and zoom in step.

use egui::accesskit::Role;
use egui::{
    Context, CursorIcon, Event, Id, Rect, Sense, Stroke, Ui, Vec2, ViewportCommand, WidgetInfo,
    vec2,
};

use super::state::{MAX_SIZE, MIN_SIZE, State};
use super::theme::color;

/// Follows the window's size.
#[derive(Default)]
pub struct Sizing {
    /// The size in the last frame, and the saved size then.
    last: Option<(Vec2, [f32; 2])>,
}

impl Sizing {
    /// Resizes the window if the state has changed, and updates the state if the window has.
    pub fn follow(&mut self, context: &Context, state: &mut State) {
        if context.zoom_factor() != state.zoom {
            // It takes effect in the next frame, and only then does a size in points mean the same.
            context.set_zoom_factor(state.zoom);
            self.last = None;
            return;
        }
        let actual = context.content_rect().size().round();
        match self.last {
            Some((last, saved)) if saved == state.size => {
                if actual != last {
                    state.size = actual.clamp(MIN_SIZE, MAX_SIZE).into();
                }
            }
            _ => context.send_viewport_cmd(ViewportCommand::InnerSize(state.size.into())),
        }
        self.last = Some((actual, state.size));
    }
}

/// The corner that resizes the window, for hosts whose own frame does not.
pub fn grip(ui: &Ui, window: Rect) {
    let rect = Rect::from_min_max(window.max - Vec2::splat(14.0), window.max);
    let response = ui.interact(rect, Id::unique("grip"), Sense::DRAG);
    response.widget_info(|| WidgetInfo::labeled(Role::Splitter, true, "Resize"));
    // A move that leaves the window has no delta, so this goes by the event.
    let is_move = |event: &Event| matches!(event, Event::PointerMoved(_));
    if let Some(pointer) = ui.input(|input| input.pointer.latest_pos())
        && response.dragged()
        && !response.drag_started()
        && ui.input(|input| input.events.iter().any(is_move))
    {
        let size = (pointer.to_vec2() + rect.size() / 2.0).round();
        ui.send_viewport_cmd(ViewportCommand::InnerSize(size.clamp(MIN_SIZE, MAX_SIZE)));
    }
    let ink = if response.dragged() {
        color::TEXT
    } else {
        color::IDLE
    };
    for reach in [4.0, 8.0] {
        let corner = window.max - Vec2::splat(2.5);
        let ends = [corner - vec2(reach, 0.0), corner - vec2(0.0, reach)];
        ui.painter().line_segment(ends, Stroke::new(1.0, ink));
    }
    response.on_hover_and_drag_cursor(CursorIcon::ResizeNwSe);
}
