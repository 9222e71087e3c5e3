//! The VST3 host's audio thread.

use std::collections::BTreeMap;
use std::mem::zeroed;
use std::ptr::{self, null_mut};

use vst3::Steinberg::Vst::ProcessContext_::StatesAndFlags_::*;
use vst3::Steinberg::Vst::*;
use vst3::Steinberg::{kNotImplemented, kResultOk, tresult};
use vst3::{Class, ComPtr, ComWrapper};

use super::{ok, pointer};
use crate::{Audio, AudioThread, Event, Song, Timed};

pub struct Processor {
    plugin: ComPtr<IAudioProcessor>,
    param_ids: Vec<ParamID>,
    setup: ProcessSetup,
}

impl Processor {
    pub fn start(
        plugin: ComPtr<IAudioProcessor>,
        param_ids: Vec<ParamID>,
        setup: ProcessSetup,
    ) -> Self {
        ok(unsafe { plugin.setProcessing(1) });
        Self {
            plugin,
            param_ids,
            setup,
        }
    }

    fn lanes(&self, events: &[Timed]) -> ComWrapper<Lanes> {
        let mut lanes = BTreeMap::<_, Vec<_>>::new();
        for &(sample, event) in events {
            let Event::Set(param, position) = event else {
                panic!("VST3 has no {event:?}");
            };
            let points = lanes.entry(self.param_ids[param.index()]).or_default();
            points.push((sample as i32, position.into()));
        }
        let lane = |(id, points)| ComWrapper::new(Lane { id, points });
        ComWrapper::new(Lanes(lanes.into_iter().map(lane).collect()))
    }

    fn context(&self, song: Song) -> ProcessContext {
        ProcessContext {
            state: (kPlaying | kTempoValid | kProjectTimeMusicValid | kTimeSigValid) as u32,
            sampleRate: self.setup.sampleRate,
            projectTimeMusic: song.position_beats,
            tempo: song.tempo_bpm,
            timeSigNumerator: song.signature.0.into(),
            timeSigDenominator: song.signature.1.into(),
            ..unsafe { zeroed() }
        }
    }
}

impl AudioThread for Processor {
    fn process(
        &mut self,
        input: &mut Audio,
        output: &mut Audio,
        events: &[Timed],
        song: Option<Song>,
    ) {
        let samples = input[0].len();
        let pointers = |audio: &mut Audio| Vec::from_iter(audio.iter_mut().map(Vec::as_mut_ptr));
        let mut channels = [pointers(input), pointers(output)];
        let [mut input, mut output] = channels.each_mut().map(|channels| AudioBusBuffers {
            numChannels: channels.len() as i32,
            silenceFlags: 0,
            __field0: AudioBusBuffers__type0 {
                channelBuffers32: channels.as_mut_ptr(),
            },
        });
        let lanes = self.lanes(events);
        let mut context = song.map(|song| self.context(song));
        let mut data = ProcessData {
            processMode: self.setup.processMode,
            symbolicSampleSize: self.setup.symbolicSampleSize,
            numSamples: samples as i32,
            numInputs: 1,
            numOutputs: 1,
            inputs: &mut input,
            outputs: &mut output,
            inputParameterChanges: pointer(&lanes),
            outputParameterChanges: null_mut(),
            inputEvents: null_mut(),
            outputEvents: null_mut(),
            processContext: context.as_mut().map_or(null_mut(), ptr::from_mut),
        };
        ok(unsafe { self.plugin.process(&mut data) });
    }

    fn reset(&mut self) {
        ok(unsafe { self.plugin.setProcessing(0) });
        ok(unsafe { self.plugin.setProcessing(1) });
    }

    fn tail_samples(&mut self) -> Option<u32> {
        Some(unsafe { self.plugin.getTailSamples() }).filter(|&tail| tail != kInfiniteTail)
    }
}

impl Drop for Processor {
    fn drop(&mut self) {
        unsafe { self.plugin.setProcessing(0) };
    }
}

/// One block's automation.
struct Lanes(Vec<ComWrapper<Lane>>);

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
