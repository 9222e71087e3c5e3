//! AAC and Apple Lossless, in MP4 or CAF, whose tables of packets Symphonia reads.

mod edits;

use std::io::ErrorKind;
use std::ops::Range;

use symphonia::core::codecs::audio::AudioCodecParameters;
use symphonia::core::codecs::audio::well_known::*;
use symphonia::core::errors::Error as Fault;
use symphonia::core::formats::{FormatReader, Track};
use symphonia::core::io::MediaSourceStream;

use crate::codec::Codec;
use crate::source::Source;
use crate::timeline::{Format, Opened, Timeline, overlap};
use crate::{Error, flac};
use edits::Edits;

const OTHER_AAC: &str = "HE-AAC, or AAC with more than two channels";

const MAX_PACKET_FRAMES: u64 = 4096;

struct Indexed {
    packets: Box<dyn FormatReader>,
    codec: Codec,
    is_alac: bool,
    track_id: u32,
    frames_per_tick: f64,
    /// The frames that have been decoded, audible or not.
    position: u64,
    audible: Range<u64>,
}

pub fn open(mut source: Source) -> Result<Opened, Error> {
    source.make_seekable()?;
    let edits = Edits::read(&mut source)?;
    Indexed::open(source, |track, frames_per_tick, sample_rate_hz| {
        let ticks = track
            .duration
            .map(|ticks| ticks.get())
            .filter(|ticks| *ticks > 0);
        let total = ticks.map(|ticks| (ticks as f64 * frames_per_tick).round() as u64);
        edits.audible(track.id, frames_per_tick, sample_rate_hz, total)
    })
}

pub fn open_caf(source: Source) -> Result<Opened, Error> {
    Indexed::open(source, |track, _, _| {
        let delay = u64::from(track.delay.unwrap_or(0));
        Ok(delay..delay.saturating_add(track.num_frames.unwrap_or(u64::MAX)))
    })
}

impl Indexed {
    fn open(
        source: Source,
        audible: impl FnOnce(&Track, f64, u32) -> Result<Range<u64>, Error>,
    ) -> Result<Opened, Error> {
        let stream = MediaSourceStream::new(Box::new(source.into_file()?), Default::default());
        let packets = symphonia::default::get_probe()
            .probe(
                &Default::default(),
                stream,
                Default::default(),
                Default::default(),
            )
            .map_err(explain)?;
        let mut tracks = packets.tracks().iter();
        let (track, params) = tracks
            .find_map(|track| Some((track, track.codec_params.as_ref()?.audio()?)))
            .ok_or(Error::unsupported(
                "MP4 with no sound, or none in AAC or ALAC",
            ))?;
        let (codec, mut timeline) = open_codec(params)?;
        let sample_rate_hz = timeline.sample_rate_hz();
        let frames_per_tick = track.time_base.map_or(1.0, |tick| {
            f64::from(sample_rate_hz) * f64::from(tick.numer.get()) / f64::from(tick.denom.get())
        });
        let audible = audible(track, frames_per_tick, sample_rate_hz)?;
        timeline.stated_frames = (audible.end < u64::MAX).then(|| audible.end - audible.start);
        let (track_id, is_alac) = (track.id, params.codec == CODEC_ID_ALAC);
        let indexed = Self {
            packets,
            codec,
            is_alac,
            track_id,
            frames_per_tick,
            position: 0,
            audible,
        };
        Ok((Box::new(indexed), timeline))
    }

    /// Returns `false`, with nothing added, if the packet is damaged.
    fn decode_packet(&mut self, packet: &[u8], timeline: &mut Timeline) -> bool {
        // ALAC has no checksum, but damage throws its codes out of step, so that they end early.
        let shortened = &packet[..packet.len().saturating_sub(4)];
        if self.is_alac && self.codec.decode(shortened, 0, timeline).is_ok() {
            timeline.trim(0, &(0..0));
            return false;
        }
        self.codec.decode(packet, 0, timeline).is_ok() && timeline.block_frames() > 0
    }
}

impl Format for Indexed {
    fn decode(&mut self, timeline: &mut Timeline) -> Result<bool, Error> {
        let packet = match self.packets.next_packet() {
            Ok(Some(packet)) if packet.track_id != self.track_id => return Ok(true),
            Ok(Some(packet)) => packet,
            Ok(None) => {
                // FFmpeg counts the last packet of a CAF as a full one.
                if timeline.frames() + MAX_PACKET_FRAMES <= timeline.stated_frames.unwrap_or(0) {
                    return Err(timeline.truncated());
                }
                return self.codec.finish(timeline).map(|()| false);
            }
            Err(Fault::IoError(error)) if error.kind() == ErrorKind::UnexpectedEof => {
                return Err(timeline.truncated());
            }
            Err(fault) => return Err(explain(fault)),
        };
        let start = self.position;
        let frames = (packet.block_dur().get() as f64 * self.frames_per_tick).round() as u64;
        if self.decode_packet(&packet.data, timeline) {
            self.position += timeline.block_frames();
            timeline.trim(start, &self.audible);
        } else {
            self.position = start.saturating_add(frames);
            self.codec.reset();
            let lost = overlap(start, frames, &self.audible);
            timeline.lose(lost.end - lost.start)?;
        }
        Ok(true)
    }
}

fn open_codec(params: &AudioCodecParameters) -> Result<(Codec, Timeline), Error> {
    let other = |name| Err(Error::Unsupported(format!("MP4 with {name} in it")));
    match params.codec {
        CODEC_ID_AAC | CODEC_ID_ALAC | CODEC_ID_MP3 => {}
        CODEC_ID_FLAC => {
            let (frames, timeline) =
                flac::Frames::new(params.extra_data.as_deref().unwrap_or_default())?;
            return Ok((Codec::Flac(frames), timeline));
        }
        CODEC_ID_OPUS => return other("Opus"),
        CODEC_ID_AC3 | CODEC_ID_EAC3 => return other("Dolby Digital"),
        _ => return other("neither AAC nor ALAC"),
    }
    let codec = Codec::new(params).map_err(|fault| match fault {
        Fault::Unsupported(_) if params.codec == CODEC_ID_AAC => Error::unsupported(OTHER_AAC),
        fault => explain(fault),
    })?;
    // The decoder's own header overrules the container's.
    let decoded = codec.params().unwrap_or(params);
    let sample_rate_hz = decoded.sample_rate.unwrap_or(0);
    if params.codec == CODEC_ID_AAC && params.sample_rate == Some(2 * sample_rate_hz) {
        // The decoder would give the lower half of the spectrum alone.
        return Err(Error::unsupported(OTHER_AAC));
    }
    let channels = decoded
        .channels
        .as_ref()
        .map_or(0, |channels| channels.count());
    let timeline = Timeline::new(sample_rate_hz.into(), channels)?;
    Ok((codec, timeline))
}

fn explain(fault: Fault) -> Error {
    match fault {
        Fault::IoError(error) => error.into(),
        Fault::Unsupported(detail) => {
            Error::Unsupported(format!("a rare kind of MP4 or CAF ({detail})"))
        }
        Fault::DecodeError(detail) => Error::damaged(detail),
        other => Error::damaged(other),
    }
}
