//! An editor with a host, a mouse and a keyboard.

mod host;
mod paint;

pub use host::Host;
pub use paint::Text;

use std::sync::Arc;
use std::time::Duration;

use allverb::editor::{Feed, History, Interface, install_theme};
use allverb_params::Param;
use allverb_presets::Library;
use egui::accesskit::{Role, Toggled};
use egui::{Event, Key, Modifiers, PointerButton, Pos2, Rect, Vec2, ViewportId};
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
        let (feed, folder) = (Feed::default(), TempDir::new().unwrap());
        let library = Library::new(folder.path());
        let (params, context) = (host.params.clone(), GuiContext::new(host.clone()));
        let presets = Some(library.clone());
        let interface = Interface::new(params, feed.readings(), context, history, presets);
        feed.readings().set_showing(true);
        let harness = Harness::builder()
            .with_size(allverb::editor::DEFAULT_SIZE)
            .with_pixels_per_point(scale)
            .with_step_dt(FRAME_SECONDS as f32)
            .with_context_setup(install_theme)
            .build_ui_state(|ui, interface| interface.show(ui), interface);
        let mut rig = Self {
            harness,
            host,
            feed,
            library,
            pointer: Pos2::ZERO,
            modifiers: Modifiers::NONE,
            _folder: folder,
        };
        rig.settle();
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
        self.harness.step();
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

    pub fn move_to(&mut self, point: Pos2) {
        self.pointer = point;
        self.send(Event::PointerMoved(point));
    }

    pub fn move_by(&mut self, offset: Vec2) {
        self.move_to(self.pointer + offset);
    }

    #[track_caller]
    pub fn hover(&mut self, name: &str) {
        self.move_to(self.rect(name).center());
    }

    fn queue_button(&mut self, pressed: bool) {
        self.harness.input_mut().events.push(Event::PointerButton {
            pos: self.pointer,
            button: PointerButton::Primary,
            pressed,
            modifiers: self.modifiers,
        });
    }

    pub fn button(&mut self, pressed: bool) {
        self.queue_button(pressed);
        self.wait(FRAME_SECONDS);
    }

    /// Presses and releases within one frame, as a touchpad does.
    pub fn tap(&mut self, name: &str) {
        self.hover(name);
        self.queue_button(true);
        self.button(false);
        self.settle();
    }

    /// Clicks some times in quick succession, after a pause.
    pub fn click_at(&mut self, point: Pos2, times: usize) {
        self.wait(1.0);
        self.move_to(point);
        for pressed in [true, false].repeat(times) {
            self.button(pressed);
        }
        self.settle();
    }

    #[track_caller]
    pub fn click(&mut self, name: &str) {
        self.click_at(self.rect(name).center(), 1);
    }

    /// Drags from the middle of a control, in several moves.
    #[track_caller]
    pub fn drag(&mut self, name: &str, offset: Vec2) {
        self.hover(name);
        self.button(true);
        for _ in 0..3 {
            self.move_by(offset / 3.0);
        }
        self.button(false);
        self.settle();
    }

    /// Turns the wheel up, notch by notch, over a control.
    #[track_caller]
    pub fn wheel(&mut self, name: &str, notches: i8) {
        self.hover(name);
        for _ in 0..notches.abs() {
            self.send(Event::MouseWheel {
                unit: egui::MouseWheelUnit::Line,
                delta: egui::vec2(0.0, notches.signum().into()),
                modifiers: self.modifiers,
                phase: egui::TouchPhase::Move,
                source: egui::MouseWheelSource::Unknown,
            });
        }
        self.settle();
    }

    pub fn shift(&mut self, shift: bool) {
        self.modifiers.shift = shift;
        self.send(Event::ModifiersChanged(self.modifiers));
    }

    pub fn key(&mut self, key: Key) {
        for pressed in [true, false] {
            self.send(Event::Key {
                key,
                physical_key: None,
                pressed,
                repeat: false,
                modifiers: self.modifiers,
            });
        }
        self.settle();
    }

    #[track_caller]
    pub fn focus(&mut self, name: &str) {
        self.node(name).focus();
        self.settle();
        self.settle();
    }

    pub fn write(&mut self, text: &str) {
        self.send(Event::Text(text.into()));
        self.settle();
    }

    /// Clicks a knob's value, types over it and presses Enter.
    #[track_caller]
    pub fn enter(&mut self, param: Param, text: &str) {
        self.click(&format!("Type {param}"));
        self.write(text);
        self.key(Key::Enter);
    }
}
