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
mod handler;
mod lanes;
mod metadata;
mod processor;
mod stream;
mod view;

use std::mem::zeroed;
use std::path::Path;
use std::ptr::null_mut;
use std::sync::Arc;

use allverb_params::Param;
use fastrand::Rng;
use vst3::Steinberg::Vst::ParameterInfo_::ParameterFlags_::{kCanAutomate, kIsBypass, kIsList};
use vst3::Steinberg::Vst::{ProcessModes_::kRealtime, SymbolicSampleSizes_::*, *};
use vst3::Steinberg::*;
use vst3::{Class, ComPtr, ComWrapper, Interface};

use crate::log::Log;
use crate::{
    AudioThread, Lifecycle, MAX_BLOCK_SAMPLES, MainThread, ParamInfo, Port, Quirks, RemotePage,
    Requests, SAMPLE_RATE_HZ, Timed,
};
use handler::Handler;
use processor::Processor;
use stream::Stream;
use view::View;

const AUDIO: MediaType = MediaTypes_::kAudio as _;
const INPUT: BusDirection = BusDirections_::kInput as _;
const OUTPUT: BusDirection = BusDirections_::kOutput as _;

/// An instance in the VST3 host, for the calls that only VST3 has.
pub struct Vst3 {
    factory: ComPtr<IPluginFactory>,
    component: ComPtr<IComponent>,
    controller: ComPtr<IEditController>,
    processor: ComPtr<IAudioProcessor>,
    class_id: TUID,
    param_ids: Vec<ParamID>,
    view: Option<View>,
    quirks: Quirks,
    log: Arc<Log>,
}

impl Vst3 {
    pub(crate) fn new(library: &Path, quirks: Quirks, log: Arc<Log>) -> Self {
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
            factory,
            controller: component.cast().unwrap(),
            processor: component.cast().unwrap(),
            component,
            class_id: class.cid,
            param_ids: Vec::new(),
            view: None,
            quirks,
            log,
        };
        if !quirks.lacks_extensions {
            let handler = ComWrapper::new(Handler(vst3.log.clone()));
            ok(unsafe { vst3.controller.setComponentHandler(pointer(&handler)) });
        }
        vst3.activate_input(1, true);
        let ids = (0..vst3.param_count()).map(|index| vst3.param_info(index).unwrap().id);
        vst3.param_ids = ids.collect();
        vst3
    }

    /// Proposes the channels of each input and of the output, and says whether they were taken.
    pub fn arrange(&mut self, inputs: &[usize], outputs: usize) -> bool {
        let speakers = |&channels: &usize| match channels {
            1 => SpeakerArr::kMono,
            _ => (1 << channels) - 1,
        };
        let (mut inputs, mut output) = (
            Vec::from_iter(inputs.iter().map(speakers)),
            speakers(&outputs),
        );
        let count = inputs.len() as i32;
        unsafe {
            self.processor
                .setBusArrangements(inputs.as_mut_ptr(), count, &mut output, 1)
                == kResultOk
        }
    }

    /// Turns an input bus on or off.
    pub fn activate_input(&mut self, index: i32, is_active: bool) {
        ok(unsafe {
            self.component
                .activateBus(AUDIO, INPUT, index, is_active.into())
        });
    }

    /// Whether the plugin takes a setup for 64-bit samples.
    pub fn takes_64_bits(&mut self) -> bool {
        let mut setup = setup(SAMPLE_RATE_HZ);
        setup.symbolicSampleSize = kSample64 as i32;
        unsafe { self.processor.setupProcessing(&mut setup) == kResultOk }
    }

    /// Tells the controller of a position, as the host's own panel and its automation both do.
    pub fn set_on_controller(&mut self, param: Param, position: f32) {
        let id = self.param_ids[param.index()];
        ok(unsafe { self.controller.setParamNormalized(id, position.into()) });
    }

    /// Makes, measures and drops a second view, as a host does to learn the editor's size.
    pub fn peek_at_a_view(&mut self) {
        let mut spare = self.new_view().unwrap();
        spare.size();
        spare.remove();
    }

    fn new_view(&self) -> Option<View> {
        View::new(
            &self.controller,
            self.log.clone(),
            !self.quirks.lacks_extensions,
        )
    }

    fn view(&mut self) -> &mut View {
        self.view.as_mut().expect("there is no editor")
    }

    fn audio_thread(&self, sample_rate_hz: f64) -> Processor {
        Processor {
            plugin: self.processor.clone(),
            controller: self.controller.clone(),
            param_ids: self.param_ids.clone(),
            setup: setup(sample_rate_hz),
            is_started: false,
        }
    }
}

