//! The one way from the editor to the host's parameters: begin, set and end gestures.

use std::collections::BTreeMap;
use std::sync::Arc;

use allverb_dsp::Settings;
use allverb_params::{Param, Values};
use allverb_presets::Preset;
use egui::Context;
use nice_plug::context::gui::GuiContext;

use super::history::{Change, Direction, History, Step};
use super::state::Desk;
use crate::AllverbParams;
use crate::contain::contain;

/// Turns of the wheel and repeats of a key that come this close together are one gesture.
const NUDGE_SECONDS: f64 = 0.4;
/// How long the host may take to hand a new value back before its own shows again.
const ECHO_SECONDS: f64 = 1.0;

/// How long a gesture lasts.
#[derive(Clone, Copy, PartialEq)]
pub enum Span {
    /// It ends with the frame.
    Once,
    /// It ends when the mouse button is released.
    Drag,
    /// It ends after a pause.
    Nudge,
    /// As a nudge, and then the parameter goes back to its default.
    Pulse,
}

enum Message {
    Begin,
    Set(f32),
    End,
}

/// The parameters as the editor shows and changes them.
pub struct Edits {
    params: Arc<AllverbParams>,
    host: GuiContext,
    history: History,
    values: Values,
    /// While audio runs, a value takes effect only when the host hands it back. These have been
    /// sent, each at some time, and not yet seen again.
    in_flight: BTreeMap<Param, (f32, f64)>,
    /// The parameters whose gestures are open.
    open: Vec<Change>,
    span: Span,
    last_edit: f64,
    now: f64,
}

impl Edits {
    pub fn new(params: Arc<AllverbParams>, host: GuiContext, history: History) -> Self {
        Self {
            values: params.values(),
            params,
            host,
            history,
            in_flight: BTreeMap::new(),
            open: Vec::new(),
            span: Span::Once,
            last_edit: 0.0,
            now: 0.0,
        }
    }

    /// Reads the host's values.
    pub fn begin_frame(&mut self, context: &Context) {
        self.now = context.input(|input| input.time);
        self.values = self.params.values();
        self.in_flight.retain(|&param, &mut (value, sent)| {
            let waiting = self.values.get(param) != value && self.now < sent + ECHO_SECONDS;
            if waiting {
                self.values.set(param, value);
            }
            waiting
        });
    }

    /// Ends the gesture if it is over. No widget has to, so one that vanishes leaves none open.
    pub fn end_frame(&mut self, context: &Context) {
        let over = match self.span {
            Span::Once => true,
            Span::Drag => !context.input(|input| input.pointer.any_down()),
            Span::Nudge | Span::Pulse => self.now >= self.last_edit + NUDGE_SECONDS,
        };
        if over {
            self.finish();
        }
        if self.last_edit == self.now {
            // What was drawn before the edit still shows the old value.
            context.request_repaint();
        } else if !self.in_flight.is_empty() || !self.open.is_empty() {
            context.request_repaint_after_secs(0.1);
        }
    }

    /// The values that the controls show.
    pub fn values(&self) -> &Values {
        &self.values
    }

    /// The values as they were before the gesture that is under way.
    pub fn values_before_gesture(&self) -> Values {
        let mut values = self.values;
        for change in &self.open {
            values.set(change.param, change.from);
        }
        values
    }

    pub fn position(&self, param: Param) -> f32 {
        param.to_position(self.values.get(param))
    }

    /// The position with the host's modulation, if there is any.
    pub fn modulated_position(&self, param: Param) -> Option<f32> {
        let offset = self.params.modulated_position(param) - self.params.position(param);
        (offset.abs() > 1e-4).then(|| (self.position(param) + offset).clamp(0.0, 1.0))
    }

    /// What is heard, with the host's modulation.
    pub fn heard(&self) -> Settings {
        let heard = |param: Param| match self.modulated_position(param) {
            Some(position) => param.from_position(position),
            None => self.values.get(param),
        };
        Values::from_fn(heard).to_settings()
    }

