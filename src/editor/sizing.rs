//! Keeps the window and the saved size and zoom in step.
//!
//! The host has the last word on the window's size. So the editor asks for the size that it wants,
//! and draws at whatever zoom makes everything fit into the one that it has. Sizes here are in the
//! screen's points, before any zoom.

use egui::accesskit::Role;
use egui::{
    Context, CursorIcon, Event, Id, Rect, Sense, Stroke, Ui, Vec2, ViewportCommand, WidgetInfo,
    vec2,
};

use super::state::{MAX_SIZE, MIN_SIZE, SMALLEST_WINDOW, State};
use super::theme::color;

/// What the host's frame and the desktop's panels take of the screen.
const SCREEN_MARGIN: Vec2 = vec2(20.0, 120.0);
/// A host can lose a request that comes while it is laying its window out.
const ASK_AGAIN_SECONDS: f64 = 0.4;
const ASKS: u8 = 5;

/// Follows the window's size.
#[derive(Default)]
pub struct Sizing {
    /// The window and the zoom that was drawn at, in the last frame.
    last: Option<(Vec2, f32)>,
    /// The size and zoom of the state, as they were last acted on.
    saved: Option<([f32; 2], f32)>,
    request: Option<Request>,
}

/// A size that the host has yet to give.
struct Request {
    window: Vec2,
    asks: u8,
    next_ask: f64,
}

/// The zoom that is wanted, or the largest at which everything fits into `window`.
pub fn fitting_zoom(window: Vec2, wanted: f32) -> f32 {
    // Half a point is lost to rounding at a fractional scale.
    let fitting = ((window + Vec2::splat(0.5)) / MIN_SIZE).min_elem();
    wanted.min((100.0 * fitting).floor() / 100.0).max(0.2)
}

fn is_same(a: Vec2, b: Vec2) -> bool {
    (a - b).abs().max_elem() < 1.0
}

impl Sizing {
    /// Resizes the window if the state has changed, and updates the state if the window has.
    pub fn follow(&mut self, context: &Context, state: &mut State) {
        let zoom = context.zoom_factor();
        let (last_window, last_zoom) = self.last.unwrap_or((Vec2::ZERO, zoom));
        let mut window = context.content_rect().size() * zoom;
        if zoom != last_zoom {
            // In the first frame at a new zoom, egui only guesses at the size.
            window = last_window;
            context.request_repaint();
        } else if (window - last_window).length() < 0.25 {
            // Rounding must not tip the zoom to and fro.
            window = last_window;
        }
        self.last = Some((window, zoom));

        if self.saved != Some((state.size, state.zoom)) {
            let screen = context.input(|input| input.viewport().monitor_size);
            let room = screen.map_or(Vec2::INFINITY, |screen| screen * zoom - SCREEN_MARGIN);
            self.request = Some(Request {
                window: state.window().min(room).max(SMALLEST_WINDOW).round(),
                asks: 0,
                next_ask: 0.0,
            });
        } else if self.request.is_none() && !is_same(window, last_window) {
            state.set_window(window);
        }
        self.saved = Some((state.size, state.zoom));
        self.ask(context, window);
        context.set_zoom_factor(fitting_zoom(window, state.zoom));
    }

    fn ask(&mut self, context: &Context, window: Vec2) {
        let now = context.input(|input| input.time);
        self.request.take_if(|request| {
            is_same(request.window, window) || (request.asks == ASKS && now >= request.next_ask)
        });
        if let Some(request) = &mut self.request {
            if now >= request.next_ask {
                let size = request.window / context.zoom_factor();
                context.send_viewport_cmd(ViewportCommand::InnerSize(size));
                request.asks += 1;
                request.next_ask = now + ASK_AGAIN_SECONDS;
            }
            context.request_repaint_after_secs((request.next_ask - now) as f32);
        }
    }
}

/// The corner that resizes the window, for hosts whose own frame does not.
pub fn grip(ui: &Ui, window: Rect, state: &mut State) {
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
        let size = (pointer.to_vec2() + rect.size() / 2.0).min(MAX_SIZE);
        state.set_window(size * ui.zoom_factor());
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
