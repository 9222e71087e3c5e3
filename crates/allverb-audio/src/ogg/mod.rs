//! Vorbis or FLAC in Ogg.

mod page;

use symphonia::core::codecs::audio::well_known::CODEC_ID_VORBIS;

use crate::codec::{self, Codec};
use crate::source::{Source, little_endian};
use crate::timeline::{Format, Opened, Timeline};
use crate::{Error, flac, tags};
use page::{MAX_PAGE_BYTES, Page};

const VORBIS: &[u8] = b"\x01vorbis";
const VORBIS_SETUP: &[u8] = b"\x05vorbis";
const FLAC: &[u8] = b"\x7fFLAC";
const OTHERS: [(&[u8], &str); 2] = [(b"OpusHead", "Opus"), (b"Speex", "Speex")];

/// A page, and the packets that end on it.
type Unpacked = (Page, Vec<Vec<u8>>);

struct Ogg {
    pages: Pages,
    codec: Codec,
    /// Audio that shares a page with the last header.
    early: Option<Unpacked>,
    /// The granule position of the timeline's first frame, once it is known.
    origin: Option<i128>,
}

/// The pages of one stream, among those of any others.
struct Pages {
    source: Source,
    serial: u64,
    sequence: u64,
    open_packet: Vec<u8>,
    has_lost_pages: bool,
    has_ended: bool,
}

pub fn open(mut source: Source) -> Result<Opened, Error> {
    let (first, identity) = find_audio(&mut source)?;
    let last_granule = last_granule(&mut source, first.serial)?;
    let mut pages = Pages {
        source,
        serial: first.serial,
        sequence: first.sequence,
        open_packet: Vec::new(),
        has_lost_pages: false,
        has_ended: false,
    };
    let short = || Error::damaged("its header is too short");
    let (codec, mut timeline, early) = if identity.starts_with(FLAC) {
        let streaminfo = identity
            .get(17..17 + flac::STREAMINFO_BYTES)
            .ok_or_else(short)?;
        let (frames, timeline) = flac::Frames::new(streaminfo)?;
        (Codec::Flac(frames), timeline, None)
    } else {
        let fields = identity.get(11..16).ok_or_else(short)?;
        let timeline = Timeline::new(little_endian(&fields[1..]) as f64, fields[0].into())?;
        let (page, mut packets) = pages.find_vorbis_setup()?;
        let mut params = codec::params(CODEC_ID_VORBIS, &timeline);
        params.with_extra_data([identity, packets.remove(0)].concat().into());
        let codec = Codec::new(&params).map_err(Error::damaged)?;
        (codec, timeline, Some((page, packets)))
    };
    timeline.stated_frames = last_granule;
    Ok((
        Box::new(Ogg {
            pages,
            codec,
            early,
            origin: None,
        }),
        timeline,
    ))
}

impl Format for Ogg {
    fn decode(&mut self, timeline: &mut Timeline) -> Result<bool, Error> {
        if let Some((page, packets)) = self.early.take() {
            self.decode_page(&page, &packets, timeline)?;
            return Ok(true);
        }
        if self.pages.has_ended {
            self.pages.check_nothing_follows(timeline)?;
            self.codec.finish(timeline)?;
            return Ok(false);
        }
        let ahead = self.pages.source.peek(MAX_PAGE_BYTES)?;
        let is_cut = ahead.len() < page::length(ahead).unwrap_or(300);
        match self.pages.next()? {
            Some((page, _)) if page.is_first => return Err(timeline.joined()),
            Some((page, packets)) => self.decode_page(&page, &packets, timeline)?,
            None if is_cut => return Err(timeline.truncated()),
            None => return timeline.warn_cut_short().map(|()| false),
        }
        Ok(true)
    }
}

