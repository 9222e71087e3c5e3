//! Where decoded audio waits for the caller, and keeps its place when some is lost.

use std::ops::Range;

use crate::{Error, Timestamp, Warning};

const SILENT_BLOCK_FRAMES: u64 = 4096;

// Past these a file is refused, so that a small one cannot give days of silence or of warnings.
const MAX_LOST_SECONDS: f64 = 600.0;
const MAX_WARNINGS: usize = 100;

/// Finds the packets of one kind of file.
pub trait Format: Send {
    /// Adds the next stretch to a drained timeline. Returns `false` once the file has ended as it
    /// should.
    fn decode(&mut self, timeline: &mut Timeline) -> Result<bool, Error>;
}

/// A file whose header has been read.
pub type Opened = (Box<dyn Format>, Timeline);

pub struct Timeline {
    pub stated_frames: Option<u64>,
    pub timestamp: Option<Timestamp>,
    /// The audio that waits, by channel. A format adds to it.
    pub block: Vec<Vec<f32>>,
    is_block_delivered: bool,
    /// Silence that waits, ahead of the block.
    silent_frames: u64,
    silence: Vec<Vec<f32>>,
    delivered_frames: u64,
    lost_frames: u64,
    sample_rate_hz: u32,
    warnings: Vec<Warning>,
}

impl Timeline {
    pub fn new(sample_rate_hz: f64, channels: usize) -> Result<Self, Error> {
        if !(1.0..=u32::MAX.into()).contains(&sample_rate_hz) {
            let rate = format!("a sample rate of {sample_rate_hz:.2} Hz");
            return Err(match sample_rate_hz.is_normal() && sample_rate_hz > 0.0 {
                true => Error::Unsupported(format!("at {rate}")),
                false => Error::Damaged(format!("its header gives {rate}")),
            });
        }
        if !(1..=u16::MAX.into()).contains(&channels) {
            return Err(Error::Damaged(format!(
                "its header gives {channels} channels"
            )));
        }
        let is_rounded = (sample_rate_hz - sample_rate_hz.round()).abs() > 0.005;
        let rounded = is_rounded.then_some(Warning::RoundedRate {
            stated_hz: sample_rate_hz,
        });
        Ok(Self {
            stated_frames: None,
            timestamp: None,
            block: vec![Vec::new(); channels],
            is_block_delivered: false,
            silent_frames: 0,
            silence: vec![Vec::new(); channels],
            delivered_frames: 0,
            lost_frames: 0,
            sample_rate_hz: sample_rate_hz.round() as u32,
            warnings: rounded.into_iter().collect(),
        })
    }

    pub fn sample_rate_hz(&self) -> u32 {
        self.sample_rate_hz
    }

    pub fn channels(&self) -> usize {
        self.block.len()
    }

    pub fn block_frames(&self) -> u64 {
        self.block[0].len() as u64
    }

    /// All that has been added, whether delivered or waiting.
    pub fn frames(&self) -> u64 {
        self.delivered_frames + self.silent_frames + self.block_frames()
    }

    pub fn seconds(&self) -> f64 {
        self.to_seconds(self.frames())
    }

    pub fn to_seconds(&self, frames: u64) -> f64 {
        frames as f64 / f64::from(self.sample_rate_hz)
    }

    /// Keeps that part of the block, which starts at `start`, that lies inside `audible`.
    pub fn trim(&mut self, start: u64, audible: &Range<u64>) {
        let kept = overlap(start, self.block_frames(), audible);
        for channel in &mut self.block {
            channel.truncate(kept.end as usize);
            channel.drain(..kept.start as usize);
        }
    }

