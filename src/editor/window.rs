//! The editor as the framework sees it: a window that opens and closes.

use std::error::Error;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use atomic_float::AtomicF64;
use egui::Vec2;
use nice_plug::context::gui::GuiContext;
use nice_plug::editor::dpi::{LogicalSize, NativeSize, PhysicalSize};
use nice_plug::editor::{
    Editor, EditorHandle, HostMethods, ParentWindowHandle, ResizeHint, SpawnedEditor,
};
use nice_plug_egui::baseview::{self, HandlerError, Window, WindowSize};
use nice_plug_egui::{
    EguiEditorHandle, EguiEditorState, EguiNiceSettings, Frame, NiceEguiApp, create_egui_editor,
};

use super::state::{MAX_SIZE, MIN_SIZE, State, ZOOMS};
use super::{History, Interface, Readings, key_capture};
use crate::AllverbParams;

/// Opens the editor. Each opening starts from the saved state, and closing frees all but the history.
#[derive(Clone)]
pub struct AllverbEditor {
    params: Arc<AllverbParams>,
    readings: Arc<Readings>,
    history: History,
    /// The screen's pixels per point, and 0 until a window has opened and found out.
    scale: Arc<AtomicF64>,
    /// What the open window was last resized to. The saved size follows only with the next frame,
    /// and some hosts undo a resize unless the editor confirms it at once.
    resized_to: Arc<Mutex<Option<PhysicalSize<u32>>>>,
}

impl AllverbEditor {
    /// An editor for one instance's parameters and feed.
    pub fn new(params: Arc<AllverbParams>, readings: Arc<Readings>) -> Self {
        Self {
            params,
            readings,
            history: History::default(),
            scale: Arc::default(),
            resized_to: Arc::default(),
        }
    }

    fn resized_to(&self) -> MutexGuard<'_, Option<PhysicalSize<u32>>> {
        let size = self.resized_to.lock();
        size.unwrap_or_else(PoisonError::into_inner)
    }

    fn state(&self) -> State {
        State::parse(&self.params.editor_state())
    }
}

fn logical(size: Vec2) -> LogicalSize<f32> {
    LogicalSize::new(size.x, size.y)
}

fn size_limits(least_zoom: f32, most_zoom: f32) -> ResizeHint {
    let (min, max) = (
        logical(MIN_SIZE * least_zoom),
        logical(MAX_SIZE * most_zoom),
    );
    ResizeHint::resizable().with_min_max_logical_size(Some(min), Some(max))
}

impl Editor for AllverbEditor {
    type Handle = Handle;

    fn spawn(
        &self,
        parent: Option<ParentWindowHandle>,
        wait_for_parent: bool,
        fallback_scale: Option<f64>,
        context: GuiContext,
        host: Option<HostMethods>,
    ) -> Result<SpawnedEditor<Handle>, Box<dyn Error>> {
        let state = self.state();
        let mut size = Vec2::from(state.size);
        if self.scale.load(Relaxed) == 0.0 {
            // The host has sized its frame by a guess at the scale, and only hears of changes. So
            // the window opens a little off, and its first frame asks for the right size.
            size.y += 2.0;
        }
        // The window's own limits are fixed, so they allow for every zoom.
        let limits = size_limits(ZOOMS[0], ZOOMS[ZOOMS.len() - 1]);
        let settings = EguiNiceSettings::new().with_tile("Allverb");
        let editor = create_egui_editor(
            EguiEditorState::from_size(logical(size), state.zoom),
            self.readings.repaint.clone(),
            settings.with_resize_hint(limits),
            App {
                editor: self.clone(),
                interface: None,
            },
        );
        let editor = editor.ok_or("egui has no editor to give")?;
        let spawned = editor.spawn(parent, wait_for_parent, fallback_scale, context, host)?;
        self.readings.set_showing(true);
        let handle = Handle {
            egui: spawned.handle,
            editor: self.clone(),
        };
        let window = spawned.window;
        Ok(SpawnedEditor { handle, window })
    }

