//! What the plugin can ask of the VST3 host about its parameters.

use std::sync::Arc;

use vst3::Class;
use vst3::Steinberg::Vst::{IComponentHandler, IComponentHandlerTrait, ParamID, ParamValue};
use vst3::Steinberg::{kResultOk, tresult};

use crate::Edit;
use crate::log::{Log, Thread};

pub struct Handler(pub Arc<Log>);

impl Handler {
    fn note(&self, call: &'static str, id: ParamID, edit: Edit) -> tresult {
        self.0.call(call, Thread::Main).edits.push((id, edit));
        kResultOk
    }
}

impl Class for Handler {
    type Interfaces = (IComponentHandler,);
}

impl IComponentHandlerTrait for Handler {
    unsafe fn beginEdit(&self, id: ParamID) -> tresult {
        self.note("beginEdit", id, Edit::Begin)
    }

    unsafe fn performEdit(&self, id: ParamID, position: ParamValue) -> tresult {
        self.note("performEdit", id, Edit::Value(position))
    }

    unsafe fn endEdit(&self, id: ParamID) -> tresult {
        self.note("endEdit", id, Edit::End)
    }

    unsafe fn restartComponent(&self, _: i32) -> tresult {
        self.0.call("restartComponent", Thread::Main).restarts += 1;
        kResultOk
    }
}