    /// Puts silence for lost audio ahead of the block.
    pub fn lose(&mut self, frames: u64) -> Result<(), Error> {
        let at_seconds = self.to_seconds(self.delivered_frames + self.silent_frames);
        let seconds = self.to_seconds(frames);
        self.lost_frames = self.lost_frames.saturating_add(frames);
        if self.to_seconds(self.lost_frames) > MAX_LOST_SECONDS {
            return Err(Error::Damaged(format!(
                "over 10 minutes are missing by {at_seconds:.3} s"
            )));
        }
        self.silent_frames += frames;
        match self.warnings.last_mut() {
            Some(Warning::Gap {
                at_seconds: start,
                seconds: so_far,
            }) if at_seconds - (*start + *so_far) < 1e-6 => {
                *so_far += seconds;
                Ok(())
            }
            _ => self.warn(Warning::Gap {
                at_seconds,
                seconds,
            }),
        }
    }

    pub fn has_lost_audio(&self) -> bool {
        self.lost_frames > 0
    }

    pub fn warn(&mut self, warning: Warning) -> Result<(), Error> {
        if self.warnings.len() >= MAX_WARNINGS {
            return Err(Error::Damaged(format!("in over {MAX_WARNINGS} places")));
        }
        self.warnings.push(warning);
        Ok(())
    }

    pub fn warn_cut_short(&mut self) -> Result<(), Error> {
        match self.frames() {
            0 => Err(Error::ends_early()),
            _ => self.warn(Warning::CutShort {
                held_seconds: self.seconds(),
            }),
        }
    }

    pub fn warn_stray(&mut self, bytes: u64) -> Result<(), Error> {
        self.warn(Warning::Stray {
            at_seconds: self.seconds(),
            bytes,
        })
    }

    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The error for a file that ends here, too soon.
    pub fn truncated(&self) -> Error {
        let stated = self.stated_frames.filter(|stated| *stated > self.frames());
        Error::Truncated {
            held_seconds: self.seconds(),
            stated_seconds: stated.map(|frames| self.to_seconds(frames)),
        }
    }

    /// The error for a file in which another starts here.
    pub fn joined(&self) -> Error {
        Error::Joined {
            at_seconds: self.seconds(),
        }
    }

    pub fn check_not_empty(&self) -> Result<(), Error> {
        match self.frames() {
            0 => Err(Error::Empty),
            all if all == self.lost_frames => Err(Error::damaged("none of it can be decoded")),
            _ => Ok(()),
        }
    }

    pub fn is_drained(&self) -> bool {
        self.frames() == self.delivered_frames
    }

    /// The next of what waits.
    pub fn deliver(&mut self) -> &[Vec<f32>] {
        if self.silent_frames == 0 {
            self.clear_non_finite();
            self.is_block_delivered = true;
            return &self.block;
        }
        let frames = self.silent_frames.min(SILENT_BLOCK_FRAMES);
        self.silent_frames -= frames;
        self.delivered_frames += frames;
        for channel in &mut self.silence {
            channel.resize(frames as usize, 0.0);
        }
        &self.silence
    }

    pub fn discard_delivered(&mut self) {
        if std::mem::take(&mut self.is_block_delivered) {
            self.delivered_frames += self.block_frames();
            self.block.iter_mut().for_each(Vec::clear);
        }
    }

    fn clear_non_finite(&mut self) {
        let first_in = |channel: &Vec<f32>| channel.iter().position(|sample| !sample.is_finite());
        let Some(first) = self.block.iter().filter_map(first_in).min() else {
            return;
        };
        let samples = self.block.iter_mut().flatten();
        samples
            .filter(|sample| !sample.is_finite())
            .for_each(|sample| *sample = 0.0);
        if !self
            .warnings
            .iter()
            .any(|warning| matches!(warning, Warning::NotFinite { .. }))
        {
            let at_seconds = self.to_seconds(self.delivered_frames + first as u64);
            self.warnings.push(Warning::NotFinite { at_seconds });
        }
    }
}

/// Which of so many frames from `start` lie inside `audible`, counted from `start`.
pub fn overlap(start: u64, frames: u64, audible: &Range<u64>) -> Range<u64> {
    let end = audible.end.saturating_sub(start).min(frames);
    audible.start.saturating_sub(start).min(end)..end
}
