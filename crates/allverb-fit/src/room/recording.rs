//! From a file to one or two channels at our own rate.

use std::ops::RangeInclusive;

use allverb_audio::{Reader, Warning};

use super::{Error, RATE_HZ};
use crate::Progress;
use crate::resample::Resampler;

pub const LONGEST_SECONDS: u32 = 60;
pub const RATES_HZ: RangeInclusive<u32> = 4000..=768_000;
/// A side that peaks 40 dB under the other had no microphone.
const DEAD_SIDE: f32 = 0.01;

/// The sound at [`RATE_HZ`], with its peak at 1 and no digital silence at its ends.
pub struct Recording {
    /// One or two, of equal length.
    pub sides: Vec<Vec<f32>>,
    /// Half the file's own rate.
    pub highest_hz: f64,
    /// The file's own peak.
    pub peak: f32,
}

impl Recording {
    pub fn read(reader: &mut Reader, progress: &Progress) -> Result<Self, Error> {
        let mut intake = Intake::new(reader.channels(), reader.sample_rate_hz())?;
        while let Some(block) = reader.read()? {
            progress.check()?;
            intake.push(block)?;
        }
        let is_gap = |warning: &&Warning| matches!(warning, Warning::Gap { .. });
        match reader.warnings().iter().find(is_gap) {
            Some(gap) => Err(Error::Damaged(gap.to_string())),
            None => intake.finish(),
        }
    }

    pub fn of(channels: &[Vec<f32>], sample_rate_hz: u32) -> Result<Self, Error> {
        let mut intake = Intake::new(channels.len(), sample_rate_hz)?;
        intake.push(channels)?;
        intake.finish()
    }

    pub fn samples(&self) -> usize {
        self.sides[0].len()
    }

    /// The size of each sample, on the side where it is larger.
    pub fn sizes(&self) -> impl DoubleEndedIterator<Item = f32> + ExactSizeIterator + Clone {
        let pairs = self.sides[0].iter().zip(&self.sides[self.sides.len() - 1]);
        pairs.map(|(left, right)| left.abs().max(right.abs()))
    }
}

/// Resamples as it goes, so that a file's own rate and channels cost no memory.
struct Intake {
    sides: Vec<(Resampler, Vec<f32>)>,
    rate_hz: u32,
    frames: usize,
}

impl Intake {
    fn new(channels: usize, rate_hz: u32) -> Result<Self, Error> {
        // More than two are B-format, whose first channel is the room as one microphone hears it,
        // or true stereo, whose first is the left side's answer to the left.
        let count = if channels > 2 { 1 } else { channels };
        let side = |_| Some((Resampler::new(rate_hz, RATE_HZ)?, Vec::new()));
        let sides = (0..count).map(side).collect::<Option<_>>();
        Ok(Self {
            sides: (sides.filter(|_| RATES_HZ.contains(&rate_hz)))
                .ok_or(Error::SampleRate(rate_hz))?,
            rate_hz,
            frames: 0,
        })
    }

    fn push(&mut self, block: &[Vec<f32>]) -> Result<(), Error> {
        let frames = block.iter().map(Vec::len).min().unwrap_or(0);
        self.frames += frames;
        if self.frames > (LONGEST_SECONDS * self.rate_hz) as usize {
            return Err(Error::TooLong);
        }
        for ((resampler, side), samples) in self.sides.iter_mut().zip(block) {
            resampler.push(&samples[..frames], side);
        }
        Ok(())
    }

    fn finish(self) -> Result<Recording, Error> {
        let mut sides = Vec::new();
        for (mut resampler, mut side) in self.sides {
            resampler.flush(&mut side);
            sides.push(side);
        }
        if sides.iter().flatten().any(|sample| !sample.is_finite()) {
            let message = "it is damaged: some of its samples are not numbers";
            return Err(Error::Damaged(message.into()));
        }
        let peak_of = |side: &Vec<f32>| side.iter().fold(0.0, |peak, x| x.abs().max(peak));
        let peak = sides.iter().map(peak_of).fold(0.0, f32::max);
        if !peak.is_normal() {
            return Err(Error::Silent);
        }
        sides.retain(|side| peak_of(side) > DEAD_SIDE * peak);
        sides.iter_mut().flatten().for_each(|x| *x /= peak);

        let mut recording = Recording {
            sides,
            highest_hz: f64::from(self.rate_hz) / 2.0,
            peak,
        };
        let sounds = |size| size > f32::EPSILON;
        let start = recording.sizes().position(sounds).unwrap_or(0);
        let end = recording.sizes().rposition(sounds).unwrap_or(0) + 1;
        for side in &mut recording.sides {
            side.truncate(end);
            side.drain(..start);
        }
        Ok(recording)
    }
}
