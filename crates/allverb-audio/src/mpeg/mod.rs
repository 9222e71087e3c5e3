//! MP3 and MP2: bare frames with no times in them, so what is lost has to be counted in bytes.

mod header;
mod sync;

use std::ops::Range;

use symphonia::core::checksum::Crc16AnsiLe;
use symphonia::core::codecs::audio::well_known::{CODEC_ID_MP2, CODEC_ID_MP3};
use symphonia::core::io::Monitor;

use crate::codec::{self, Codec};
use crate::source::Source;
use crate::timeline::{Format, Opened, Timeline, overlap};
use crate::{Error, Warning, tags};
use header::{Header, Kind, Summary};
use sync::AHEAD_BYTES;

/// How far into a file its first frame may lie.
const MAX_LEADING_BYTES: u64 = 1 << 20;

struct Mpeg {
    source: Source,
    codec: Codec,
    kind: Kind,
    part: Part,
}

/// One encoder's output. Files that were joined end to end have several.
struct Part {
    summary: Summary,
    packets: u64,
    bytes: u64,
    crc: Crc16AnsiLe,
    last_kbps: Option<usize>,
    is_variable: bool,
}

pub fn open(mut source: Source) -> Result<Opened, Error> {
    let ahead = source.peek(AHEAD_BYTES)?;
    // A summary is proof enough, even if what follows it is damaged or missing.
    let described = Header::parse(ahead).filter(|header| header.summary(ahead).is_some());
    let (header, skipped) = match described {
        Some(header) => (Some(header), sync::Skipped::default()),
        None => sync::find_run(&mut source, MAX_LEADING_BYTES)?,
    };
    let header = header.ok_or(Error::NotAudio)?;
    let kind = header.kind;
    let mut timeline = Timeline::new(kind.sample_rate_hz as f64, kind.channels)?;
    if skipped.bytes > 0 && !skipped.is_all_zero {
        timeline.warn_stray(skipped.bytes)?;
    }
    if let Some(summary) = header.summary(source.peek(header.bytes)?) {
        let audible = Part::new(summary).audible(kind);
        timeline.stated_frames =
            (audible.end < u64::MAX).then(|| audible.end.saturating_sub(audible.start));
    }
    let id = if kind.is_layer_3 {
        CODEC_ID_MP3
    } else {
        CODEC_ID_MP2
    };
    let mpeg = Mpeg {
        source,
        codec: Codec::new(&codec::params(id, &timeline)).map_err(Error::damaged)?,
        kind,
        part: Part::new(Summary::default()),
    };
    Ok((Box::new(mpeg), timeline))
}

impl Format for Mpeg {
    fn decode(&mut self, timeline: &mut Timeline) -> Result<bool, Error> {
        tags::skip(&mut self.source)?;
        let ahead = self.source.peek(AHEAD_BYTES)?;
        let Some(header) = Header::parse(ahead).filter(|header| header.kind == self.kind) else {
            return self.recover(None, timeline);
        };
        let Some(frame) = ahead.get(..header.bytes) else {
            return self.finish(true, timeline);
        };
        let frame = frame.to_vec();
        if let Some(summary) = header.summary(&frame) {
            self.source.skip(frame.len() as u64)?;
            self.close_part(timeline)?;
            self.part = Part::new(summary);
            self.codec.reset();
        } else if self.part.is_in_step(header, ahead) {
            self.source.skip(frame.len() as u64)?;
            self.decode_frame(header, &frame, timeline)?;
        } else {
            return self.recover(Some((header, frame)), timeline);
        }
        Ok(true)
    }
}

impl Mpeg {
    fn decode_frame(
        &mut self,
        header: Header,
        frame: &[u8],
        timeline: &mut Timeline,
    ) -> Result<(), Error> {
        let part = &mut self.part;
        part.is_variable |= part
            .last_kbps
            .replace(header.kbps)
            .is_some_and(|last| last != header.kbps);
        if self.codec.decode(frame, 0, timeline).is_err() {
            return self.lose(1, frame.len() as u64, timeline);
        }
        timeline.trim(
            part.packets * self.kind.packet_frames(),
            &part.audible(self.kind),
        );
        part.crc.process_buf_bytes(frame);
        part.packets += 1;
        part.bytes += frame.len() as u64;
        if Some(part.packets) == part.summary.packets {
            let is_altered = part.summary.crc.is_some_and(|crc| crc != part.crc.crc());
            if is_altered && !timeline.has_lost_audio() {
                timeline.warn(Warning::Altered)?;
            }
        }
        Ok(())
    }