    /// Sets a parameter. Edits in one frame, or during one drag, are one step to undo.
    pub fn set(&mut self, param: Param, value: f32, span: Span) {
        let (from, to) = (self.values.get(param), param.confine(value));
        if from == to {
            return;
        }
        let is_open = self.open.iter().any(|change| change.param == param);
        let joins = match self.span {
            Span::Drag => true,
            own => own == span && (is_open || self.last_edit == self.now),
        };
        if !joins || self.open.is_empty() {
            self.finish();
            self.span = span;
        }
        match self.open.iter_mut().find(|change| change.param == param) {
            Some(change) => change.to = to,
            None => {
                self.tell_host(param, Message::Begin);
                self.open.push(Change { param, from, to });
            }
        }
        self.send(param, to);
    }

    /// Moves to other settings and another desk in one step to undo.
    pub fn replace(&mut self, values: &Values, desk: &mut Desk, new_desk: Desk) {
        self.finish();
        let changes = values.iter().filter_map(|(param, to)| {
            let from = self.values.get(param);
            (from != to && is_setting(param)).then_some(Change { param, from, to })
        });
        let step = Step {
            changes: changes.collect(),
            desks: (*desk != new_desk).then(|| [desk.clone(), new_desk]),
        };
        if !step.changes.is_empty() || step.desks.is_some() {
            self.history.record(step.clone());
            self.carry_out(step, desk);
        }
    }

    pub(super) fn can_walk(&self, direction: Direction) -> bool {
        let editing = self.open.iter().any(|change| is_setting(change.param));
        match direction {
            Direction::Undo if editing => true,
            _ => self.history.has(direction),
        }
    }

    /// Undoes or redoes one step. `held` moves only if the step was an edit of it alone.
    pub(super) fn walk(&mut self, direction: Direction, desk: &mut Desk, held: Option<Param>) {
        self.finish();
        if let Some(mut step) = self.history.walk(direction) {
            if step.changes.len() > 1 || step.desks.is_some() {
                step.changes.retain(|change| Some(change.param) != held);
            }
            self.carry_out(step, desk);
        }
    }

    fn carry_out(&mut self, step: Step, desk: &mut Desk) {
        for Change { param, to, .. } in step.changes {
            self.tell_host(param, Message::Begin);
            self.send(param, to);
            self.tell_host(param, Message::End);
        }
        if let Some([_, after]) = step.desks {
            *desk = after;
        }
        self.last_edit = self.now;
    }

    fn finish(&mut self) {
        let mut changes = std::mem::take(&mut self.open);
        for &Change { param, .. } in &changes {
            if self.span == Span::Pulse {
                self.send(param, param.default());
            }
            self.tell_host(param, Message::End);
        }
        changes.retain(|change| change.from != change.to && is_setting(change.param));
        if !changes.is_empty() {
            let desks = None;
            self.history.record(Step { changes, desks });
        }
    }

    fn send(&mut self, param: Param, value: f32) {
        self.values.set(param, value);
        self.in_flight.insert(param, (value, self.now));
        self.last_edit = self.now;
        self.tell_host(param, Message::Set(param.to_position(value)));
    }

    #[expect(unsafe_code, reason = "the safe setter needs each parameter's type")]
    fn tell_host(&self, param: Param, message: Message) {
        let pointer = self.params.ptr(param);
        // SAFETY: The pointer leads into `self.params`, which this keeps alive.
        unsafe {
            match message {
                Message::Begin => self.host.raw_begin_set_parameter(pointer),
                Message::Set(position) => self.host.raw_set_parameter_normalized(pointer, position),
                Message::End => self.host.raw_end_set_parameter(pointer),
            }
        }
    }
}

impl Drop for Edits {
    /// A window that closes during a drag must not leave the host recording.
    fn drop(&mut self) {
        // The framework panics here if the host has already destroyed the instance.
        contain(|| self.finish());
    }
}

/// A/B and undo cover the same parameters as presets do.
fn is_setting(param: Param) -> bool {
    Preset::params().any(|other| other == param)
}