impl Ogg {
    /// Decodes a page, and makes it end at the time that it states.
    fn decode_page(
        &mut self,
        page: &Page,
        packets: &[Vec<u8>],
        timeline: &mut Timeline,
    ) -> Result<(), Error> {
        let is_flac = matches!(self.codec, Codec::Flac(_));
        let is_audio = |packet: &&Vec<u8>| {
            if is_flac {
                packet[0] == 0xff
            } else {
                packet[0] & 1 == 0
            }
        };
        if !packets.iter().any(|packet| is_audio(&packet)) {
            return Ok(());
        }
        let follows_loss = std::mem::take(&mut self.pages.has_lost_pages);
        if follows_loss {
            self.codec.reset();
        }
        for packet in packets.iter().filter(is_audio) {
            self.codec.decode(packet, 0, timeline)?;
        }

        let (granule, decoded) = (
            i128::from(page.granule as i64),
            i128::from(timeline.frames()),
        );
        // A stream may start late, as a piece of a broadcast does, or with frames to be dropped.
        let starts_at_zero = follows_loss || page.is_last;
        let is_first_audio = self.origin.is_none();
        let origin = *self.origin.get_or_insert(if starts_at_zero {
            0
        } else {
            (granule - decoded).max(0)
        });
        let surplus = (decoded + origin - granule).max(0) as u64;
        let block_frames = timeline.block_frames();
        if page.is_last {
            timeline.trim(0, &(0..block_frames.saturating_sub(surplus)));
        } else if is_first_audio {
            timeline.trim(0, &(surplus..block_frames));
        }
        match follows_loss {
            true => timeline.lose((granule - origin - decoded).max(0) as u64),
            false => Ok(()),
        }
    }
}

impl Pages {
    /// The next page of this stream with its packets, or the first page of a new one.
    fn next(&mut self) -> Result<Option<Unpacked>, Error> {
        while let Some(page) = Page::find(&mut self.source)? {
            if page.serial == self.serial {
                if page.sequence != self.sequence + 1 {
                    self.has_lost_pages = true;
                    self.open_packet.clear();
                }
                (self.sequence, self.has_ended) = (page.sequence, page.is_last);
                let packets = page.packets(&mut self.open_packet);
                return Ok(Some((page, packets)));
            }
            // The streams that run beside this one all start before its second page.
            if page.is_first && self.sequence > 0 {
                return Ok(Some((page, Vec::new())));
            }
        }
        Ok(None)
    }

    /// The page on which the last header ends, and its packets from that header on.
    fn find_vorbis_setup(&mut self) -> Result<Unpacked, Error> {
        while let Some((page, mut packets)) = self.next()? {
            if let Some(at) = packets
                .iter()
                .position(|packet| packet.starts_with(VORBIS_SETUP))
            {
                self.has_lost_pages = false;
                return Ok((page, packets.split_off(at)));
            }
        }
        Err(match self.has_lost_pages {
            true => Error::damaged("its header fails its checksum"),
            false => Error::ends_early(),
        })
    }

    fn check_nothing_follows(&mut self, timeline: &Timeline) -> Result<(), Error> {
        tags::skip(&mut self.source)?;
        match self.next()? {
            Some(_) => Err(timeline.joined()),
            None => Ok(()),
        }
    }
}

/// The first page and the first packet of the first stream that we can decode.
fn find_audio(source: &mut Source) -> Result<(Page, Vec<u8>), Error> {
    let mut other = None;
    loop {
        let page = Page::find(source)?;
        let Some(first) = page.as_ref().filter(|page| page.is_first) else {
            return Err(match (other, page) {
                (Some(name), _) => Error::unsupported(name),
                (None, Some(_)) => Error::damaged("its header is missing or fails its checksum"),
                (None, None) => Error::ends_early(),
            });
        };
        let identity = first
            .packets(&mut Vec::new())
            .into_iter()
            .next()
            .unwrap_or_default();
        if let Some(page) =
            page.filter(|_| identity.starts_with(VORBIS) || identity.starts_with(FLAC))
        {
            return Ok((page, identity));
        }
        let known = OTHERS.iter().find(|(mark, _)| identity.starts_with(mark));
        other = known
            .map(|(_, name)| *name)
            .or(other)
            .or(Some("Ogg with neither Vorbis nor FLAC in it"));
    }
}

/// The length, as the last page of a file gives it.
fn last_granule(source: &mut Source, serial: u64) -> Result<Option<u64>, Error> {
    let Some(bytes_left) = source.bytes_left() else {
        return Ok(None);
    };
    let position = source.position();
    source.skip(bytes_left.saturating_sub(MAX_PAGE_BYTES as u64))?;
    let mut granule = None;
    while let Some(page) = Page::find(source)? {
        if page.serial == serial && page.is_last {
            granule = Some(page.granule);
        }
    }
    source.seek(position)?;
    Ok(granule)
}
