//! FLAC's own container: blocks of metadata, then numbered frames with checksums.

mod frames;

use std::io::ErrorKind;

use flac_codec::stream::{Frame, FrameHeader};

pub use frames::{Frames, STREAMINFO_BYTES};

use crate::source::{Source, big_endian};
use crate::timeline::{Format, Opened, Timeline};
use crate::{Error, Timestamp, tags};

/// A frame is looked for in the first of these that holds it.
const WINDOWS_BYTES: [usize; 3] = [1 << 16, 1 << 20, 1 << 24];

const STREAMINFO: u8 = 0;
const VORBIS_COMMENT: u8 = 4;

struct Flac {
    source: Source,
    frames: Frames,
    /// Old encoders number by sample without setting the flag that says so.
    has_varying_blocks: bool,
    /// The number and the length of the frame before.
    last: Option<(u64, u64)>,
    /// The length of most frames, which the last may fall short of.
    usual_frames: u64,
    /// Whether the file has ended inside what looked like a frame.
    is_cut: bool,
}

pub fn open(mut source: Source) -> Result<Opened, Error> {
    source.skip(4)?;
    let (mut streaminfo, mut timestamp) = (None, None);
    loop {
        let header = source.peek_exact(4)?;
        let (kind, is_last, bytes) = (header[0] & 0x7f, header[0] > 0x7f, big_endian(&header[1..]));
        // Kinds from 7 are reserved, so this is what a wrong length leads to.
        if kind > 6 && source.bytes_left().is_some_and(|left| left < bytes) || kind == 127 {
            return Err(Error::damaged("a block of its header has the wrong length"));
        }
        source.skip(4)?;
        match kind {
            STREAMINFO => streaminfo = Some(source.peek_exact(STREAMINFO_BYTES)?.to_vec()),
            VORBIS_COMMENT => {
                let block = source.peek(WINDOWS_BYTES[0].min(bytes as usize))?;
                timestamp = Timestamp::from_vorbis_comments(block);
            }
            _ => {}
        }
        if source.skip(bytes)? < bytes {
            return Err(Error::ends_early());
        }
        if is_last {
            break;
        }
    }
    let streaminfo = streaminfo.ok_or(Error::damaged("its header has no STREAMINFO block"))?;
    let (frames, mut timeline) = Frames::new(&streaminfo)?;
    timeline.timestamp = timestamp;
    let flac = Flac {
        source,
        frames,
        has_varying_blocks: streaminfo[0..2] != streaminfo[2..4],
        last: None,
        is_cut: false,
        usual_frames: big_endian(&streaminfo[2..4]),
    };
    Ok((Box::new(flac), timeline))
}

/// Whether a frame lies near, as in a piece of a broadcast.
pub fn has_frames(source: &mut Source) -> Result<bool, Error> {
    let ahead = source.peek(WINDOWS_BYTES[0])?;
    Ok((0..ahead.len()).any(|at| is_any_frame(&ahead[at..])))
}

impl Format for Flac {
    fn decode(&mut self, timeline: &mut Timeline) -> Result<bool, Error> {
        let mut next = self.frame_here(timeline)?;
        if next.is_none() {
            tags::skip(&mut self.source)?;
        }
        let damage_start = self.source.position();
        let is_interrupted = next.is_none();
        while next.is_none() && self.skip_to_sync()? {
            next = self.frame_here(timeline)?;
            self.source.skip(next.is_none().into())?;
        }
        let Some(frame) = next else {
            self.finish(self.source.position() - damage_start, timeline)?;
            return Ok(false);
        };
        self.keep_place(&frame.header, is_interrupted, timeline)?;
        self.frames.decode(&frame, timeline);
        Ok(true)
    }
}

impl Flac {
    fn frame_here(&mut self, timeline: &Timeline) -> Result<Option<Frame>, Error> {
        for window_bytes in WINDOWS_BYTES {
            let window = self.source.peek(window_bytes)?;
            let mut rest = window;
            match self.frames.parse(&mut rest) {
                Ok(frame) => {
                    let bytes = window.len() - rest.len();
                    self.source.skip(bytes as u64)?;
                    return Ok(Some(frame));
                }
                Err(flac_codec::Error::Io(error)) if error.kind() == ErrorKind::UnexpectedEof => {
                    if window.len() < window_bytes {
                        self.is_cut = true;
                        break;
                    }
                }
                Err(_) if !is_any_frame(window) => break,
                Err(_) if self.last.is_some() => return Err(timeline.joined()),
                Err(_) => return Err(Error::damaged("its audio contradicts its header")),
            }
        }
        Ok(None)
    }

    /// Returns `false` at the end of the file.
    fn skip_to_sync(&mut self) -> Result<bool, Error> {
        loop {
            let ahead = self.source.peek(4096)?;
            let (found, bytes) = (ahead.windows(2).position(is_sync), ahead.len());
            if found.is_some() || bytes < 2 {
                self.source.skip(found.unwrap_or(bytes) as u64)?;
                return Ok(found.is_some());
            }
            self.source.skip(bytes as u64 - 1)?;
        }
    }

    /// Works out from a frame's number what is missing before it.
    fn keep_place(
        &mut self,
        header: &FrameHeader,
        follows_damage: bool,
        timeline: &mut Timeline,
    ) -> Result<(), Error> {
        let (number, frames) = (header.frame_number.0, u16::from(header.block_size).into());
        let is_by_sample = header.blocking_strategy || self.has_varying_blocks;
        let expected = match self.last.replace((number, frames)) {
            Some((last, _)) if number == last + 1 => number,
            Some((last, last_frames)) if is_by_sample => last + last_frames,
            Some((last, _)) => last + 1,
            None if follows_damage => 0,
            // A piece of a longer stream starts at any number.
            None => number,
        };
        match number.checked_sub(expected) {
            None => Err(timeline.joined()),
            Some(0) => Ok(()),
            Some(missing) if is_by_sample => timeline.lose(missing),
            Some(_) if self.usual_frames == 0 => {
                Err(Error::damaged("its header gives blocks of no length"))
            }
            Some(missing) => timeline.lose(missing * self.usual_frames),
        }
    }

    fn finish(&self, trailing_bytes: u64, timeline: &mut Timeline) -> Result<(), Error> {
        match timeline.stated_frames {
            Some(stated) if timeline.frames() < stated => {
                match self.is_cut || trailing_bytes == 0 {
                    true => Err(timeline.truncated()),
                    false => timeline.lose(stated - timeline.frames()),
                }
            }
            None if trailing_bytes > 0 => timeline.warn_cut_short(),
            _ => self.frames.check_md5(timeline),
        }
    }
}

fn is_sync(bytes: &[u8]) -> bool {
    matches!(bytes, [0xff, 0xf8 | 0xf9, ..])
}

/// Whether a whole frame of any rate, depth and channels starts here.
fn is_any_frame(mut bytes: &[u8]) -> bool {
    is_sync(bytes) && Frame::read_subset(&mut bytes).is_ok()
}
