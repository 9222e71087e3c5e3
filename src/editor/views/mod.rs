//! The parts of the window.

mod alignment;
mod allpass;
mod band_controls;
mod chain;
mod decay;
mod decay_handles;
mod fit_card;
mod glyph;
mod large_knobs;
mod matching;
mod meters;
mod onset;
mod parts;
mod phase_eq;
mod phaser;
mod poles;
mod reverb;
mod status;
mod top_bar;

use allverb_params::Param;
use allverb_presets::Library;
use egui::{Rect, Ui};

use super::jobs::Bench;
use super::layout::Cut;
use super::meter::Meter;
use super::presets::Presets;
use super::scene::Scene;
use super::spectrum::Spectrum;
use super::state::{Module, Quantity};
use super::theme::GAP;
use crate::feed::{Analysed, Readings};
use matching::Matching;
use onset::Onset;

/// The width of the column of large knobs.
const MAIN_KNOBS_WIDTH: f32 = 176.0;

/// What the views remember between frames.
pub struct Views {
    presets: Presets,
    /// Input and output.
    meters: [Meter; 2],
    spectrum: Spectrum,
    onset: Onset,
    matching: Matching,
}

impl Views {
    pub fn new(library: Option<Library>) -> Self {
        Self {
            presets: Presets::new(library),
            meters: Default::default(),
            spectrum: Spectrum::default(),
            onset: Onset::default(),
            matching: Matching::default(),
        }
    }

    /// Draws everything, in the order that the Tab key follows.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        scene: &mut Scene,
        readings: &Readings,
        bench: &mut Bench,
        window: Rect,
    ) {
        self.listen(ui, scene, readings);
        let mut rest = window.shrink(GAP);
        let bar = rest.cut_top(32.0, GAP);
        top_bar::show(ui, scene, bar, &mut self.presets, &mut self.meters);
        large_knobs::show(ui, scene, rest.cut_left(MAIN_KNOBS_WIDTH, GAP));
        match self.presets.is_browsing() {
            true => self.presets.show_browser(ui, scene, rest),
            false => self.show_modules(ui, scene, readings, bench, rest),
        }
        self.presets.show_dialog(ui, scene);
        if let Some(path) = self.matching.take_file(ui, window) {
            self.presets.close();
            bench.match_room(scene, path);
            ui.request_repaint();
        }
    }

    fn show_modules(
        &mut self,
        ui: &mut Ui,
        scene: &mut Scene,
        readings: &Readings,
        bench: &mut Bench,
        mut rest: Rect,
    ) {
        chain::show(ui, scene, rest.cut_top(50.0, GAP));
        let controls = rest.cut_bottom((0.28 * rest.height()).clamp(128.0, 144.0).round(), GAP);
        let spectrum = &self.spectrum;
        match scene.state.module {
            Module::Reverb => {
                let side = parts::side_card(&mut rest);
                decay::show(ui, scene, rest, spectrum, &mut self.matching, bench);
                reverb::side_card(ui, scene, side, &mut self.onset);
                reverb::controls(ui, scene, controls);
            }
            Module::Phaser => phaser::show(ui, scene, [rest, controls], spectrum, readings.sweep()),
            Module::PhaseEq => {
                let side = parts::side_card(&mut rest);
                let comparison = bench.comparison(scene);
                phase_eq::show(ui, scene, rest, spectrum, comparison.as_deref());
                fit_card::show(ui, scene, side, bench, &readings.recording);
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
        let sweeps = scene.why_idle(Param::PHASER_SHAPE).is_none();
        let (analysed, sweep) = match (scene.state.module, scene.state.quantity) {
            _ if self.presets.is_browsing() => (Analysed::Nothing, false),
            (Module::Reverb, _) => (Analysed::Tail, false),
            (Module::Phaser, _) => (Analysed::Output, sweeps),
            (Module::PhaseEq, Quantity::Magnitude) => (Analysed::Output, false),
            (Module::PhaseEq, _) => (Analysed::Nothing, false),
        };
        readings.want(analysed, sweep);
        self.spectrum.advance(readings, seconds);
        if self.spectrum.is_moving() || self.meters.iter().any(Meter::is_moving) {
            ui.request_repaint_after_secs(1.0 / 30.0);
        }
    }
}
