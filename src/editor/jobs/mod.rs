//! The fits: matching a room, aligning with the side-chain, and lowering peaks.
//!
//! One runs at a time, on a thread of its own. Only an open editor can make gestures, so a result
//! waits here until a frame collects it.

mod comparison;
mod fits;
mod listen;
mod worker;

pub use comparison::Comparison;
pub use fits::Finding;
pub use worker::Worker;

use std::path::PathBuf;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use allverb_fit::{Format, Progress};
use allverb_params::Values;
use atomic_float::AtomicF32;
use egui::Context;

use super::scene::Scene;
use super::state::{Module, PresetName, Quantity, TIME_SCALES_SECONDS};
use crate::feed::Recording;
use fits::Found;

/// An instance's fits. Clones share them, so they outlive its window. Dropping the last clone stops
/// the one that runs.
#[derive(Clone, Default)]
pub struct Jobs(Arc<Mutex<Bench>>);

impl Jobs {
    pub(super) fn bench(&self) -> MutexGuard<'_, Bench> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A kind of fit.
#[derive(Clone, Copy, PartialEq)]
pub enum Task {
    Match,
    Align,
    LowerPeaks,
}

impl Task {
    fn page(self) -> Module {
        match self {
            Self::Match => Module::Reverb,
            Self::Align | Self::LowerPeaks => Module::PhaseEq,
        }
    }
}

/// What a fit has to say.
pub enum Notice {
    /// Nothing has changed.
    Failure(String),
    Warning(String),
}

/// How far a fit has come, from 0 to 1 in each stage.
pub enum Stage {
    Listening(f32),
    Fitting(f32),
}

struct Running {
    task: Task,
    worker: Worker<Found>,
    /// The share of the sound that is in.
    heard: Arc<AtomicF32>,
    /// What it was given. Only what it changes of these is set.
    from: Values,
}

/// The fit that runs, and what the last ones have left to show.
#[derive(Default)]
pub struct Bench {
    running: Option<Running>,
    /// Told to stop, and kept until they have, so that no frame waits for one.
    cancelled: Vec<Worker<Found>>,
    notice: Option<(Module, Notice)>,
    comparison: Option<Comparison>,
}

impl Bench {
    /// Starts to match the room in a file.
    pub fn match_room(&mut self, scene: &mut Scene, path: PathBuf) {
        let present = scene.edits.values().to_settings();
        let work = move |progress: &Progress| fits::match_room(&path, &present, progress);
        self.start(scene, Task::Match, Arc::new(1.0.into()), work);
    }

    /// Starts to listen, for [`Task::Align`] or [`Task::LowerPeaks`].
    pub fn listen(&mut self, scene: &mut Scene, task: Task, recording: &Arc<Recording>) {
        let (recording, heard) = (Arc::clone(recording), Arc::<AtomicF32>::default());
        let (present, rate_hz) = (scene.edits.values().to_settings(), scene.sample_rate_hz);
        let format = Format {
            sample_rate_hz: rate_hz.round() as u32,
            channels: 2,
        };
        self.start(scene, task, Arc::clone(&heard), move |progress| {
            let frames = listen::listen(&recording, rate_hz, &heard, progress);
            let frames = frames.ok_or_else(String::new)?;
            match task {
                Task::Align => fits::align(&frames, format, present, progress),
                _ => fits::lower_peaks(&frames, format, present, progress),
            }
        });
    }

    fn start(
        &mut self,
        scene: &mut Scene,
        task: Task,
        heard: Arc<AtomicF32>,
        work: impl FnOnce(&Progress) -> Result<Found, String> + Send + 'static,
    ) {
        self.cancel();
        self.notice = None;
        scene.state.module = task.page();
        self.running = Some(Running {
            task,
            worker: Worker::start(work),
            heard,
            from: *scene.edits.values(),
        });
    }

    /// Stops the fit that runs. Nothing changes.
    pub fn cancel(&mut self) {
        if let Some(Running { worker, .. }) = self.running.take() {
            worker.progress().cancel();
            self.cancelled.push(worker);
        }
    }

    /// The fit that runs, if it is one of this page's.
    pub fn running(&self, page: Module) -> Option<(Task, Stage)> {
        let running = self.running.as_ref().filter(|it| it.task.page() == page)?;
        let stage = match running.heard.load(Relaxed) {
            share @ ..1.0 => Stage::Listening(share),
            _ => Stage::Fitting(running.worker.progress().share()),
        };
        Some((running.task, stage))
    }

    /// What the last fit had to say, if it was one of this page's.
    pub fn notice(&self, page: Module) -> Option<&Notice> {
        let (about, notice) = self.notice.as_ref()?;
        (*about == page).then_some(notice)
    }

    /// Whether the last fit was one of this page's, and changed nothing.
    pub fn has_failed(&self, page: Module) -> bool {
        matches!(self.notice(page), Some(Notice::Failure(_)))
    }

    /// What the last fit of the phase equaliser found, while that bears on the settings.
    pub fn comparison(&mut self, scene: &Scene) -> Option<&mut Comparison> {
        self.comparison.as_mut().filter(|it| it.applies(scene))
    }

    pub fn dismiss_notice(&mut self) {
        self.notice = None;
    }

    /// Sets what a finished fit has found, as one step to undo.
    pub fn collect(&mut self, context: &Context, scene: &mut Scene) {
        self.cancelled.retain(|worker| !worker.is_finished());
        let Some(done) = self.running.take_if(|it| it.worker.is_finished()) else {
            if self.running.is_some() {
                context.request_repaint_after_secs(0.1);
            }
            return;
        };
        let page = done.task.page();
        scene.state.module = page;
        let notice = match done.worker.finish() {
            Ok(found) => self.land(scene, &done.from, found),
            Err(message) => Some(Notice::Failure(message)),
        };
        self.notice = notice.map(|notice| (page, notice));
    }

    fn land(&mut self, scene: &mut Scene, from: &Values, found: Found) -> Option<Notice> {
        let (before, fitted) = (
            *scene.edits.values(),
            Values::from_settings(&found.settings),
        );
        // What the user or the host has moved meanwhile stays, unless the fit has set it too.
        let after = Values::from_fn(|param| match fitted.get(param) {
            value if value == from.get(param) => before.get(param),
            value => value,
        });
        let mut desk = scene.state.desk.clone();
        if let Finding::Room(room) = found.finding {
            let longest = room.decays.iter().map(|it| it[1]).fold(0.0, f32::max);
            let mut scales = TIME_SCALES_SECONDS.into_iter();
            let scale = scales.find(|&scale| longest < 1.2 * scale);
            scene.state.time_scale_seconds = scale.unwrap_or(TIME_SCALES_SECONDS[2]);
            let name = room.name.clone();
            desk.preset = Some(PresetName { name, file: None });
            desk.room = Some(room);
        } else {
            if matches!(found.finding, Finding::Alignment(_)) {
                scene.state.quantity = Quantity::Alignment;
            }
            self.comparison = Some(Comparison::new(scene, found.finding, after));
        }
        scene.replace(after, desk);
        found.notice
    }
}
