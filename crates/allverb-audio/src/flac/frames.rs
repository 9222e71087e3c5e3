//! FLAC's frames to samples, whichever container they come in.

use flac_codec::metadata::{self, Streaminfo};
use flac_codec::stream::{ChannelAssignment, Frame, SubframeWidth};
use symphonia::core::checksum::Md5;
use symphonia::core::io::Monitor;

use crate::Error;
use crate::timeline::Timeline;

pub const STREAMINFO_BYTES: usize = 34;

pub struct Frames {
    info: Streaminfo,
    md5: Box<Md5>,
}

impl Frames {
    /// From the body of a STREAMINFO block, with an empty timeline to match.
    pub fn new(streaminfo: &[u8]) -> Result<(Self, Timeline), Error> {
        let block = [b"fLaC\x80\0\0\x22", streaminfo].concat();
        let mut info = metadata::read_info(block.as_slice()).map_err(Error::damaged)?;
        // Some encoders get this wrong, and nothing here is sized by it.
        info.maximum_block_size = u16::MAX;
        let mut timeline = Timeline::new(info.sample_rate.into(), info.channels.get().into())?;
        timeline.stated_frames = info.total_samples.map(u64::from);
        Ok((
            Self {
                info,
                md5: Box::default(),
            },
            timeline,
        ))
    }

    /// Reads a frame, if one starts here that is whole and agrees with the header.
    pub fn parse(&self, bytes: &mut &[u8]) -> Result<Frame, flac_codec::Error> {
        Frame::read(bytes, &self.info)
    }

    pub fn decode(&mut self, frame: &Frame, timeline: &mut Timeline) {
        let channels = samples(frame);
        let bits = u32::from(self.info.bits_per_sample);
        let step = 0.5f32.powi(bits as i32 - 1);
        for (block, channel) in timeline.block.iter_mut().zip(&channels) {
            block.extend(channel.iter().map(|sample| *sample as f32 * step));
        }
        if self.info.md5.is_some() {
            let width = bits.div_ceil(8) as usize;
            let mut interleaved = vec![0; channels[0].len() * channels.len() * width];
            for (index, channel) in channels.iter().enumerate() {
                let frames = interleaved.chunks_exact_mut(channels.len() * width);
                for (frame, sample) in frames.zip(channel) {
                    frame[index * width..][..width].copy_from_slice(&sample.to_le_bytes()[..width]);
                }
            }
            self.md5.process_buf_bytes(&interleaved);
        }
    }

    /// Lost audio has had its warning, and cannot match.
    pub fn check_md5(&self, timeline: &Timeline) -> Result<(), Error> {
        match self.info.md5 {
            Some(stated) if !timeline.has_lost_audio() && stated != self.md5.md5() => {
                Err(Error::damaged("its audio does not match its MD5 checksum"))
            }
            _ => Ok(()),
        }
    }
}

/// In 64 bits, because the difference of two 32-bit channels takes 33.
fn samples(frame: &Frame) -> Vec<Vec<i64>> {
    let channels = frame.subframes.iter().map(|subframe| match subframe {
        SubframeWidth::Common(subframe) => subframe.decode().map(i64::from).collect(),
        SubframeWidth::Wide(subframe) => subframe.decode().collect(),
    });
    let mut channels: Vec<Vec<i64>> = channels.collect();
    if let [first, second] = channels.as_mut_slice() {
        for (a, b) in first.iter_mut().zip(second) {
            (*a, *b) = match frame.header.channel_assignment {
                ChannelAssignment::Independent(_) => break,
                ChannelAssignment::LeftSide => (*a, *a - *b),
                ChannelAssignment::SideRight => (*a + *b, *b),
                ChannelAssignment::MidSide => {
                    let sum = *a << 1 | *b & 1;
                    ((sum + *b) >> 1, (sum - *b) >> 1)
                }
            };
        }
    }
    channels
}
