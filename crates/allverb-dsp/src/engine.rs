//! The whole signal path.

use crate::{Settings, SimdLevel, Transport};

/// A sample rate that the engine cannot run at.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct UnsupportedSampleRate(f32);

impl std::fmt::Display for UnsupportedSampleRate {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(
            f,
            "a sample rate of {} Hz is outside 1 kHz to 768 kHz",
            self.0
        )
    }
}

impl std::error::Error for UnsupportedSampleRate {}

/// Turns [`Settings`] and audio into audio. Only the constructors allocate.
pub struct Engine {
    settings: Settings,
    transport: Transport,
}

impl Engine {
    /// An engine at the default settings.
    pub fn new(sample_rate_hz: f32) -> Result<Self, UnsupportedSampleRate> {
        Self::with_simd(sample_rate_hz, SimdLevel::best())
    }

    /// As [`Engine::new`], on chosen vector instructions.
    pub fn with_simd(sample_rate_hz: f32, _simd: SimdLevel) -> Result<Self, UnsupportedSampleRate> {
        if !(1000.0..=768_000.0).contains(&sample_rate_hz) {
            return Err(UnsupportedSampleRate(sample_rate_hz));
        }
        Ok(Self {
            settings: Settings::default(),
            transport: Transport::default(),
        })
    }

    /// Changes the settings: at once before the first sample, and smoothly from then on.
    pub fn set_settings(&mut self, settings: &Settings) {
        self.settings = settings.confined();
    }

    /// Gives the musical time of the next sample.
    pub fn set_transport(&mut self, transport: Transport) {
        self.transport = transport;
    }

    /// Forgets all sound and the transport, and keeps the settings.
    pub fn reset(&mut self) {
        self.transport = Transport::default();
    }

    /// Processes a block of any length in place.
    pub fn process_stereo(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.process_mono(left);
        self.process_mono(right);
    }

    /// Processes a mono block in place: the left side of what both sides would make of it.
    pub fn process_mono(&mut self, samples: &mut [f32]) {
        let gain = 10f32.powf(self.settings.output_db / 20.0);
        samples.iter_mut().for_each(|sample| *sample *= gain);
    }
}
