//! The handling that all controls of parameters share: drag, wheel, keys and clicks.

use allverb_params::{Kind, Param};
use egui::accesskit::{Action, Role};
use egui::{
    Event, EventFilter, Id, Key, MouseWheelUnit, PointerButton, Popup, Rect, Response, Sense, Ui,
    Vec2, WidgetInfo,
};

use super::{context_menu, tooltip};
use crate::editor::edits::Span;
use crate::editor::scene::Scene;

/// The drag that crosses a whole range.
const RANGE_POINTS: f32 = 220.0;
/// The drag from one option to the next, if the range has room for it.
const STEP_POINTS: f32 = 28.0;
/// The share of a continuous range that an arrow key moves.
const KEY_STEP: f32 = 0.01;
/// The scroll on a touchpad that counts as one notch of a wheel.
const NOTCH_POINTS: f32 = 40.0;

/// Makes `rect` a control of `param`. What a single click does is up to the caller.
pub fn control(ui: &Ui, scene: &mut Scene, rect: Rect, param: Param, role: Role) -> Response {
    let response = ui.interact(rect, Id::unique(param), Sense::click_and_drag());
    let is_knob = role == Role::Slider;
    // In a list of options, down leads to the next.
    let is_list = matches!(param.kind(), Kind::Choice(_)) && !is_knob;
    let up = if is_list { -1.0 } else { 1.0 };
    drag(&response, scene, param, up);
    context_menu::for_param(&response, scene, param, is_knob);
    turn_wheel(&response, scene, param, up);
    if !Popup::is_id_open(ui, Popup::default_response_id(&response)) {
        let arrows = arrows(&response);
        nudge(ui, scene, param, arrows.x + up * arrows.y);
        for (key, position) in [(Key::Home, 0.0), (Key::End, 1.0)] {
            if pressed(&response, key) {
                let value = param.from_position(position);
                scene.set(param, value, Span::Once);
            }
        }
    }
    if wants_default(&response) {
        scene.set(param, param.default(), Span::Once);
    }

    let (value, text) = (scene.value(param), scene.text(param));
    response.widget_info(|| WidgetInfo {
        current_text_value: Some(text.clone()),
        value: Some(param.to_position(value).into()),
        selected: (param.kind() == Kind::Switch).then_some(value > 0.0),
        ..WidgetInfo::labeled(role, true, param.name())
    });
    let title = match param {
        Param::FEEDBACK => "Decay (Feedback)",
        Param::DELAY => "Size (Delay)",
        _ => param.name(),
    };
    tooltip(&response, title, param.help(), scene.why_idle(param));
    response
}

/// A tenth while Shift is held.
fn fineness(context: &egui::Context) -> f32 {
    let fine = context.input(|input| input.modifiers.shift);
    if fine { 0.1 } else { 1.0 }
}

/// Follows a drag from `start`. It adds up each frame's movement, so Shift can come and go without
/// a jump, and keeps the sum within `bounds`, so turning back takes effect at once.
pub fn follow_drag(response: &Response, start: Vec2, bounds: Rect) -> Option<Vec2> {
    let button = PointerButton::Primary;
    if !response.dragged_by(button) && !response.drag_stopped_by(button) {
        return None;
    }
    let context = &response.ctx;
    let movement = context.input(|input| input.pointer.delta()) * fineness(context);
    let started = response.drag_started();
    let reached = context.data_mut(|data| {
        let reached = data.get_temp_mut_or(response.id, start);
        let from = if started { start } else { *reached };
        *reached = bounds.clamp((from + movement).to_pos2()).to_vec2();
        *reached
    });
    (movement != Vec2::ZERO).then_some(reached)
}

