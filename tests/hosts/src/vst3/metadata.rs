//! What a VST3 plugin says about itself.

use std::ffi::{CStr, c_char};
use std::mem::zeroed;

use vst3::Steinberg::Vst::*;
use vst3::Steinberg::{IPluginFactory2, IPluginFactory2Trait, PClassInfo2};

use super::{AUDIO, Vst3, ok, text};
use crate::Port;

impl Vst3 {
    /// The class's description, under the names that `moduleinfo.json` has for its parts.
    pub fn class_info(&self) -> [(&'static str, String); 6] {
        let mut info: PClassInfo2 = unsafe { zeroed() };
        ok(unsafe {
            self.factory
                .cast::<IPluginFactory2>()
                .unwrap()
                .getClassInfo2(0, &mut info)
        });
        let text = |text: &[c_char]| {
            unsafe { CStr::from_ptr(text.as_ptr()) }
                .to_str()
                .unwrap()
                .into()
        };
        [
            ("Name", text(&info.name)),
            ("Category", text(&info.category)),
            ("Sub Categories", text(&info.subCategories)),
            ("Vendor", text(&info.vendor)),
            ("Version", text(&info.version)),
            ("SDKVersion", text(&info.sdkVersion)),
        ]
    }

    /// Each unit's id, its parent's id and its name.
    pub fn units(&self) -> Vec<(i32, i32, String)> {
        let units = self.controller.cast::<IUnitInfo>().unwrap();
        let unit = |index| unsafe {
            let mut unit: UnitInfo = zeroed();
            ok(units.getUnitInfo(index, &mut unit));
            (unit.id, unit.parentUnitId, text(&unit.name))
        };
        (0..unsafe { units.getUnitCount() }).map(unit).collect()
    }

    /// The names of a unit and of its parents below the root.
    pub(super) fn unit_path(&self, id: UnitID) -> Vec<String> {
        if id == kRootUnitId {
            return Vec::new();
        }
        let (_, parent, name) = self.units().into_iter().find(|unit| unit.0 == id).unwrap();
        [self.unit_path(parent), vec![name]].concat()
    }

    pub(super) fn buses(&self, direction: BusDirection) -> Vec<Port> {
        let bus = |index| {
            let mut info: BusInfo = unsafe { zeroed() };
            ok(unsafe {
                self.component
                    .getBusInfo(AUDIO, direction, index, &mut info)
            });
            let is_main = info.busType == BusTypes_::kMain as i32;
            assert_eq!(
                info.flags == BusInfo_::BusFlags_::kDefaultActive as u32,
                is_main
            );
            Port {
                id: index as u32,
                name: text(&info.name),
                channels: info.channelCount as usize,
                is_main,
            }
        };
        (0..unsafe { self.component.getBusCount(AUDIO, direction) })
            .map(bus)
            .collect()
    }
}
