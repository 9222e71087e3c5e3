//! The parts of the window.

mod allpass;
mod band_controls;
mod chain;
mod decay;
mod glyph;
mod meters;
mod parts;
mod phase_eq;
mod phaser;
mod poles;
mod reverb;
mod top_bar;

use allverb_params::Param;
use allverb_presets::Library;
use egui::{Rect, Ui};

use super::layout::Cut;
use super::presets::Presets;
use super::scene::Scene;
use super::state::{Module, Quantity};
use super::theme::{self, GAP, color};
use super::widgets;
use crate::feed::{Meter, Readings, Spectrum};

/// The width of the column of large knobs.
const MAIN_KNOBS_WIDTH: f32 = 176.0;

/// What the views remember between frames.
pub struct Views {
    presets: Presets,
    /// Input and output.
    meters: [Meter; 2],
    spectrum: Spectrum,
}

impl Views {
    pub fn new(library: Option<Library>) -> Self {
        Self {
            presets: Presets::new(library),
            meters: Default::default(),
            spectrum: Spectrum::default(),
        }
    }

    /// Draws everything, in the order that the Tab key follows.
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene, readings: &Readings, window: Rect) {
        self.listen(ui, scene, readings);
        let mut rest = window.shrink(GAP);
        let bar = rest.cut_top(32.0, GAP);
        top_bar::show(ui, scene, bar, &mut self.presets, &mut self.meters);
        main_knobs(ui, scene, rest.cut_left(MAIN_KNOBS_WIDTH, GAP));
        match self.presets.is_browsing() {
            true => self.presets.show_browser(ui, scene, rest),
            false => self.show_modules(ui, scene, readings.sweep(), rest),
        }
        self.presets.show_dialog(ui, scene);
    }

    fn show_modules(&self, ui: &mut Ui, scene: &mut Scene, sweep: [f32; 2], mut rest: Rect) {
        chain::show(ui, scene, rest.cut_top(50.0, GAP));
        let controls = rest.cut_bottom((0.28 * rest.height()).clamp(128.0, 144.0).round(), GAP);
        match scene.state.module {
            Module::Reverb => reverb::show(ui, scene, rest, controls),
            Module::Phaser => phaser::show(ui, scene, [rest, controls], &self.spectrum, sweep),
            Module::PhaseEq => {
                let side = parts::side_card(&mut rest);
                phase_eq::show(ui, scene, rest, &self.spectrum);
                poles::show(ui, scene, side);
                band_controls::show(ui, scene, controls);
            }
        }
    }

    /// Takes the audio thread's readings, and asks for frames until what they raised has fallen.
    fn listen(&mut self, ui: &Ui, scene: &Scene, readings: &Readings) {
        let seconds = ui.input(|input| input.unstable_dt);
        for (meter, peaks) in self.meters.iter_mut().zip(readings.take_peaks()) {
            meter.advance(peaks, seconds);
        }
        let (spectrum, sweep) = match scene.state.module {
            _ if self.presets.is_browsing() => (false, false),
            Module::Reverb => (false, false),
            Module::Phaser => (true, scene.why_idle(Param::PHASER_SHAPE).is_none()),
            Module::PhaseEq => (scene.state.quantity == Quantity::Magnitude, false),
        };
        readings.want(spectrum, sweep);
        self.spectrum.advance(readings, seconds);
        if self.spectrum.is_moving() || self.meters.iter().any(Meter::is_moving) {
            ui.request_repaint_after_secs(1.0 / 30.0);
        }
    }
}

fn main_knobs(ui: &mut Ui, scene: &mut Scene, rect: Rect) {
    theme::panel(ui.painter(), rect, color::PANEL);
    let mut rest = rect.shrink(6.0).middle((rect.height() - 12.0).min(620.0));
    let height = rest.height() / 3.0;
    for param in [Param::FEEDBACK, Param::DELAY, Param::MIX] {
        widgets::large_knob(ui, scene, rest.cut_top(height, 0.0), param);
    }
}