    /// Searches on from a frame that no other follows, or from bytes that are no frame at all.
    fn recover(
        &mut self,
        doubtful: Option<(Header, Vec<u8>)>,
        timeline: &mut Timeline,
    ) -> Result<bool, Error> {
        let stepped = self.source.skip(doubtful.is_some().into())?;
        let (next, skipped) = sync::find_run(&mut self.source, u64::MAX)?;
        let bytes = stepped + skipped.bytes;
        let Some(next) = next else {
            let frame_bytes = doubtful
                .as_ref()
                .map_or(0, |(header, _)| header.bytes as u64);
            // Past the stated end, a lone header is a chance likeness in a tag.
            if let Some((header, frame)) = doubtful.filter(|_| !self.part.is_complete()) {
                self.decode_frame(header, &frame, timeline)?;
            }
            return self.finish(bytes > frame_bytes && !self.part.is_complete(), timeline);
        };
        if next.kind != self.kind {
            return Err(timeline.joined());
        }
        // Past the stated end, these are the tags of a file that another was joined to.
        if !self.part.is_complete() {
            let first_bytes = doubtful.map(|(header, _)| header.bytes as u64);
            self.lose(
                self.part.packets_in(bytes, first_bytes, next),
                bytes,
                timeline,
            )?;
        }
        Ok(true)
    }

    fn lose(&mut self, packets: u64, bytes: u64, timeline: &mut Timeline) -> Result<(), Error> {
        let packet_frames = self.kind.packet_frames();
        let audible = self.part.audible(self.kind);
        let lost = overlap(
            self.part.packets * packet_frames,
            packets * packet_frames,
            &audible,
        );
        self.part.packets += packets;
        self.part.bytes += bytes;
        self.part.summary.crc = None;
        self.codec.reset();
        timeline.lose(lost.end - lost.start)
    }

    fn finish(&self, is_ragged: bool, timeline: &mut Timeline) -> Result<bool, Error> {
        self.close_part(timeline)?;
        if is_ragged && !self.part.is_complete() {
            timeline.warn_cut_short()?;
        }
        Ok(false)
    }

    fn close_part(&self, timeline: &Timeline) -> Result<(), Error> {
        let Part {
            summary, packets, ..
        } = &self.part;
        // Some encoders count the summary too, and a count of lost packets is an estimate.
        let is_exact = summary.delay_frames > 0;
        let slack = if timeline.has_lost_audio() {
            8
        } else {
            u64::from(!is_exact)
        };
        match summary.packets {
            Some(stated) if packets + slack < stated => Err(timeline.truncated()),
            _ => Ok(()),
        }
    }
}

impl Part {
    fn new(summary: Summary) -> Self {
        Self {
            summary,
            packets: 0,
            bytes: 0,
            crc: Crc16AnsiLe::new(0),
            last_kbps: None,
            is_variable: false,
        }
    }

    fn is_complete(&self) -> bool {
        self.summary.packets == Some(self.packets)
    }

    /// The decoded frames that are not the encoder's delay or padding.
    fn audible(&self, kind: Kind) -> Range<u64> {
        // Packets past the stated end belong to a file that was joined on without a summary.
        let stated = self.summary.packets.filter(|stated| self.packets < *stated);
        let end = stated.map(|packets| {
            (packets * kind.packet_frames()).saturating_sub(self.summary.padding_frames)
        });
        self.summary.delay_frames..end.unwrap_or(u64::MAX)
    }

    /// Whether the frame that starts `ahead` ends where its header says.
    fn is_in_step(&self, header: Header, ahead: &[u8]) -> bool {
        let after = &ahead[header.bytes..];
        let is_followed = Header::parse(after).is_some_and(|next| next.kind == header.kind);
        // A damaged bit rate can make one frame seem to span two.
        let has_grown = self.last_kbps.is_some_and(|last| header.kbps > last);
        let starts_run =
            |at| sync::run(&ahead[at..]).is_some_and(|inner| inner.kind == header.kind);
        let spans_another = has_grown && (1..header.bytes).any(starts_run);
        let is_last = self.summary.packets == Some(self.packets + 1);
        is_last || sync::is_boundary(after) || is_followed && !spans_another
    }

    /// How many packets so many damaged bytes held, of which the first may have had its header.
    fn packets_in(&self, bytes: u64, first_bytes: Option<u64>, next: Header) -> u64 {
        let kind = next.kind;
        let is_variable = self.is_variable || self.last_kbps.is_some_and(|last| last != next.kbps);
        let mean_bytes = match is_variable {
            true if first_bytes
                .is_some_and(|first| kind.is_frame_length(bytes.saturating_sub(first))) =>
            {
                return 2;
            }
            true if kind.is_frame_length(bytes) => return 1,
            true => self.bytes as f64 / self.packets as f64,
            false => kind.mean_bytes(next.kbps),
        };
        ((bytes as f64 / mean_bytes).round() as u64).max(1)
    }
}
