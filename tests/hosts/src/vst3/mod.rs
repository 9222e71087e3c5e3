//! The VST3 host, on the bare interfaces.

#![expect(
    unsafe_code,
    clippy::undocumented_unsafe_blocks,
    reason = "every VST3 call is unsafe, and each here passes pointers that outlive it"
)]
#![allow(
    clippy::unnecessary_cast,
    reason = "the type of VST3's constants depends on the system"
)]

mod frame;
mod processor;
mod stream;

use std::mem::zeroed;
use std::path::Path;
use std::ptr::null_mut;

use allverb_params::Param;
use vst3::Steinberg::Vst::ParameterInfo_::ParameterFlags_::{kCanAutomate, kIsBypass};
use vst3::Steinberg::Vst::{ProcessModes_::kRealtime, SymbolicSampleSizes_::kSample32, *};
use vst3::Steinberg::*;
use vst3::{Class, ComPtr, ComWrapper, Interface};

use crate::{
    AudioThread, Lifecycle, MAX_BLOCK_SAMPLES, MainThread, ParamInfo, RemotePage, Requests,
};
use frame::Frame;
use processor::Processor;
use stream::Stream;

pub struct Vst3 {
    component: ComPtr<IComponent>,
    controller: ComPtr<IEditController>,
    processor: ComPtr<IAudioProcessor>,
    class_id: TUID,
    param_ids: Vec<ParamID>,
    view: Option<ComPtr<IPlugView>>,
    frame: ComWrapper<Frame>,
}

impl Vst3 {
    pub fn new(library: &Path) -> Self {
        let factory = factory(library);
        let mut class: PClassInfo = unsafe { zeroed() };
        let mut object = null_mut();
        let component = unsafe {
            ok(factory.getClassInfo(0, &mut class));
            let interface = IComponent::IID.as_ptr().cast();
            ok(factory.createInstance(class.cid.as_ptr(), interface, &mut object));
            ComPtr::<IComponent>::from_raw(object.cast()).unwrap()
        };
        ok(unsafe { component.initialize(null_mut()) });
        let mut vst3 = Self {
            controller: component.cast().unwrap(),
            processor: component.cast().unwrap(),
            component,
            class_id: class.cid,
            param_ids: Vec::new(),
            view: None,
            frame: ComWrapper::new(Frame::default()),
        };
        let ids = (0..vst3.param_count()).map(|index| vst3.param_info(index).unwrap().id);
        vst3.param_ids = ids.collect();
        vst3
    }

    /// The names of a unit and of its parents below the root.
    fn unit_path(&self, id: UnitID) -> Vec<String> {
        if id == kRootUnitId {
            return Vec::new();
        }
        let units = self.controller.cast::<IUnitInfo>().unwrap();
        let mut all = (0..unsafe { units.getUnitCount() }).map(|index| unsafe {
            let mut unit: UnitInfo = zeroed();
            ok(units.getUnitInfo(index, &mut unit));
            unit
        });
        let unit = all.find(|unit| unit.id == id).unwrap();
        [self.unit_path(unit.parentUnitId), vec![text(&unit.name)]].concat()
    }
}

/// The library stays loaded, as other tests may be using it.
fn factory(library: &Path) -> ComPtr<IPluginFactory> {
    type Entry = unsafe extern "C" fn(*mut std::ffi::c_void) -> bool;
    type GetFactory = unsafe extern "system" fn() -> *mut IPluginFactory;
    let entry = match std::env::consts::OS {
        "windows" => "InitDll",
        "macos" => "bundleEntry",
        _ => "ModuleEntry",
    };
    unsafe {
        let library = std::mem::ManuallyDrop::new(libloading::Library::new(library).unwrap());
        assert!(library.get::<Entry>(entry.as_bytes()).unwrap()(null_mut()));
        ComPtr::from_raw(library.get::<GetFactory>(b"GetPluginFactory").unwrap()()).unwrap()
    }
}

#[track_caller]
fn ok(result: tresult) {
    assert_eq!(result, kResultOk);
}

/// A pointer to one of the host's objects, valid for as long as the wrapper.
fn pointer<I: Interface>(object: &ComWrapper<impl Class>) -> *mut I {
    object.as_com_ref().unwrap().as_ptr()
}

fn text(utf16: &String128) -> String {
    String::from_utf16(utf16.split(|&unit| unit == 0).next().unwrap()).unwrap()
}

impl MainThread for Vst3 {
    fn plugin_id(&mut self) -> String {
        let mut id = self.class_id.map(|byte| byte as u8);
        // Windows stores the first three fields of a class id the other way round.
        if cfg!(windows) {
            for field in [0..4, 4..6, 6..8] {
                id[field].reverse();
            }
        }
        id.escape_ascii().to_string()
    }

