//! The whole signal path.

mod chunks;
mod rest;
mod sleep;

use crate::bypass::Bypass;
use crate::chunk::CHUNK_SAMPLES;
use crate::phase_eq::PhaseEq;
use crate::phaser::Phaser;
use crate::ramp::{RAMP_SECONDS, Ramp};
use crate::reverb::Reverb;
use crate::settings::BandRoute;
use crate::time_shift::TimeShift;
use crate::{Settings, SimdLevel, Transport, gain};

/// Not generic, so that the signal path is compiled once, and in this crate.
type OnWet<'a> = &'a mut dyn FnMut([&[f32]; 2]);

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

/// Turns [`Settings`] and audio into audio, with no latency. Only the constructors allocate.
///
/// Samples that are not finite or exceed +60 dBFS count as silence.
///
/// ```
/// use allverb_dsp::{Engine, Settings};
///
/// let mut settings = Settings::default();
/// settings.reverb.feedback = 0.92;
/// let mut engine = Engine::new(48_000.0)?;
/// engine.set_settings(&settings);
///
/// let (mut left, mut right) = (vec![0.0; 48_000], vec![0.0; 48_000]);
/// left[0] = 1.0;
/// engine.process_stereo(&mut left, &mut right);
/// assert!(right[47_000..].iter().any(|sample| sample.abs() > 1e-5));
/// # Ok::<(), allverb_dsp::UnsupportedSampleRate>(())
/// ```
pub struct Engine {
    settings: Settings,
    transport: Transport,
    /// Whether a sample has been processed since the last reset.
    running: bool,
    bypass: Bypass,
    polarity: [Ramp; 2],
    time_shift: TimeShift,
    input_eq: PhaseEq,
    tail_eq: PhaseEq,
    phaser: Phaser,
    reverb: Box<Reverb>,
    output: Ramp,
    simd: SimdLevel,
}

impl Engine {
    /// An engine at the default settings.
    pub fn new(sample_rate_hz: f32) -> Result<Self, UnsupportedSampleRate> {
        Self::with_simd(sample_rate_hz, SimdLevel::best())
    }

    /// As [`Engine::new`], on chosen vector instructions.
    pub fn with_simd(sample_rate_hz: f32, simd: SimdLevel) -> Result<Self, UnsupportedSampleRate> {
        if !(1000.0..=768_000.0).contains(&sample_rate_hz) {
            return Err(UnsupportedSampleRate(sample_rate_hz));
        }
        let ramp = Ramp::new(RAMP_SECONDS, sample_rate_hz);
        let mut engine = Self {
            settings: Settings::default(),
            transport: Transport::default(),
            running: false,
            bypass: Bypass::new(sample_rate_hz),
            polarity: [ramp; 2],
            time_shift: TimeShift::new(sample_rate_hz, simd),
            input_eq: PhaseEq::new(sample_rate_hz, simd, BandRoute::Input),
            tail_eq: PhaseEq::new(sample_rate_hz, simd, BandRoute::TailOnly),
            phaser: Phaser::new(sample_rate_hz, simd),
            reverb: Box::new(Reverb::new(sample_rate_hz, simd)),
            output: ramp,
            simd,
        };
        engine.set_settings(&Settings::default());
        Ok(engine)
    }

    /// Changes the settings: at once before the first sample, and smoothly from then on.
    pub fn set_settings(&mut self, settings: &Settings) {
        let settings = settings.confined();
        let old = std::mem::replace(&mut self.settings, settings);
        self.bypass.set(settings.bypass);
        for (ramp, gain) in self.polarity.iter_mut().zip(settings.polarity.gains()) {
            ramp.set(gain);
        }
        self.time_shift.set(settings.time_shift_ms);
        if settings.bands != old.bands {
            self.input_eq.set(&settings.bands);
            self.tail_eq.set(&settings.bands);
        }
        if settings.phaser != old.phaser {
            self.phaser.set(&settings.phaser);
        }
        if !self.running || settings.reverb != old.reverb {
            self.reverb.set(&settings.reverb);
            self.reverb.set_pre_delay(&settings.reverb, &self.transport);
        }
        if !self.running || settings.output_db != old.output_db {
            self.output.set(gain::from_db(settings.output_db));
        }
    }

