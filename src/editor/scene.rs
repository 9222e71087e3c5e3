//! What every view and widget works with during a frame.

use allverb_dsp::{Settings, Transport};
use allverb_params::{Group, Param};
use egui::Color32;

use super::edits::Edits;
use super::relevance;
use super::state::State;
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
