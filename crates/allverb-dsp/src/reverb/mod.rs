//! The reverb, and predictions of what it will do at given settings.

mod cut;
mod cuts;
mod decay;
mod level;
mod mixer;
mod response;
mod svf;
mod tank;
mod trip;
mod tuning;

pub(crate) use decay::tail_seconds;
pub use decay::{decay_seconds, feedback_for_decay};
pub use level::wet_gain;
pub use response::{allpass_chain_gain, cuts_gain, pre_delay_seconds};

use crate::chunk::CHUNK_SAMPLES;
use crate::ramp::{RAMP_SECONDS, Ramp};
use crate::settings::ReverbSettings;
use crate::{SimdLevel, Transport, gain};
use cuts::Cuts;
use mixer::Mixer;
use tank::Tank;

#[repr(align(64))]
struct Chunk([[f32; CHUNK_SAMPLES]; 2]);

impl Chunk {
    fn sides(&mut self, samples: usize) -> [&mut [f32]; 2] {
        self.0.each_mut().map(|side| &mut side[..samples])
    }
}

/// The wet path and its mix with the dry one.
pub(crate) struct Reverb {
    /// The gain into the tank: 0 when the reverb is off.
    send: Ramp,
    /// Closes both ends of the wet path for Clear Tail, and opens again once it is empty.
    gate: Ramp,
    clear_tail: bool,
    tank: Tank,
    cuts: Cuts,
    mixer: Mixer,
    sent: Chunk,
    wet: Chunk,
}

impl Reverb {
    pub fn new(sample_rate_hz: f32, simd: SimdLevel) -> Self {
        Self {
            send: Ramp::new(RAMP_SECONDS, sample_rate_hz),
            gate: Ramp::new(RAMP_SECONDS, sample_rate_hz),
            clear_tail: false,
            tank: Tank::new(sample_rate_hz, simd),
            cuts: Cuts::new(sample_rate_hz, simd),
            mixer: Mixer::new(sample_rate_hz, simd),
            sent: Chunk([[0.0; CHUNK_SAMPLES]; 2]),
            wet: Chunk([[0.0; CHUNK_SAMPLES]; 2]),
        }
    }

    pub fn set(&mut self, settings: &ReverbSettings) {
        self.send.set(f32::from(settings.enabled));
        if settings.clear_tail && !self.clear_tail {
            self.gate.set(0.0);
        }
        self.clear_tail = settings.clear_tail;
        self.tank.set(settings);
        self.cuts.set(settings);
        self.mixer.set(settings);
    }

    pub fn set_pre_delay(&mut self, settings: &ReverbSettings, transport: &Transport) {
        let seconds = response::confined_pre_delay_seconds(settings, transport);
        self.tank.set_pre_delay(seconds, settings.pre_delay_beats);
    }

    /// Forgets all sound and jumps to the settings.
    pub fn reset(&mut self) {
        self.gate.set(1.0);
        self.gate.finish();
        self.send.finish();
        self.tank.reset();
        self.cuts.reset();
        self.mixer.reset();
    }

    /// Forgets all sound.
    pub fn clear(&mut self) {
        self.tank.clear();
        self.cuts.clear();
        self.gate.set(1.0);
    }

    /// While Clear Tail fades out, the samples until [`Reverb::clear`] is due.
    pub fn samples_until_clear(&self) -> Option<usize> {
        (self.gate.target() == 0.0).then(|| self.gate.samples_to_go().unwrap_or(0))
    }

    pub fn is_silent(&self) -> bool {
        self.tank.is_silent() && self.cuts.is_silent()
    }

    pub fn takes_input(&self) -> bool {
        !self.send.rests_at(0.0)
    }

    /// Lets time pass, as processing silence would while [`Reverb::is_silent`].
    pub fn skip(&mut self, samples: usize) {
        self.skip_wet_path(samples);
        self.mixer.skip(samples);
    }

    /// Passes the dry sound, while the wet path is silent and takes no input.
    pub fn process_dry(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.skip_wet_path(left.len());
        self.mixer.process_dry(left, right);
    }

    fn skip_wet_path(&mut self, samples: usize) {
        self.send.advance(samples);
        self.gate.advance(samples);
        self.tank.skip(samples);
        self.cuts.skip(samples);
    }

    /// Processes up to [`CHUNK_SAMPLES`], and lends the raw tail to `on_tail` on the way.
    /// Gives the wet sound that went into the mix.
    #[inline(always)]
    pub fn process(
        &mut self,
        left: &mut [f32],
        right: &mut [f32],
        on_tail: impl FnOnce(&mut [f32], &mut [f32]),
    ) -> [&[f32]; 2] {
        let samples = left.len();
        if self.send.rests_at(1.0) && self.gate.rests_at(1.0) {
            self.tank.process([left, right], self.wet.sides(samples));
        } else {
            let mut sent = self.sent.sides(samples);
            for (sent, dry) in sent.iter_mut().zip([&*left, &*right]) {
                sent.copy_from_slice(dry);
                gain::apply(&self.send, sent);
                gain::apply(&self.gate, sent);
            }
            self.tank
                .process(sent.map(|side| &*side), self.wet.sides(samples));
        }
        let [wet_left, wet_right] = self.wet.sides(samples);
        on_tail(wet_left, wet_right);
        self.cuts.process(wet_left, wet_right);
        gain::apply(&self.gate, wet_left);
        gain::apply(&self.gate, wet_right);
        self.mixer.process(left, right, [wet_left, wet_right]);
        self.send.advance(samples);
        self.gate.advance(samples);
        [wet_left, wet_right]
    }
}
