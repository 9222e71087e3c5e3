//! The CLAP host's audio thread.

use std::ptr::null_mut;
use std::sync::Arc;
use std::time::Instant;

use allverb_params::Param;
use clack_extensions::params::PluginParams;
use clack_extensions::tail::PluginTail;
use clack_host::events::EventFlags;
use clack_host::events::event_types::{
    ParamModEvent, ParamValueEvent, TransportEvent, TransportFlags,
};
use clack_host::events::spaces::CoreEventSpace;
use clack_host::prelude::*;
use clack_host::utils::{BeatTime, SecondsTime};
use clap_sys::audio_buffer::clap_audio_buffer;

use super::{Host, top_value};
use crate::log::{Log, as_audio_thread};
use crate::wiring::RawBus;
use crate::{AudioThread, Block, Edit, Event, Played, Song, Timed};

pub struct Processor {
    pub processor: PluginAudioProcessor<Host>,
    pub tail: PluginTail,
    pub params: PluginParams,
    pub param_ids: Vec<ClapId>,
    pub log: Arc<Log>,
}

impl Processor {
    fn note_edits(&self, events: &EventBuffer) {
        for event in events {
            let (id, edit) = match event.as_core_event().unwrap() {
                CoreEventSpace::ParamGestureBegin(event) => (event.param_id(), Edit::Begin),
                CoreEventSpace::ParamValue(event) => (event.param_id(), Edit::Value(event.value())),
                CoreEventSpace::ParamGestureEnd(event) => (event.param_id(), Edit::End),
                other => panic!("the plugin sent {other:?}"),
            };
            self.log.requests().edits.push((id.unwrap().get(), edit));
        }
    }
}

impl AudioThread for Processor {
    fn process(&mut self, block: Block) -> Played {
        let (queue, mut sent) = (queue(&self.param_ids, block.events), EventBuffer::new());
        let samples = block.buffers.samples as u32;
        let ports = |buses: Vec<RawBus>| Vec::from_iter(buses.into_iter().map(port));
        let [inputs, mut outputs] = block.buffers.raw().map(ports);
        // A host need not clear what an earlier plugin said of this memory.
        outputs.iter_mut().for_each(|port| port.constant_mask = !0);
        #[expect(unsafe_code)]
        // SAFETY: The buffers outlive the call, and each channel has this many samples.
        let (input, mut output) = unsafe {
            (
                InputAudioBuffers::from_raw_buffers(&inputs, samples),
                OutputAudioBuffers::from_raw_buffers(&mut outputs, samples),
            )
        };
        let start = Instant::now();
        let status = as_audio_thread(|| {
            self.processor.ensure_processing_started().unwrap().process(
                &input,
                &mut output,
                &queue.as_input(),
                &mut sent.as_output(),
                block.steady_samples,
                block.song.map(|song| transport(0, song)).as_ref(),
            )
        });
        let busy = start.elapsed();
        assert!(outputs.iter().all(|port| port.constant_mask == 0));
        self.note_edits(&sent);
        let may_sleep = status.unwrap() == ProcessStatus::Sleep;
        Played { may_sleep, busy }
    }

    fn flush(&mut self, events: &[Timed], _: usize) {
        let (queue, mut sent) = (queue(&self.param_ids, events), EventBuffer::new());
        let plugin = &mut self.processor.plugin_handle();
        as_audio_thread(|| {
            self.params
                .flush_active(plugin, &queue.as_input(), &mut sent.as_output())
        });
        self.note_edits(&sent);
    }

    fn pause(&mut self) {
        as_audio_thread(|| _ = self.processor.ensure_processing_stopped());
    }

    fn reset(&mut self) {
        as_audio_thread(|| self.processor.reset());
    }

    fn tail_samples(&mut self) -> Option<u32> {
        let tail = self.tail.get(&self.processor.plugin_handle());
        tail.is_finite().then(|| tail.to_raw())
    }
}

impl Drop for Processor {
    fn drop(&mut self) {
        self.pause();
    }
}

fn port(bus: RawBus) -> clap_audio_buffer {
    clap_audio_buffer {
        data32: bus.pointers,
        data64: null_mut(),
        channel_count: bus.channels as u32,
        latency: 0,
        constant_mask: 0,
    }
}

pub fn queue(param_ids: &[ClapId], events: &[Timed]) -> EventBuffer {
    let mut queue = EventBuffer::new();
    for &(sample, event) in events {
        let (time, all) = (sample as u32, Pckn::match_all());
        let id = |param: Param| param_ids[param.index()];
        let value = |param, position| f64::from(position) * top_value(param);
        match event {
            Event::Set(param, to) => {
                queue.push(&ParamValueEvent::new(
                    time,
                    id(param),
                    all,
                    value(param, to),
                ));
            }
            Event::Modulate(param, by) => {
                queue.push(&ParamModEvent::new(time, id(param), all, value(param, by)));
            }
            Event::Locate(song) => queue.push(&transport(time, song)),
            Event::Ramp(..) => panic!("CLAP has no {event:?}"),
        }
    }
    queue
}

fn transport(time: u32, song: Song) -> TransportEvent {
    let (no_beats, no_seconds) = (BeatTime::from_int(0), SecondsTime::from_int(0));
    let bar = song.bar.unwrap_or_default();
    TransportEvent {
        header: EventHeader::new_core(time, EventFlags::empty()),
        flags: TransportFlags::IS_PLAYING
            | TransportFlags::HAS_TEMPO
            | TransportFlags::HAS_BEATS_TIMELINE
            | TransportFlags::HAS_TIME_SIGNATURE,
        song_pos_beats: BeatTime::from_float(song.position_beats),
        song_pos_seconds: no_seconds,
        tempo: song.tempo_bpm,
        tempo_inc: 0.0,
        loop_start_beats: no_beats,
        loop_end_beats: no_beats,
        loop_start_seconds: no_seconds,
        loop_end_seconds: no_seconds,
        bar_start: BeatTime::from_float(bar.start_beats),
        bar_number: bar.number,
        time_signature_numerator: song.signature.0,
        time_signature_denominator: song.signature.1,
    }
}
