//! One frame of the editor.

use std::sync::Arc;

use allverb_presets::Library;
use egui::{Align2, Ui, UiBuilder};
use nice_plug::context::gui::GuiContext;

use super::edits::Edits;
use super::history::History;
use super::jobs::Jobs;
use super::scene::Scene;
use super::sizing::{self, Sizing};
use super::state::{MIN_SIZE, State};
use super::theme::{color, face};
use super::views::Views;
use crate::AllverbParams;
use crate::contain::contain;
use crate::feed::Readings;

const STOPPED: &str = "The editor has stopped because of a fault. The sound is not affected.\n\
                       Close this window and open it again.";

/// Everything inside the editor's window.
pub struct Interface {
    readings: Arc<Readings>,
    jobs: Jobs,
    /// Gone after a panic.
    running: Option<Running>,
}

struct Running {
    params: Arc<AllverbParams>,
    edits: Edits,
    state: State,
    /// The saved text that `state` stands for. Any other was put there by the host.
    saved: String,
    sizing: Sizing,
    views: Views,
}

impl Interface {
    /// An interface to one instance. `library` holds the user's presets.
    pub fn new(
        params: Arc<AllverbParams>,
        readings: Arc<Readings>,
        host: GuiContext,
        history: History,
        library: Option<Library>,
    ) -> Self {
        let running = contain(|| Running {
            edits: Edits::new(Arc::clone(&params), host, history),
            params,
            state: State::parse(""),
            saved: String::new(),
            sizing: Sizing::default(),
            views: Views::new(library),
        });
        Self {
            readings,
            jobs: Jobs::default(),
            running,
        }
    }

    /// Runs its fits in `jobs`, so that they outlive it.
    #[must_use]
    pub fn with_jobs(self, jobs: Jobs) -> Self {
        Self { jobs, ..self }
    }

    /// Handles a frame's input and fills the window. A panic ends the interface, not the host.
    pub fn show(&mut self, ui: &mut Ui) {
        let window = ui.content_rect();
        let mut ui = Ui::new(
            ui.ctx().clone(),
            egui::Id::unique("allverb"),
            UiBuilder::new(),
        );
        ui.painter().rect_filled(window, 0.0, color::WINDOW);
        let Some(running) = &mut self.running else {
            let (center, align) = (window.center(), Align2::CENTER_CENTER);
            let font = face::BODY.font();
            contain(|| ui.painter().text(center, align, STOPPED, font, color::TEXT));
            return;
        };
        if contain(|| running.show(&mut ui, &self.readings, &self.jobs)).is_none() {
            self.running = None;
            self.readings.set_showing(false);
            ui.request_repaint();
        }
    }
}

impl Running {
    fn show(&mut self, ui: &mut Ui, readings: &Readings, jobs: &Jobs) {
        self.load_state();
        let before = self.state.clone();
        super::keys::begin_frame(ui);
        self.edits.begin_frame(ui);

        let mut scene = Scene {
            heard: self.edits.heard(),
            edits: &mut self.edits,
            state: &mut self.state,
            sample_rate_hz: readings.sample_rate_hz(),
            transport: readings.transport(),
        };
        let window = ui.content_rect();
        // A window that is too small lasts for one frame, until the zoom has followed it.
        let room = egui::Rect::from_min_size(window.min, window.size().max(MIN_SIZE));
        let mut bench = jobs.bench();
        bench.collect(ui, &mut scene);
        self.views.show(ui, &mut scene, readings, &mut bench, room);
        sizing::grip(ui, window, &mut self.state);

        self.edits.end_frame(ui);
        self.sizing.follow(ui, &mut self.state);
        if self.state != before {
            self.saved = self.state.to_text();
            self.params.editor_state().clone_from(&self.saved);
            ui.request_repaint();
        }
    }

    fn load_state(&mut self) {
        let saved = self.params.editor_state();
        if *saved != self.saved {
            self.saved.clone_from(&saved);
            self.state = State::parse(&saved);
        }
    }
}
