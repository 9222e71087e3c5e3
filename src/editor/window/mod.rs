//! The editor as the framework sees it: a window that opens and closes.

mod app;
mod desktop;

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
use nice_plug_egui::baseview::{self, Window};
use nice_plug_egui::{EguiEditorHandle, EguiEditorState, EguiNiceSettings, create_egui_editor};

use super::sizing::fitting_zoom;
use super::state::{MAX_SIZE, SMALLEST_WINDOW, State, ZOOMS};
use super::{History, Jobs, Readings};
use crate::AllverbParams;
use app::App;

/// Opens the editor. Each opening starts from the saved state, and closing frees all but the history
/// and the fits.
#[derive(Clone)]
pub struct AllverbEditor {
    params: Arc<AllverbParams>,
    readings: Arc<Readings>,
    history: History,
    jobs: Jobs,
    /// The screen's pixels per point, and 0 until a window has opened and found out.
    scale: Arc<AtomicF64>,
    /// What the host has said that it is, for until then.
    suggested_scale: Arc<AtomicF64>,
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
            jobs: Jobs::default(),
            scale: Arc::default(),
            suggested_scale: Arc::new(1.0.into()),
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

    /// The size to open at. The first frame asks for the saved one, if that is another.
    fn opening_window(&self) -> Vec2 {
        match desktop::host_keeps_opening_size() {
            true => SMALLEST_WINDOW,
            false => self.state().window(),
        }
    }
}

fn logical(size: Vec2) -> LogicalSize<f32> {
    LogicalSize::new(size.x, size.y)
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
        let mut window = self.opening_window();
        if self.scale.load(Relaxed) == 0.0 {
            // The host has sized its frame by a guess at the scale, and only hears of changes. So
            // the window opens a little off, and its first frame asks for the right size.
            window.y += 2.0;
        }
        let zoom = fitting_zoom(window, self.state().zoom);
        let settings = EguiNiceSettings::new().with_tile("Allverb");
        let editor = create_egui_editor(
            EguiEditorState::from_size(logical(window / zoom), zoom),
            self.readings.repaint.clone(),
            settings.with_resize_hint(self.resize_hint()),
            App::new(self.clone(), zoom),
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
        let scale = self.scale.load(Relaxed);
        let size = match *self.resized_to() {
            Some(size) if scale > 0.0 => size.into(),
            _ => logical(self.opening_window()).into(),
        };
        let suggested = self.suggested_scale.load(Relaxed);
        NativeSize::from_size(size, if scale > 0.0 { scale } else { suggested })
    }

    #[cfg(patched_framework)]
    fn suggest_scale_factor(&self, scale: f64) {
        self.suggested_scale.store(scale, Relaxed);
    }

    fn resize_hint(&self) -> ResizeHint {
        let [min, max] = [SMALLEST_WINDOW, MAX_SIZE * ZOOMS[ZOOMS.len() - 1]].map(logical);
        ResizeHint::resizable().with_min_max_logical_size(Some(min), Some(max))
    }
}

/// An open window. Unlike egui's handle it stops the feed, since the framework never calls
/// `NiceEguiApp::editor_closed`.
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
        self.egui.adjust_size(wanted, window)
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
