//! What every view and widget works with during a frame.

use allverb_dsp::settings::BandType;
use allverb_dsp::{Settings, Transport};
use allverb_params::{Group, Param, Values};
use egui::Color32;

use super::edits::{Edits, Span};
use super::history::Direction;
use super::relevance;
use super::state::{Desk, Module, State};
use super::theme::color;

/// The parameters, the editor's state and what is heard.
pub struct Scene<'a> {
    pub edits: &'a mut Edits,
    pub state: &'a mut State,
    /// With the host's modulation. The displays draw this.
    pub heard: Settings,
    pub sample_rate_hz: f32,
    pub transport: Transport,
}

impl Scene<'_> {
    /// A parameter's value as its control shows it.
    pub fn value(&self, param: Param) -> f32 {
        self.edits.values().get(param)
    }

    /// That value with its unit and a true minus sign.
    pub fn text(&self, param: Param) -> String {
        param.format(self.value(param)).replace('-', "−")
    }

    /// Sets a parameter from its control, with what is linked to it.
    pub fn set(&mut self, param: Param, value: f32, span: Span) {
        let is_sync = matches!(param, Param::PHASER_SYNC | Param::PRE_DELAY_SYNC);
        // Turning a synced knob runs through the note lengths, and stops short of Off.
        let value = match is_sync && span != Span::Once {
            true => value.max(1.0),
            false => value,
        };
        let before = self.value(param);
        self.edits.set(param, value, span);
        if param == Param::DELAY && self.state.size_keeps_decay && self.value(param) != before {
            // From the start of the gesture, or a size that cannot hold the decay would lose it.
            let seconds = self
                .edits
                .values_before_gesture()
                .decay_seconds(self.sample_rate_hz);
            self.edits
                .set(Param::FEEDBACK, self.feedback_for(seconds), span);
        }
    }

    /// Moves to other settings and another desk in one step to undo. A locked Mix stays.
    pub fn replace(&mut self, values: Values, desk: Desk) {
        let values = self.with_lock(values);
        self.edits.replace(&values, &mut self.state.desk, desk);
    }

    /// Undoes or redoes one step.
    pub fn walk(&mut self, direction: Direction) {
        let held = self.state.mix_locked.then_some(Param::MIX);
        self.edits.walk(direction, &mut self.state.desk, held);
    }

    /// `values` with the present Mix, if that is locked.
    pub fn with_lock(&self, mut values: Values) -> Values {
        if self.state.mix_locked {
            values.set(Param::MIX, self.value(Param::MIX));
        }
        values
    }

    /// Leaves the page of a module that is off for that of one which is on.
    pub fn show_what_sounds(&mut self) {
        let settings = self.edits.values().to_settings();
        let shown = self.state.module;
        let mut pages = [shown, Module::Reverb, Module::Phaser, Module::PhaseEq].into_iter();
        self.state.module = pages.find(|page| page.is_on(&settings)).unwrap_or(shown);
    }

    /// The Feedback that gives the present settings this decay.
    pub fn feedback_for(&self, seconds: f32) -> f32 {
        let values = self.edits.values();
        values.feedback_for_decay(seconds, self.sample_rate_hz)
    }

    /// The decay of `values` with its unit.
    pub fn decay_text(&self, values: &Values) -> String {
        match values.decay_seconds(self.sample_rate_hz) {
            seconds @ ..9.995 => format!("{seconds:.2} s"),
            seconds => format!("{seconds:.1} s"),
        }
    }

    /// Completes "No effect while …" for a control that has none.
    pub fn why_idle(&self, param: Param) -> Option<&'static str> {
        relevance::why_idle(param, &self.heard)
    }

    /// The accent of a parameter's module, or grey if the parameter has no effect.
    pub fn accent(&self, param: Param) -> Color32 {
        match param.group() {
            _ if self.why_idle(param).is_some() => color::IDLE,
            Group::Reverb => color::REVERB,
            Group::Phaser => color::PHASER,
            Group::PhaseEq if param != Param::POLARITY => color::PHASE_EQ,
            Group::PhaseEq | Group::Output => color::NEUTRAL,
        }
    }

    /// `normal`, or the dimmed text colour if the parameter has no effect.
    pub fn ink(&self, param: Param, normal: Color32) -> Color32 {
        self.why_idle(param).map_or(normal, |_| color::TEXT_FAINT)
    }

    /// Where the curves end.
    pub fn nyquist_hz(&self) -> f32 {
        0.499 * self.sample_rate_hz
    }
}

impl Module {
    /// Whether the module changes the sound.
    pub fn is_on(self, settings: &Settings) -> bool {
        match self {
            Self::Reverb => settings.reverb.enabled,
            Self::Phaser => settings.phaser.enabled,
            Self::PhaseEq => {
                let mut bands = settings.bands.iter();
                settings.time_shift_ms > 0.0 || bands.any(|band| band.kind != BandType::Off)
            }
        }
    }
}
