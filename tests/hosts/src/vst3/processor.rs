//! The VST3 host's audio thread.

use std::mem::zeroed;
use std::ptr::{self, null_mut};
use std::time::Instant;

use vst3::ComPtr;
use vst3::Steinberg::Vst::ProcessContext_::StatesAndFlags_::*;
use vst3::Steinberg::Vst::*;

use super::lanes::Lanes;
use super::{ok, pointer};
use crate::log::as_audio_thread;
use crate::wiring::{Buffers, RawBus};
use crate::{AudioThread, Block, Bus, Played, Song, Timed, Wiring};

pub struct Processor {
    pub plugin: ComPtr<IAudioProcessor>,
    /// A real host keeps its own record of the values. This one asks.
    pub controller: ComPtr<IEditController>,
    pub param_ids: Vec<ParamID>,
    pub setup: ProcessSetup,
    pub is_started: bool,
}

impl Processor {
    pub fn start(mut self) -> Self {
        ok(unsafe { self.plugin.setProcessing(1) });
        self.is_started = true;
        self
    }

    fn context(&self, song: Song) -> ProcessContext {
        let has_bar = song.bar.map_or(0, |_| kBarPositionValid);
        ProcessContext {
            state: (kPlaying | kTempoValid | kProjectTimeMusicValid | kTimeSigValid | has_bar)
                as u32,
            sampleRate: self.setup.sampleRate,
            projectTimeMusic: song.position_beats,
            barPositionMusic: song.bar.unwrap_or_default().start_beats,
            tempo: song.tempo_bpm,
            timeSigNumerator: song.signature.0.into(),
            timeSigDenominator: song.signature.1.into(),
            ..unsafe { zeroed() }
        }
    }
}

impl AudioThread for Processor {
    fn process(&mut self, block: Block) -> Played {
        let buses = |buses: Vec<RawBus>| Vec::from_iter(buses.into_iter().map(bus));
        let [mut inputs, mut outputs] = block.buffers.raw().map(buses);
        // A host need not clear what an earlier plugin said of this memory.
        outputs.iter_mut().for_each(|bus| bus.silenceFlags = !0);
        let first = |buses: &mut Vec<_>| {
            if buses.is_empty() {
                null_mut()
            } else {
                buses.as_mut_ptr()
            }
        };
        let position = |id| unsafe { self.controller.getParamNormalized(id) };
        let lanes = Lanes::new(&self.param_ids, block.events, position);
        let mut context = block.song.map(|song| self.context(song));
        let mut data = ProcessData {
            processMode: self.setup.processMode,
            symbolicSampleSize: self.setup.symbolicSampleSize,
            numSamples: block.buffers.samples as i32,
            numInputs: inputs.len() as i32,
            numOutputs: outputs.len() as i32,
            inputs: first(&mut inputs),
            outputs: first(&mut outputs),
            inputParameterChanges: pointer(&lanes),
            outputParameterChanges: null_mut(),
            inputEvents: null_mut(),
            outputEvents: null_mut(),
            processContext: context.as_mut().map_or(null_mut(), ptr::from_mut),
        };
        let start = Instant::now();
        ok(as_audio_thread(|| unsafe {
            self.plugin.process(&mut data)
        }));
        Played {
            busy: start.elapsed(),
            may_sleep: outputs.first().is_some_and(|bus| bus.silenceFlags != 0),
        }
    }

    fn flush(&mut self, events: &[Timed], way: usize) {
        let ways = [
            (0, Bus::Absent),
            (0, Bus::NullChannels),
            (64, Bus::Channels(0)),
            (64, Bus::Absent),
        ];
        let (samples, bus) = ways[way % ways.len()];
        let wiring = Wiring {
            input: bus,
            side_chain: bus,
            output: bus,
            ..Wiring::default()
        };
        let silence = vec![vec![0.0; samples]; 2];
        self.process(Block {
            buffers: &mut Buffers::new(&silence, &silence, 2, wiring),
            events,
            song: None,
            steady_samples: None,
        });
    }

    // To stop and start is VST3's reset.
    fn pause(&mut self) {}

    fn reset(&mut self) {
        for is_on in [0, 1] {
            ok(as_audio_thread(|| unsafe {
                self.plugin.setProcessing(is_on)
            }));
        }
    }

    fn tail_samples(&mut self) -> Option<u32> {
        Some(unsafe { self.plugin.getTailSamples() }).filter(|&tail| tail != kInfiniteTail)
    }
}

impl Drop for Processor {
    fn drop(&mut self) {
        if self.is_started {
            unsafe { self.plugin.setProcessing(0) };
        }
    }
}

fn bus(bus: RawBus) -> AudioBusBuffers {
    AudioBusBuffers {
        numChannels: bus.channels as i32,
        silenceFlags: 0,
        __field0: AudioBusBuffers__type0 {
            channelBuffers32: bus.pointers,
        },
    }
}
