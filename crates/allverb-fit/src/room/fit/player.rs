//! Plays an impulse through the real engine, and measures what comes out.

use allverb_dsp::reverb::decay_seconds;
use allverb_dsp::{Engine, Settings};

use crate::room::analysis::{Envelope, Measures, OCTAVES, OCTAVES_HZ, Profile, envelopes};
use crate::room::{FRAME_SAMPLES, RATE_HZ};

/// A fall of 51 dB leaves the slope between -5 and -35 dB true to 0.3 %.
const DECAYS_PLAYED: f32 = 0.85;
const LONGEST_DECAY_SECONDS: f32 = 40.0;
/// The reflections and the swell are over this long after the pre-delay.
pub const START_FRAMES: usize = 220;

/// Settings, all wet and with nothing on the input, and what they measure.
#[derive(Clone)]
pub struct Trial {
    pub settings: Settings,
    pub profile: Profile,
}

pub struct Player(Engine);

impl Player {
    pub fn new() -> Self {
        Self(Engine::new(RATE_HZ as f32).expect("the engine runs at 48 kHz"))
    }

    pub fn play(&mut self, settings: &Settings) -> Trial {
        let decays =
            OCTAVES_HZ.map(|hz| decay_seconds(&settings.reverb, hz as f32, RATE_HZ as f32));
        let longest_seconds = decays
            .into_iter()
            .fold(0.0, f32::max)
            .min(LONGEST_DECAY_SECONDS);
        let frames = settings.reverb.pre_delay_ms + 1000.0 * DECAYS_PLAYED * longest_seconds;
        let envelopes = self.play_for(settings, START_FRAMES + frames as usize);
        Trial {
            settings: *settings,
            profile: envelopes.each_ref().map(Measures::of),
        }
    }

    pub fn play_for(&mut self, settings: &Settings, frames: usize) -> [Envelope; OCTAVES] {
        let mut left = vec![0.0; frames * FRAME_SAMPLES];
        left[0] = 1.0;
        let mut right = left.clone();
        self.0.reset();
        self.0.set_settings(settings);
        self.0.process_stereo(&mut left, &mut right);
        envelopes(&left, &right)
    }
}
