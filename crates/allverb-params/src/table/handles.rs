//! A constant for each parameter, checked against the table at compile time.

use allverb_dsp::settings::BAND_COUNT;

use super::TABLE;
use crate::Param;

/// The parameters of one band of the phase equaliser.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BandParams {
    /// Band N Type.
    pub kind: Param,
    /// Band N Frequency.
    pub frequency: Param,
    /// Band N Q.
    pub q: Param,
    /// Band N Gain.
    pub gain: Param,
    /// Band N Stages.
    pub stages: Param,
    /// Band N Channel.
    pub channel: Param,
    /// Band N Route.
    pub route: Param,
}

impl BandParams {
    /// The six that make the band's filter, in the table's order: all but `route`.
    pub fn all(&self) -> [Param; 6] {
        [
            self.kind,
            self.frequency,
            self.q,
            self.gain,
            self.stages,
            self.channel,
        ]
    }
}

macro_rules! handles {
    ($($id:ident,)*) => {$(
        #[doc = concat!("The parameter whose id is `", stringify!($id), "` in lower case.")]
        pub const $id: Self = look_up(stringify!($id));
    )*};
}

macro_rules! band_handles {
    ($($number:literal),*) => {
        [$(BandParams {
            kind: look_up(concat!("band_type_", $number)),
            frequency: look_up(concat!("band_frequency_", $number)),
            q: look_up(concat!("band_q_", $number)),
            gain: look_up(concat!("band_gain_", $number)),
            stages: look_up(concat!("band_stages_", $number)),
            channel: look_up(concat!("band_channel_", $number)),
            route: look_up(concat!("band_route_", $number)),
        }),*]
    };
}

impl Param {
    handles! {
        FEEDBACK, DELAY, MIX, REVERB, ALLPASS, DIFFUSION, DAMPING, DENSITY, MODULATION, PRE_DELAY,
        PRE_DELAY_SYNC, WIDTH, SEPARATION, LOW_CUT, HIGH_CUT, DUCKING, FREEZE, CLEAR_TAIL,
        EARLY, ATTACK, LOW_DECAY, HIGH_DECAY, LOW_CROSSOVER, HIGH_CROSSOVER, MONO_BASS, AUTO_LEVEL,

        PHASER, PHASER_ROUTE, PHASER_STAGES, PHASER_FREQUENCY, PHASER_DEPTH, PHASER_RATE,
        PHASER_SYNC, PHASER_SHAPE, PHASER_FEEDBACK, PHASER_SPREAD, PHASER_STEREO, PHASER_MIX,

        POLARITY, TIME_SHIFT, OUTPUT, BYPASS,
    }

    /// The bands' parameters, in the order of `Settings::bands`: Band 1 is at index 0.
    pub const BANDS: [BandParams; BAND_COUNT] = band_handles!(1, 2, 3, 4);
}

/// An id that is not in the table runs off its end, which stops the build.
const fn look_up(id: &str) -> Param {
    let mut index = 0;
    while !TABLE[index].id.eq_ignore_ascii_case(id) {
        index += 1;
    }
    Param(index)
}
