//! Runs the interface in an open window.

use std::sync::atomic::Ordering::Relaxed;

use egui::{Vec2, ViewportCommand, ViewportId};
use nice_plug::context::gui::GuiContext;
use nice_plug_egui::baseview::{HandlerError, WindowSize};
use nice_plug_egui::{Frame, NiceEguiApp};

use super::{AllverbEditor, desktop};
use crate::editor::{Interface, install_theme, key_capture};

/// Lives on the window's thread for as long as the window.
pub struct App {
    editor: AllverbEditor,
    interface: Option<Interface>,
    screen_pixels: Option<Vec2>,
    /// In the last frame.
    zoom: f32,
}

impl App {
    /// For a window that opens at this zoom.
    pub fn new(editor: AllverbEditor, zoom: f32) -> Self {
        Self {
            editor,
            interface: None,
            screen_pixels: desktop::screen_pixels(),
            zoom,
        }
    }

    /// Tells the interface how large the screen is, and keeps egui from resizing the window when
    /// the zoom changes: the zoom may be following the window.
    fn prepare_sizing(&mut self, context: &egui::Context, window: WindowSize) {
        let zoom = context.zoom_factor();
        if std::mem::replace(&mut self.zoom, zoom) != zoom {
            let size = Vec2::new(window.logical.width as f32, window.logical.height as f32);
            context.send_viewport_cmd(ViewportCommand::InnerSize(size / zoom));
        }
        let pixels_per_point = window.scale_factor as f32 * zoom;
        context.input_mut(|input| {
            let viewport = input.raw.viewports.entry(ViewportId::ROOT).or_default();
            viewport.monitor_size = self.screen_pixels.map(|size| size / pixels_per_point);
        });
    }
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
            jobs,
            ..
        } = self.editor.clone();
        install_theme(&egui);
        let library = allverb_presets::Library::user();
        let interface = Interface::new(params, readings, host, history, library);
        self.interface = Some(interface.with_jobs(jobs));
        Ok(())
    }

    fn ui(&mut self, ui: &mut egui::Ui, frame: &mut Frame) {
        #[cfg(feature = "guarded")]
        crate::provoke::in_window(&self.editor.params);
        let window = frame.baseview_window().size();
        self.editor.scale.store(window.scale_factor, Relaxed);
        self.prepare_sizing(ui, window);
        if let Some(interface) = &mut self.interface {
            interface.show(ui);
        }
        frame.set_key_capture(key_capture(ui));
    }

    fn resized(&mut self, size: WindowSize) {
        *self.editor.resized_to() = Some(size.physical);
    }
}
