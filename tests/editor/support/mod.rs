//! An editor with a host, a mouse and a keyboard.

mod hands;
mod host;
mod paint;

pub use host::Host;
pub use paint::Text;

use std::cell::Cell;
use std::rc::Rc;
use std::sync::Arc;
use std::time::Duration;

use allverb::editor::{Feed, History, Interface, Jobs, install_theme};
use allverb_params::Param;
use allverb_presets::Library;
use egui::accesskit::{Role, Toggled};
use egui::{Event, Modifiers, Pos2, Rect, Vec2, ViewportCommand, ViewportId};
use egui_kittest::kittest::{NodeT, Queryable};
use egui_kittest::{Harness, Node};
use nice_plug::context::gui::GuiContext;
use serde_json::{Value, json};
use tempfile::TempDir;

const FRAME_SECONDS: f64 = 1.0 / 30.0;

pub struct Rig {
    pub harness: Harness<'static, Interface>,
    pub host: Arc<Host>,
    pub feed: Feed,
    pub library: Library,
    /// The window that the host gives, in the screen's points.
    pub window: Vec2,
    /// How many requests for another size the host is going to ignore.
    pub ignored_resizes: usize,
    pointer: Pos2,
    modifiers: Modifiers,
    _folder: TempDir,
}

impl Rig {
    /// A new instance that shows `"reverb"`, `"phaser"` or `"phase_eq"`.
    pub fn new(module: &str) -> Self {
        let host = Arc::<Host>::default();
        *host.params.editor_state() = json!({ "module": module }).to_string();
        Self::open(host, History::default(), 1.0)
    }

    /// Opens the editor of an instance, on a screen of the given scale.
    pub fn open(host: Arc<Host>, history: History, scale: f32) -> Self {
        let mut rig = Self::open_with(host, history, Jobs::default(), scale);
        rig.settle();
        rig
    }

    /// Draws only the first frame, since a fit may be running.
    pub fn open_with(host: Arc<Host>, history: History, jobs: Jobs, scale: f32) -> Self {
        let (feed, folder) = (Feed::default(), TempDir::new().unwrap());
        let library = Library::new(folder.path());
        let (params, context) = (host.params.clone(), GuiContext::new(host.clone()));
        let presets = Some(library.clone());
        let interface = Interface::new(params, feed.readings(), context, history, presets);
        let interface = interface.with_jobs(jobs);
        feed.readings().set_showing(true);
        // The harness draws frames as it is built, and would answer their requests by itself.
        let is_built = Rc::new(Cell::new(false));
        let may_show = Rc::clone(&is_built);
        let show = move |ui: &mut egui::Ui, interface: &mut Interface| {
            if may_show.get() {
                interface.show(ui);
            }
        };
        let harness = Harness::builder()
            .with_size(allverb::editor::DEFAULT_SIZE)
            .with_pixels_per_point(scale)
            .with_step_dt(FRAME_SECONDS as f32)
            .with_context_setup(install_theme)
            .build_ui_state(show, interface);
        is_built.set(true);
        let mut rig = Self {
            harness,
            host,
            feed,
            library,
            window: allverb::editor::DEFAULT_SIZE,
            ignored_resizes: 0,
            pointer: Pos2::ZERO,
            modifiers: Modifiers::NONE,
            _folder: folder,
        };
        rig.wait(FRAME_SECONDS);
        rig
    }

    /// The time until the frame that the editor has asked for, if it has asked for one.
    pub fn next_frame(&self) -> Option<Duration> {
        let delay = self.harness.output().viewport_output[&ViewportId::ROOT].repaint_delay;
        (delay != Duration::MAX).then_some(delay)
    }

    /// Draws a frame this much later than the last.
    pub fn wait(&mut self, seconds: f64) {
        self.harness.input_mut().time = Some(self.harness.ctx.time() + seconds);
        let size = self.window / self.harness.ctx.zoom_factor();
        self.harness.set_size(size);
        self.harness.step();
        for command in &self.harness.output().viewport_output[&ViewportId::ROOT].commands {
            if let ViewportCommand::InnerSize(size) = command {
                match self.ignored_resizes.checked_sub(1) {
                    Some(left) => self.ignored_resizes = left,
                    None => self.window = (*size * self.harness.ctx.zoom_factor()).round(),
                }
            }
        }
    }

    /// Draws a frame, and then those that the editor asks for. Fails if it never stops asking.
    #[track_caller]
    pub fn settle(&mut self) {
        self.wait(FRAME_SECONDS);
        for _ in 0..100 {
            match self.next_frame() {
                Some(delay) => self.wait(delay.as_secs_f64().max(0.1)),
                None => return,
            }
        }
        panic!("still repainting: {:?}", self.harness.ctx.repaint_causes());
    }

    pub fn send(&mut self, event: Event) {
        self.harness.input_mut().events.push(event);
        self.wait(FRAME_SECONDS);
    }

    /// Sets parameters from the host's side.
    pub fn set(&mut self, values: &[(Param, &str)]) {
        for &(param, text) in values {
            self.host.automate(param, param.parse(text).unwrap());
        }
        self.settle();
    }

    /// The value that the host holds.
    pub fn value(&self, param: Param) -> f32 {
        self.host.params.values().get(param)
    }

    pub fn text(&self, param: Param) -> String {
        param.format(self.value(param))
    }

    /// The editor's part of the project.
    pub fn saved(&self) -> Value {
        serde_json::from_str(&self.host.params.editor_state()).unwrap()
    }

    /// Replaces the editor's part of the project.
    pub fn load(&mut self, state: Value) {
        *self.host.params.editor_state() = state.to_string();
        self.settle();
    }

    /// The frontmost control with this accessible name.
    pub fn find<'a>(&'a self, name: &'a str) -> Option<Node<'a>> {
        let named = self.harness.query_all_by_label(name);
        let mut controls = named.filter(|node| node.accesskit_node().role() != Role::Label);
        controls.next_back()
    }

    #[track_caller]
    pub fn node<'a>(&'a self, name: &'a str) -> Node<'a> {
        let Some(node) = self.find(name) else {
            panic!("no control is named {name}")
        };
        node
    }

    #[track_caller]
    pub fn rect(&self, name: &str) -> Rect {
        self.node(name).rect()
    }

    /// What a control says that its value is.
    #[track_caller]
    pub fn reading(&self, name: &str) -> String {
        self.node(name).value().unwrap()
    }

    pub fn is_on(&self, name: &str) -> bool {
        self.node(name).accesskit_node().toggled() == Some(Toggled::True)
    }
}

/// States that between them show every control.
pub fn pages() -> [Value; 4] {
    [
        json!({ "module": "reverb" }),
        json!({ "module": "reverb", "more_controls": true, "allpass_plot": true }),
        json!({ "module": "phaser" }),
        json!({ "module": "phase_eq" }),
    ]
}