fn setup(sample_rate_hz: f64) -> ProcessSetup {
    ProcessSetup {
        processMode: kRealtime as i32,
        symbolicSampleSize: kSample32 as i32,
        maxSamplesPerBlock: MAX_BLOCK_SAMPLES as i32,
        sampleRate: sample_rate_hz,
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
            is_menu: info.flags & kIsList != 0,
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

    fn ports(&mut self) -> [Vec<Port>; 2] {
        [INPUT, OUTPUT].map(|direction| self.buses(direction))
    }

    fn latency_samples(&mut self) -> u32 {
        unsafe { self.processor.getLatencySamples() }
    }

    fn save(&mut self) -> Vec<u8> {
        let stream = Stream::new(&[], self.quirks);
        ok(unsafe { self.component.getState(pointer(&stream)) });
        stream.bytes()
    }

    fn load(&mut self, state: &[u8]) -> bool {
        let stream = Stream::new(state, self.quirks);
        unsafe { self.component.setState(pointer(&stream)) == kResultOk }
    }

    fn create_editor(&mut self) -> bool {
        self.view = self.new_view();
        self.view.is_some()
    }

    fn open_editor(&mut self, parent: u32) -> bool {
        assert!(self.view.is_some() || self.create_editor());
        self.view().attach(parent)
    }

    fn editor_size(&mut self) -> (u32, u32) {
        self.view().size()
    }

    fn resize_editor(&mut self, width: u32, height: u32) {
        self.view().resize(width, height);
    }

    fn set_scale(&mut self, scale: f32) -> bool {
        self.view().set_scale(scale)
    }

    fn close_editor(&mut self) {
        if let Some(mut view) = self.view.take() {
            view.remove();
        }
    }

    fn idle(&mut self) {
        if let Some(view) = &self.view {
            view.run_handlers();
        }
    }

    fn requests(&mut self) -> Requests {
        self.log.requests().clone()
    }
}

impl Lifecycle for Vst3 {
    fn select_layout(&mut self, inputs: usize, outputs: usize) -> bool {
        self.arrange(&[inputs, 2], outputs)
    }

    fn activate(&mut self, sample_rate_hz: f64) -> Option<Box<dyn AudioThread>> {
        ok(unsafe { self.processor.setupProcessing(&mut setup(sample_rate_hz)) });
        let is_active = unsafe { self.component.setActive(1) } == kResultOk;
        is_active.then(|| Box::new(self.audio_thread(sample_rate_hz).start()) as _)
    }

    fn deactivate(&mut self) {
        ok(unsafe { self.component.setActive(0) });
    }

    fn flush_inactive(&mut self, events: &[Timed]) {
        self.audio_thread(SAMPLE_RATE_HZ).flush(events, 0);
    }

    fn chatter(&mut self, rng: &mut Rng) {
        let param = rng.choice(Param::ALL).unwrap();
        let position = self.position(param);
        self.set_on_controller(param, position);
        let state = Stream::new(&self.save(), self.quirks);
        ok(unsafe { self.controller.setComponentState(pointer(&state)) });
    }
}

impl Drop for Vst3 {
    fn drop(&mut self) {
        unsafe { self.component.terminate() };
    }
}
