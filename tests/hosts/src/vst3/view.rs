//! A VST3 editor, as its host handles it.

use std::mem::zeroed;
use std::sync::Arc;

use vst3::Steinberg::Vst::{IEditController, IEditControllerTrait, ViewType};
use vst3::Steinberg::*;
use vst3::{ComPtr, ComWrapper};

use super::frame::Frame;
use super::{ok, pointer};
use crate::log::Log;

pub struct View {
    view: ComPtr<IPlugView>,
    frame: ComWrapper<Frame>,
}

impl View {
    pub fn new(
        controller: &ComPtr<IEditController>,
        log: Arc<Log>,
        has_frame: bool,
    ) -> Option<Self> {
        let view = unsafe { ComPtr::from_raw(controller.createView(ViewType::kEditor)) }?;
        let frame = ComWrapper::new(Frame::new(log));
        if has_frame {
            ok(unsafe { view.setFrame(pointer(&frame)) });
        }
        Some(Self { view, frame })
    }

    pub fn attach(&mut self, parent: u32) -> bool {
        let kind = if cfg!(windows) {
            kPlatformTypeHWND
        } else {
            kPlatformTypeX11EmbedWindowID
        };
        unsafe { self.view.attached(parent as usize as _, kind) == kResultOk }
    }

    /// Like many hosts, this one does not take the frame back.
    pub fn remove(&mut self) {
        unsafe { self.view.removed() };
    }

    pub fn size(&self) -> (u32, u32) {
        let mut rect: ViewRect = unsafe { zeroed() };
        ok(unsafe { self.view.getSize(&mut rect) });
        (rect.right as u32, rect.bottom as u32)
    }

    pub fn resize(&mut self, width: u32, height: u32) {
        let (right, bottom) = (width as i32, height as i32);
        let mut rect = ViewRect {
            left: 0,
            top: 0,
            right,
            bottom,
        };
        ok(unsafe { self.view.checkSizeConstraint(&mut rect) });
        ok(unsafe { self.view.onSize(&mut rect) });
    }

    pub fn set_scale(&mut self, scale: f32) -> bool {
        let view = self.view.cast::<IPlugViewContentScaleSupport>().unwrap();
        unsafe { view.setContentScaleFactor(scale) == kResultOk }
    }

    pub fn run_handlers(&self) {
        self.frame.run_handlers();
    }
}
