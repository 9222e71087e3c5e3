//! What the plugin can ask of the CLAP host.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use clack_extensions::gui::{GuiSize, HostGui, HostGuiImpl};
use clack_extensions::tail::{HostTail, HostTailImpl};
use clack_host::prelude::*;

pub struct Host;

impl HostHandlers for Host {
    type Shared<'a> = Counts;
    type MainThread<'a> = ();
    type AudioProcessor<'a> = TailListener<'a>;

    fn declare_extensions(builder: &mut HostExtensions<Self>, _: &Counts) {
        builder.register::<HostGui>().register::<HostTail>();
    }
}

#[derive(Default)]
pub struct Counts {
    pub callbacks: AtomicUsize,
    pub tail_changes: AtomicUsize,
}

impl SharedHandler<'_> for Counts {
    fn request_restart(&self) {}
    fn request_process(&self) {}
    fn request_callback(&self) {
        self.callbacks.fetch_add(1, Relaxed);
    }
}

impl HostGuiImpl for Counts {
    fn resize_hints_changed(&self) {}
    fn closed(&self, _was_destroyed: bool) {}
    fn request_resize(&self, _: GuiSize) -> Result<(), HostError> {
        Ok(())
    }
    fn request_show(&self) -> Result<(), HostError> {
        Ok(())
    }
    fn request_hide(&self) -> Result<(), HostError> {
        Ok(())
    }
}

pub struct TailListener<'a>(pub &'a Counts);

impl<'a> AudioProcessorHandler<'a> for TailListener<'a> {}

impl HostTailImpl for TailListener<'_> {
    fn changed(&mut self) {
        self.0.tail_changes.fetch_add(1, Relaxed);
    }
}