    fn size(&self) -> NativeSize<u32> {
        let (state, scale) = (self.state(), self.scale.load(Relaxed));
        let size = match *self.resized_to() {
            Some(size) if scale > 0.0 => size.into(),
            _ => logical(Vec2::from(state.size) * state.zoom).into(),
        };
        NativeSize::from_size(size, if scale > 0.0 { scale } else { 1.0 })
    }

    fn resize_hint(&self) -> ResizeHint {
        let zoom = self.state().zoom;
        size_limits(zoom, zoom)
    }
}

/// Lives on the window's thread for as long as the window.
struct App {
    editor: AllverbEditor,
    interface: Option<Interface>,
}

impl NiceEguiApp for App {
    fn build(
        &mut self,
        egui: egui::Context,
        host: GuiContext,
        _: &mut Frame,
    ) -> Result<(), HandlerError> {
        let AllverbEditor {
            params,
            readings,
            history,
            ..
        } = self.editor.clone();
        super::install_theme(&egui);
        let library = allverb_presets::Library::user();
        self.interface = Some(Interface::new(params, readings, host, history, library));
        Ok(())
    }

    fn ui(&mut self, ui: &mut egui::Ui, frame: &mut Frame) {
        #[cfg(feature = "guarded")]
        crate::provoke::in_window(&self.editor.params);
        let scale = frame.baseview_window().scale_factor();
        self.editor.scale.store(scale, Relaxed);
        if let Some(interface) = &mut self.interface {
            interface.show(ui);
        }
        frame.set_key_capture(key_capture(ui));
    }

    fn resized(&mut self, size: WindowSize) {
        *self.editor.resized_to() = Some(size.physical);
    }
}

/// An open window. It adds two things to egui's handle: size limits that follow the zoom, and
/// stopping the feed, since the framework never calls `NiceEguiApp::editor_closed`.
pub struct Handle {
    egui: EguiEditorHandle,
    editor: AllverbEditor,
}

impl Drop for Handle {
    fn drop(&mut self) {
        self.editor.readings.set_showing(false);
        *self.editor.resized_to() = None;
    }
}

impl EditorHandle for Handle {
    type Window = Window;
    type Error = baseview::Error;

    fn show(&self, window: &Window) -> Result<(), Self::Error> {
        self.editor.readings.set_showing(true);
        self.egui.show(window)
    }

    fn hide(&self, window: &Window) -> Result<(), Self::Error> {
        self.editor.readings.set_showing(false);
        self.egui.hide(window)
    }

    fn adjust_size(&self, wanted: NativeSize<u32>, window: &Window) -> Option<NativeSize<u32>> {
        let (limits, scale) = (self.editor.resize_hint(), window.size().scale_factor);
        Some(limits.adjust_size(wanted, wanted, scale))
    }

    fn run_until_closed(window: Window) -> Result<(), Self::Error> {
        EguiEditorHandle::run_until_closed(window)
    }

    fn set_parent(&self, parent: ParentWindowHandle, window: &Window) -> Result<(), Self::Error> {
        self.egui.set_parent(parent, window)
    }

    fn set_size(&self, size: NativeSize<u32>, window: &Window) -> Result<(), Self::Error> {
        self.egui.set_size(size, window)
    }

    fn set_fallback_scale_factor(&self, scale: f64, window: &Window) -> Result<(), Self::Error> {
        self.egui.set_fallback_scale_factor(scale, window)?;
        self.editor.scale.store(window.size().scale_factor, Relaxed);
        Ok(())
    }

    fn host_main_thread_callback(&self, window: &Window) {
        self.egui.host_main_thread_callback(window);
    }

    fn state_changed(&self) {
        self.egui.state_changed();
    }

    fn param_value_changed(&self, id: &str, position: f32) {
        self.egui.param_value_changed(id, position);
    }

    fn param_modulation_changed(&self, id: &str, offset: f32) {
        self.egui.param_modulation_changed(id, offset);
    }
}