    fn param_count(&mut self) -> u32 {
        unsafe { self.controller.getParameterCount() as u32 }
    }

    fn param_info(&mut self, index: u32) -> Option<ParamInfo> {
        let mut info: ParameterInfo = unsafe { zeroed() };
        let result = unsafe { self.controller.getParameterInfo(index as i32, &mut info) };
        (result == kResultOk).then(|| ParamInfo {
            id: info.id,
            name: text(&info.title),
            group: self.unit_path(info.unitId).join("/"),
            step_count: info.stepCount as u32,
            default: info.defaultNormalizedValue as f32,
            is_automatable: info.flags & kCanAutomate != 0,
            is_bypass: info.flags & kIsBypass != 0,
        })
    }

    fn position(&mut self, param: Param) -> f32 {
        let id = self.param_ids[param.index()];
        unsafe { self.controller.getParamNormalized(id) as f32 }
    }

    fn text(&mut self, param: Param, position: f32) -> String {
        let (id, mut utf16) = (self.param_ids[param.index()], [0; 128]);
        ok(unsafe { (self.controller).getParamStringByValue(id, position.into(), &mut utf16) });
        text(&utf16)
    }

    fn parse(&mut self, param: Param, text: &str) -> Option<f32> {
        let (id, mut position) = (self.param_ids[param.index()], 0.0);
        let mut utf16 = Vec::from_iter(text.encode_utf16().chain([0]));
        let text = utf16.as_mut_ptr();
        let result = unsafe { (self.controller).getParamValueByString(id, text, &mut position) };
        (result == kResultOk).then_some(position as f32)
    }

    fn remote_pages(&mut self) -> Vec<RemotePage> {
        Vec::new()
    }

    fn latency_samples(&mut self) -> u32 {
        unsafe { self.processor.getLatencySamples() }
    }

    fn save(&mut self) -> Vec<u8> {
        let stream = Stream::new(&[]);
        ok(unsafe { self.component.getState(pointer(&stream)) });
        stream.bytes()
    }

    fn load(&mut self, state: &[u8]) -> bool {
        let stream = Stream::new(state);
        unsafe { self.component.setState(pointer(&stream)) == kResultOk }
    }

    fn create_editor(&mut self) -> bool {
        self.view = unsafe { ComPtr::from_raw(self.controller.createView(ViewType::kEditor)) };
        self.view.is_some()
    }

    fn open_editor(&mut self, parent: u32) -> bool {
        assert!(self.view.is_some() || self.create_editor());
        let view = self.view.as_ref().unwrap();
        ok(unsafe { view.setFrame(pointer(&self.frame)) });
        unsafe { view.attached(parent as usize as _, kPlatformTypeX11EmbedWindowID) == kResultOk }
    }

    // Like many hosts, this one releases the view without taking the frame back first.
    fn close_editor(&mut self) {
        if let Some(view) = self.view.take() {
            unsafe { view.removed() };
        }
    }

    fn idle(&mut self) {
        self.frame.run_handlers();
    }

    fn requests(&mut self) -> Requests {
        Requests {
            run_loop_handlers: self.frame.handler_count(),
            ..Requests::default()
        }
    }
}

impl Lifecycle for Vst3 {
    fn select_layout(&mut self, inputs: usize, outputs: usize) -> bool {
        let [mut input, mut output] = [inputs, outputs].map(|channels| match channels {
            1 => SpeakerArr::kMono,
            _ => (1 << channels) - 1,
        });
        unsafe { (self.processor).setBusArrangements(&mut input, 1, &mut output, 1) == kResultOk }
    }

    fn activate(&mut self, sample_rate_hz: f64) -> Option<Box<dyn AudioThread>> {
        let mut setup = ProcessSetup {
            processMode: kRealtime as i32,
            symbolicSampleSize: kSample32 as i32,
            maxSamplesPerBlock: MAX_BLOCK_SAMPLES as i32,
            sampleRate: sample_rate_hz,
        };
        ok(unsafe { self.processor.setupProcessing(&mut setup) });
        let is_active = unsafe { self.component.setActive(1) } == kResultOk;
        let start = || Processor::start(self.processor.clone(), self.param_ids.clone(), setup);
        is_active.then(|| Box::new(start()) as _)
    }

    fn deactivate(&mut self) {
        ok(unsafe { self.component.setActive(0) });
    }
}

impl Drop for Vst3 {
    fn drop(&mut self) {
        unsafe { self.component.terminate() };
    }
}
