//! Automation as a VST3 host sends it.

use std::collections::BTreeMap;
use std::ptr::null_mut;

use vst3::Steinberg::Vst::*;
use vst3::Steinberg::{kNotImplemented, kResultOk, tresult};
use vst3::{Class, ComWrapper};

use super::pointer;
use crate::{Event, Timed};

/// One block's automation.
pub struct Lanes(Vec<ComWrapper<Lane>>);

impl Lanes {
    /// `position` tells where a parameter stands at the start of the block.
    pub fn new(
        param_ids: &[ParamID],
        events: &[Timed],
        position: impl Fn(ParamID) -> ParamValue,
    ) -> ComWrapper<Self> {
        let mut lanes = BTreeMap::<_, Vec<_>>::new();
        for &(sample, event) in events {
            let (Event::Set(param, to) | Event::Ramp(param, to)) = event else {
                panic!("VST3 has no {event:?}");
            };
            let (id, sample) = (param_ids[param.index()], sample as i32);
            let points = lanes.entry(id).or_default();
            // Points are joined by lines, so a jump takes two.
            let (last_sample, from) = points.last().copied().unwrap_or_else(|| (-1, position(id)));
            let is_jump = matches!(event, Event::Set(..)) && param.step_count().is_none();
            if is_jump && last_sample < sample - 1 {
                points.push((sample - 1, from));
            }
            points.push((sample, to.into()));
        }
        let lane = |(id, points)| ComWrapper::new(Lane { id, points });
        ComWrapper::new(Self(lanes.into_iter().map(lane).collect()))
    }
}

impl Class for Lanes {
    type Interfaces = (IParameterChanges,);
}

impl IParameterChangesTrait for Lanes {
    unsafe fn getParameterCount(&self) -> i32 {
        self.0.len() as i32
    }

    unsafe fn getParameterData(&self, index: i32) -> *mut IParamValueQueue {
        pointer(&self.0[index as usize])
    }

    unsafe fn addParameterData(&self, _: *const ParamID, _: *mut i32) -> *mut IParamValueQueue {
        null_mut()
    }
}

struct Lane {
    id: ParamID,
    points: Vec<(i32, ParamValue)>,
}

impl Class for Lane {
    type Interfaces = (IParamValueQueue,);
}

impl IParamValueQueueTrait for Lane {
    unsafe fn getParameterId(&self) -> ParamID {
        self.id
    }

    unsafe fn getPointCount(&self) -> i32 {
        self.points.len() as i32
    }

    unsafe fn getPoint(&self, index: i32, sample: *mut i32, value: *mut ParamValue) -> tresult {
        unsafe { (*sample, *value) = self.points[index as usize] };
        kResultOk
    }

    unsafe fn addPoint(&self, _: i32, _: ParamValue, _: *mut i32) -> tresult {
        kNotImplemented
    }
}
