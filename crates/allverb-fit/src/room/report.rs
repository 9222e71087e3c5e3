//! What a match hands back: the settings, and how near they came.

use std::fmt;

use allverb_dsp::Settings;

use super::analysis::{CORE_OCTAVES, OCTAVES_HZ, Profile, Room, Shape};
use super::fit::is_free;
use super::{decibels, mean};

/// Below this a clarity is a matter of chance, and is left out of the error.
pub(super) const LOWEST_CLARITY_HZ: f64 = 500.0;
/// Beyond any of these a match is said to be far. Each is about three times its usual size.
const FAR: Errors = Errors {
    decay_percent: 15.0,
    tone_db: 3.0,
    clarity_db: 5.0,
};

/// The nearest settings to a room.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Match {
    /// All the settings, with those that a match leaves alone.
    pub settings: Settings,
    /// From 125 Hz to 8 kHz, less those that the file's rate or its noise hides.
    pub octaves: Vec<Octave>,
    /// The differences over those octaves.
    pub errors: Errors,
    /// A warning to show if the settings, though the nearest, are not near.
    pub shortfall: Option<Shortfall>,
}

/// One octave of the room and of its match.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Octave {
    /// The centre.
    pub frequency_hz: f32,
    /// The recording, without its direct sound.
    pub room: Figures,
    /// The engine's wet output, without the phaser and the bands on the input.
    pub ours: Figures,
}

/// The measures of one octave.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Figures {
    /// The time to fall 60 dB, from the slope between -5 and -35 dB.
    pub decay_seconds: f32,
    /// The gain, against the mean of all the octaves. A flat response has 0 dB in each.
    pub level_db: f32,
    /// The energy of the first 50 ms against the rest.
    pub clarity_db: f32,
}

/// Each is a root mean square over the octaves.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Errors {
    /// Of the decay time.
    pub decay_percent: f32,
    /// Of the level.
    pub tone_db: f32,
    /// Of the clarity, from 500 Hz up.
    pub clarity_db: f32,
}

/// Why a match is not near. Its text is a sentence with the cause and the errors.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shortfall {
    cause: &'static str,
    errors: Errors,
}

impl Match {
    pub(super) fn new(settings: Settings, room: &Room, ours: &Profile) -> Self {
        let heard = || CORE_OCTAVES.filter(|octave| room.trust[*octave] > 0.0);
        let figures = |profile: &Profile, octave: usize| {
            let gain_db = |at: usize| profile[at].level_db - decibels(OCTAVES_HZ[at]);
            Figures {
                decay_seconds: profile[octave].decay_seconds as f32,
                level_db: (gain_db(octave) - mean(heard().map(gain_db))) as f32,
                clarity_db: profile[octave].clarity_db as f32,
            }
        };
        let octaves: Vec<_> = heard()
            .map(|octave| Octave {
                frequency_hz: OCTAVES_HZ[octave] as f32,
                room: figures(&room.profile, octave),
                ours: figures(ours, octave),
            })
            .collect();
        let errors = Errors::of(&octaves);
        let cause = cause_of_shortfall(room.shape, &errors, &settings);
        Self {
            settings,
            octaves,
            errors,
            shortfall: cause.map(|cause| Shortfall { cause, errors }),
        }
    }
}

fn cause_of_shortfall(shape: Shape, errors: &Errors, settings: &Settings) -> Option<&'static str> {
    let far_in_time =
        errors.decay_percent > FAR.decay_percent || errors.clarity_db > FAR.clarity_db;
    let far_in_tone = errors.tone_db > FAR.tone_db;
    match shape {
        Shape::Gated => Some("a gated reverb, which stops before it has died away"),
        Shape::Reversed => Some("a reversed reverb, which swells"),
        Shape::Echoes => Some("an echo with no tail"),
        Shape::Decaying if far_in_tone && !settings.bands.iter().all(is_free) => {
            Some("this tone while bands are in use on the input")
        }
        Shape::Decaying => (far_in_time || far_in_tone).then_some("this response"),
    }
}

impl Errors {
    fn of(octaves: &[Octave]) -> Self {
        let rms = |from_hz: f64, miss: fn(&Figures, &Figures) -> f32| {
            let counted = (octaves.iter()).filter(|each| f64::from(each.frequency_hz) >= from_hz);
            mean(counted.map(|each| f64::from(miss(&each.ours, &each.room)).powi(2))).sqrt() as f32
        };
        Self {
            decay_percent: 100.0 * rms(0.0, |a, b| a.decay_seconds / b.decay_seconds - 1.0),
            tone_db: rms(0.0, |a, b| a.level_db - b.level_db),
            clarity_db: rms(LOWEST_CLARITY_HZ, |a, b| a.clarity_db - b.clarity_db),
        }
    }
}

impl fmt::Display for Errors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "decay {:.1} %, tone {:.1} dB, clarity {:.1} dB",
            self.decay_percent, self.tone_db, self.clarity_db
        )
    }
}

impl fmt::Display for Shortfall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { cause, errors } = self;
        write!(f, "Allverb cannot come near {cause}. Errors: {errors}.")
    }
}