/// Drags `param` up and down; `up` is 1 or -1.
pub fn drag(response: &Response, scene: &mut Scene, param: Param, up: f32) {
    let steps = param
        .step_count()
        .map_or(f32::INFINITY, |steps| steps as f32);
    let length = RANGE_POINTS.min(STEP_POINTS * steps) * -up;
    let start = Vec2::DOWN * length * scene.edits.position(param);
    let bounds = Rect::from_two_pos(egui::Pos2::ZERO, egui::pos2(0.0, length));
    if let Some(reached) = follow_drag(response, start, bounds) {
        let value = param.from_position(reached.y / length);
        scene.set(param, value, Span::Drag);
    }
}

/// The notches that the wheel has turned up over a widget.
pub fn wheel(response: &Response) -> f32 {
    let notches = |event: &Event| match *event {
        // Some systems turn the wheel sideways while Shift is held.
        Event::MouseWheel { unit, delta, .. } => match unit {
            MouseWheelUnit::Point => (delta.x + delta.y) / NOTCH_POINTS,
            _ => delta.x + delta.y,
        },
        _ => 0.0,
    };
    match response.hovered() || response.dragged() {
        true => response
            .ctx
            .input(|input| input.events.iter().map(notches).sum()),
        false => 0.0,
    }
}

/// As [`wheel`], saving up a touchpad's fractions until they make a whole notch.
pub fn whole_notches(response: &Response) -> f32 {
    let notches = wheel(response);
    if notches == 0.0 {
        return 0.0;
    }
    response.ctx.data_mut(|data| {
        let saved = data.get_temp_mut_or(response.id, 0.0_f32);
        let total = *saved + notches;
        *saved = total.fract();
        total.trunc()
    })
}

/// Moves `param` by the wheel; `up` is 1 or -1.
pub fn turn_wheel(response: &Response, scene: &mut Scene, param: Param, up: f32) {
    let steps = match param.kind() {
        Kind::Number => 2.0 * wheel(response),
        _ => whole_notches(response),
    };
    nudge(&response.ctx, scene, param, up * steps);
}

/// The steps to the right and upwards that keys ask of a widget with the focus.
pub fn arrows(response: &Response) -> Vec2 {
    let context = &response.ctx;
    let requests = |action| context.input(|i| i.num_accesskit_action_requests(response.id, action));
    let mut steps =
        Vec2::X * (requests(Action::Increment) as f32 - requests(Action::Decrement) as f32);
    if response.has_focus() {
        let arrows_stay = EventFilter {
            horizontal_arrows: true,
            vertical_arrows: true,
            ..EventFilter::default()
        };
        context.memory_mut(|memory| memory.set_focus_lock_filter(response.id, arrows_stay));
        let count = |key| context.input(|input| input.num_presses(key)) as f32;
        steps.x += count(Key::ArrowRight) - count(Key::ArrowLeft);
        steps.y += count(Key::ArrowUp) - count(Key::ArrowDown);
        steps.y += 10.0 * (count(Key::PageUp) - count(Key::PageDown));
    }
    steps
}

/// Whether `key` went down while the widget had the focus.
pub fn pressed(response: &Response, key: Key) -> bool {
    response.has_focus() && response.ctx.input(|input| input.key_pressed(key))
}

/// Whether a double-click or a key asks for the default.
pub fn wants_default(response: &Response) -> bool {
    response.double_clicked() || pressed(response, Key::Delete) || pressed(response, Key::Backspace)
}

/// Moves `param` by a number of key steps.
pub fn nudge(context: &egui::Context, scene: &mut Scene, param: Param, steps: f32) {
    if steps == 0.0 {
        return;
    }
    let step = match param.step_count() {
        Some(count) => 1.0 / count as f32,
        None => KEY_STEP * fineness(context),
    };
    // A small step may end where it began, as it does between a cut's Off and its first frequency.
    let position = scene.edits.position(param);
    let mut values =
        (1..100).map(|times| param.from_position(position + times as f32 * steps * step));
    if let Some(value) = values.find(|&value| value != scene.value(param)) {
        scene.set(param, value, Span::Nudge);
    }
}
