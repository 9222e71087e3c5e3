//! What the plugin can ask of the CLAP host.

use std::ffi::CStr;
use std::sync::Arc;

use clack_extensions::gui::{GuiSize, HostGui, HostGuiImpl};
use clack_extensions::params::*;
use clack_extensions::preset_discovery::prelude::Location;
use clack_extensions::preset_discovery::{HostPresetLoad, HostPresetLoadImpl};
use clack_extensions::tail::{HostTail, HostTailImpl};
use clack_extensions::thread_check::{HostThreadCheck, HostThreadCheckImpl};
use clack_host::prelude::*;

use crate::log::{Log, Thread};

pub struct Host;

impl HostHandlers for Host {
    type Shared<'a> = Callbacks;
    type MainThread<'a> = Listener<'a>;
    type AudioProcessor<'a> = Listener<'a>;

    fn declare_extensions(builder: &mut HostExtensions<Self>, callbacks: &Callbacks) {
        if callbacks.has_extensions {
            builder.register::<HostGui>().register::<HostParams>();
            builder.register::<HostPresetLoad>().register::<HostTail>();
            builder.register::<HostThreadCheck>();
        }
    }
}

pub struct Callbacks {
    pub log: Arc<Log>,
    pub has_extensions: bool,
}

impl SharedHandler<'_> for Callbacks {
    fn request_restart(&self) {
        self.log.call("request_restart", Thread::Any).restarts += 1;
    }
    fn request_process(&self) {}
    fn request_callback(&self) {
        self.log.call("request_callback", Thread::Any).callbacks += 1;
    }
}

impl HostThreadCheckImpl for Callbacks {
    fn is_main_thread(&self) -> bool {
        self.log.is_on(Thread::Main)
    }
    fn is_audio_thread(&self) -> bool {
        self.log.is_on(Thread::Audio)
    }
}

impl HostParamsImplShared for Callbacks {
    fn request_flush(&self) {
        drop(self.log.call("request_flush", Thread::NotAudio));
    }
}

impl HostGuiImpl for Callbacks {
    fn resize_hints_changed(&self) {}
    fn closed(&self, _was_destroyed: bool) {}
    fn request_resize(&self, size: GuiSize) -> Result<(), HostError> {
        let size = (size.width, size.height);
        self.log.call("request_resize", Thread::Any).editor_size = Some(size);
        Ok(())
    }
    fn request_show(&self) -> Result<(), HostError> {
        Ok(())
    }
    fn request_hide(&self) -> Result<(), HostError> {
        Ok(())
    }
}

pub struct Listener<'a>(pub &'a Log);

impl<'a> MainThreadHandler<'a> for Listener<'a> {}

impl<'a> AudioProcessorHandler<'a> for Listener<'a> {}

impl HostTailImpl for Listener<'_> {
    fn changed(&mut self) {
        self.0.call("tail.changed", Thread::Audio).tail_changes += 1;
    }
}

impl HostParamsImplMainThread for Listener<'_> {
    fn rescan(&self, _: ParamRescanFlags) {
        self.0.call("rescan", Thread::Main).rescans += 1;
    }
    fn clear(&self, _: ClapId, _: ParamClearFlags) {
        drop(self.0.call("clear", Thread::Main));
    }
}

impl HostPresetLoadImpl for Listener<'_> {
    fn on_error(&self, _: Location, _: Option<&CStr>, _: i32, message: Option<&CStr>) {
        let message = message.unwrap_or_default().to_string_lossy().into();
        (self.0.call("on_error", Thread::Main).preset_loads).push(Err(message));
    }
    fn loaded(&self, _: Location, _: Option<&CStr>) {
        (self.0.call("loaded", Thread::Main).preset_loads).push(Ok(()));
    }
}