    /// Gives the musical time of the next sample.
    pub fn set_transport(&mut self, transport: Transport) {
        if transport.tempo_bpm != self.transport.tempo_bpm {
            self.reverb.set_pre_delay(&self.settings.reverb, &transport);
        }
        self.phaser.set_transport(&transport);
        self.transport = transport;
    }

    /// Forgets all sound and the transport, and keeps the settings.
    pub fn reset(&mut self) {
        self.set_transport(Transport::default());
        self.clear();
        self.running = false;
    }

    /// Whether the reverb still sounds, as it does for a while after it is turned off.
    pub fn reverb_is_sounding(&self) -> bool {
        !(self.reverb.is_silent() && self.tail_eq.is_silent() && self.phaser.tail_is_silent())
    }

    /// Where each side of the phaser's sweep stands, from -1 to 1; 0 while it is off.
    pub fn phaser_sweep(&self) -> [f32; 2] {
        self.phaser.sweep()
    }

    /// Processes a block of any length in place. If the sides differ in length, the excess of the
    /// longer one is left as it is.
    pub fn process_stereo(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.process_stereo_watching(left, right, |_| {});
    }

    /// As [`Engine::process_stereo`], and lends the wet sound, ahead of Width and Mix, to `on_wet`
    /// piece by piece. It is not called while the reverb rests.
    pub fn process_stereo_watching(
        &mut self,
        left: &mut [f32],
        right: &mut [f32],
        mut on_wet: impl FnMut([&[f32]; 2]),
    ) {
        self.process_block(left, right, &mut on_wet);
    }

    /// Processes a mono block in place: the left side of what both sides would make of it.
    pub fn process_mono(&mut self, samples: &mut [f32]) {
        self.process_mono_watching(samples, |_| {});
    }

    /// As [`Engine::process_mono`], with the `on_wet` of [`Engine::process_stereo_watching`].
    pub fn process_mono_watching(
        &mut self,
        samples: &mut [f32],
        mut on_wet: impl FnMut([&[f32]; 2]),
    ) {
        let mut right = [0.0; CHUNK_SAMPLES];
        for left in samples.chunks_mut(CHUNK_SAMPLES) {
            let right = &mut right[..left.len()];
            right.copy_from_slice(left);
            self.process_block(left, right, &mut on_wet);
        }
    }

    /// Jumps to the settings, ahead of the first sample.
    fn start(&mut self) {
        self.running = true;
        self.bypass.reset();
        self.polarity.iter_mut().for_each(Ramp::finish);
        self.time_shift.reset();
        self.input_eq.reset();
        self.tail_eq.reset();
        self.phaser.reset(&self.transport);
        self.reverb.reset();
        self.output.finish();
    }

    /// Forgets all sound, while sweeps and ramps carry on.
    fn clear(&mut self) {
        self.time_shift.clear();
        self.input_eq.clear();
        self.tail_eq.clear();
        self.phaser.clear();
        self.reverb.clear();
    }

    fn process_path(&mut self, left: &mut [f32], right: &mut [f32], on_wet: OnWet) {
        gain::apply(&self.polarity[0], left);
        gain::apply(&self.polarity[1], right);
        self.time_shift.process(left, right);
        self.input_eq.process(left, right);
        self.phaser.process_input(left, right);
        if self.reverb.takes_input() || self.reverb_is_sounding() {
            let on_tail = |left: &mut _, right: &mut _| {
                self.tail_eq.process(left, right);
                self.phaser.process_tail(left, right);
            };
            on_wet(self.reverb.process(left, right, on_tail));
        } else {
            self.tail_eq.skip(left.len());
            self.phaser.skip_tail(left.len());
            self.reverb.process_dry(left, right);
        }
        gain::apply(&self.output, left);
        gain::apply(&self.output, right);
        self.advance_gains(left.len());
    }

    fn advance_gains(&mut self, samples: usize) {
        self.polarity
            .iter_mut()
            .for_each(|ramp| ramp.advance(samples));
        self.output.advance(samples);
    }
}
