//! One of the two sounds, on its way to mono at the rate of the analysis.

use crate::phase::{Format, PhaseError, SILENCE, cleaned};
use crate::resample::Resampler;

pub(super) struct Stream {
    channels: usize,
    resampler: Resampler,
    /// What the other sound has not yet caught up with.
    pub ready: Vec<f32>,
    pub ended: bool,
    lowest: f32,
    highest: f32,
    loudest_channel: f32,
}

impl Stream {
    pub fn new(format: Format, analysis_rate_hz: u32) -> Result<Self, PhaseError> {
        format.check()?;
        let resampler = Resampler::new(format.sample_rate_hz, analysis_rate_hz);
        Ok(Self {
            channels: format.channels,
            resampler: resampler.ok_or(PhaseError::SampleRate(format.sample_rate_hz))?,
            ready: Vec::new(),
            ended: false,
            lowest: f32::INFINITY,
            highest: f32::NEG_INFINITY,
            loudest_channel: 0.0,
        })
    }

    pub fn push(&mut self, interleaved: &[f32]) {
        let mono = interleaved.chunks_exact(self.channels).map(|frame| {
            let samples = frame.iter().copied().map(cleaned);
            let mean = samples.clone().sum::<f32>() / frame.len() as f32;
            self.loudest_channel = samples.map(f32::abs).fold(self.loudest_channel, f32::max);
            (self.lowest, self.highest) = (self.lowest.min(mean), self.highest.max(mean));
            mean
        });
        let mono = Vec::from_iter(mono);
        self.resampler.push(&mono, &mut self.ready);
    }

    pub fn end(&mut self) {
        if !std::mem::replace(&mut self.ended, true) {
            self.resampler.flush(&mut self.ready);
        }
    }

    /// Whether its channels have sound that their sum lacks.
    pub fn cancels_itself(&self) -> bool {
        let peak = self.highest.max(-self.lowest);
        self.loudest_channel > SILENCE && peak < self.loudest_channel / 1000.0
    }

    pub fn is_silent(&self) -> bool {
        self.highest - self.lowest < 2.0 * SILENCE
    }
}
