//! The frame around a VST3 editor, with the run loop that a Linux host lends to it.

use std::cell::RefCell;
use std::sync::Arc;

use vst3::Steinberg::Linux::*;
use vst3::Steinberg::*;
use vst3::{Class, ComPtr, ComRef};

use crate::log::{Log, Thread};

pub struct Frame {
    handlers: RefCell<Vec<(ComPtr<IEventHandler>, FileDescriptor)>>,
    log: Arc<Log>,
}

impl Frame {
    pub fn new(log: Arc<Log>) -> Self {
        let handlers = RefCell::default();
        Self { handlers, log }
    }

    /// The plugin's socket does not block, so there is no need to poll it first.
    pub fn run_handlers(&self) {
        let handlers = self.handlers.borrow().clone();
        for (handler, descriptor) in handlers {
            unsafe { handler.onFDIsSet(descriptor) };
        }
    }
}

impl Class for Frame {
    type Interfaces = (IPlugFrame, IRunLoop);
}

impl IPlugFrameTrait for Frame {
    unsafe fn resizeView(&self, view: *mut IPlugView, size: *mut ViewRect) -> tresult {
        let rect = unsafe { *size };
        let asked = (
            (rect.right - rect.left) as u32,
            (rect.bottom - rect.top) as u32,
        );
        self.log.call("resizeView", Thread::Main).editor_size = Some(asked);
        unsafe { ComRef::from_raw(view).unwrap().onSize(size) }
    }
}

impl IRunLoopTrait for Frame {
    unsafe fn registerEventHandler(&self, handler: *mut IEventHandler, socket: i32) -> tresult {
        let handler = unsafe { ComRef::from_raw(handler) }.unwrap().to_com_ptr();
        self.log
            .call("registerEventHandler", Thread::Main)
            .run_loop_handlers += 1;
        self.handlers.borrow_mut().push((handler, socket));
        kResultOk
    }

    unsafe fn unregisterEventHandler(&self, handler: *mut IEventHandler) -> tresult {
        let mut handlers = self.handlers.borrow_mut();
        let removed = handlers
            .extract_if(.., |(registered, _)| registered.as_ptr() == handler)
            .count();
        self.log
            .call("unregisterEventHandler", Thread::Main)
            .run_loop_handlers -= removed;
        kResultOk
    }

    unsafe fn registerTimer(&self, _: *mut ITimerHandler, _: TimerInterval) -> tresult {
        kNotImplemented
    }

    unsafe fn unregisterTimer(&self, _: *mut ITimerHandler) -> tresult {
        kNotImplemented
    }
}
