//! The CLAP host's audio thread.

use allverb_params::Param;
use clack_extensions::tail::PluginTail;
use clack_host::events::EventFlags;
use clack_host::events::event_types::{
    ParamModEvent, ParamValueEvent, TransportEvent, TransportFlags,
};
use clack_host::prelude::*;
use clack_host::utils::{BeatTime, SecondsTime};

use super::{Host, top_value};
use crate::{Audio, AudioThread, Event, Song, Timed};

pub struct Processor {
    pub processor: StartedPluginAudioProcessor<Host>,
    pub tail: PluginTail,
    pub param_ids: Vec<ClapId>,
    pub ports: [AudioPorts; 2],
}

impl Processor {
    fn queue(&self, events: &[Timed]) -> EventBuffer {
        let mut queue = EventBuffer::new();
        for &(sample, event) in events {
            let (time, all) = (sample as u32, Pckn::match_all());
            let id = |param: Param| self.param_ids[param.index()];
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
            }
        }
        queue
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
        let queue = self.queue(events);
        let [input_ports, output_ports] = &mut self.ports;
        let input = input.iter_mut().map(InputChannel::variable);
        let output = output.iter_mut().map(Vec::as_mut_slice);
        let status = self.processor.process(
            &input_ports.with_input_buffers([AudioPortBuffer {
                channels: AudioPortBufferType::f32_input_only(input),
                latency: 0,
            }]),
            &mut output_ports.with_output_buffers([AudioPortBuffer {
                channels: AudioPortBufferType::f32_output_only(output),
                latency: 0,
            }]),
            &queue.as_input(),
            &mut OutputEvents::void(),
            None,
            song.map(|song| transport(0, song)).as_ref(),
        );
        status.unwrap();
    }

    fn reset(&mut self) {
        self.processor.reset();
    }

    fn tail_samples(&mut self) -> Option<u32> {
        let tail = self.tail.get(&self.processor.plugin_handle());
        tail.is_finite().then(|| tail.to_raw())
    }
}

fn transport(time: u32, song: Song) -> TransportEvent {
    let (no_beats, no_seconds) = (BeatTime::from_int(0), SecondsTime::from_int(0));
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
        bar_start: no_beats,
        bar_number: 0,
        time_signature_numerator: song.signature.0,
        time_signature_denominator: song.signature.1,
    }
}
