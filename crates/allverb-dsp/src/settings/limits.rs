//! The range of each number in [`Settings`](super::Settings).

use std::ops::RangeInclusive;

/// Every amount that runs from 0 to 100 %.
pub const AMOUNT: RangeInclusive<f32> = 0.0..=1.0;
/// Comb feedback.
pub const FEEDBACK: RangeInclusive<f32> = 0.0..=0.995;
/// The scale of the comb and allpass lengths.
pub const DELAY: RangeInclusive<f32> = 0.25..=2.0;
/// The allpass coefficient. Beyond 0.7 Freeverb's original stages pile up at DC.
pub const DIFFUSION: RangeInclusive<f32> = -0.7..=0.7;
/// Damping; 1 is Freeverb's maximum.
pub const DAMPING: RangeInclusive<f32> = 0.0..=2.0;
/// The pre-delay when it is not synced.
pub const PRE_DELAY_MS: RangeInclusive<f32> = 0.0..=1000.0;
/// The wet signal's low cut.
pub const LOW_CUT_HZ: RangeInclusive<f32> = 20.0..=2000.0;
/// The wet signal's high cut.
pub const HIGH_CUT_HZ: RangeInclusive<f32> = 500.0..=20_000.0;
/// The decay time below or above a crossover, as a multiple of that between them.
pub const BAND_DECAY: RangeInclusive<f32> = 0.25..=4.0;
/// The border between the low and the middle decay.
pub const LOW_CROSSOVER_HZ: RangeInclusive<f32> = 50.0..=1000.0;
/// The border between the middle and the high decay.
pub const HIGH_CROSSOVER_HZ: RangeInclusive<f32> = 1000.0..=12_000.0;
/// The frequency below which the wet signal is mono.
pub const MONO_BASS_HZ: RangeInclusive<f32> = 20.0..=500.0;
/// The phaser's and the bands' frequencies.
pub const FREQUENCY_HZ: RangeInclusive<f32> = 20.0..=20_000.0;
/// The phaser's stages.
pub const PHASER_STAGES: RangeInclusive<u8> = 1..=24;
/// The phaser's sweep rate when it is not synced.
pub const PHASER_RATE_HZ: RangeInclusive<f32> = 0.01..=20.0;
/// The feedback around the phaser's chain.
pub const PHASER_FEEDBACK: RangeInclusive<f32> = -0.95..=0.95;
/// The distance from the phaser's lowest stage to its highest.
pub const PHASER_SPREAD_OCTAVES: RangeInclusive<f32> = 0.0..=4.0;
/// The sweep offset of the phaser's right side.
pub const PHASER_STEREO_DEGREES: RangeInclusive<f32> = 0.0..=180.0;
/// A band's Q.
pub const BAND_Q: RangeInclusive<f32> = 0.1..=30.0;
/// A band's gain.
pub const BAND_GAIN_DB: RangeInclusive<f32> = -18.0..=18.0;
/// A band's stages.
pub const BAND_STAGES: RangeInclusive<u8> = 1..=64;
/// The delay of the whole input.
pub const TIME_SHIFT_MS: RangeInclusive<f32> = 0.0..=50.0;
/// The output level.
pub const OUTPUT_DB: RangeInclusive<f32> = -24.0..=12.0;

pub(crate) fn confine(value: f32, range: RangeInclusive<f32>, instead_of_nan: f32) -> f32 {
    if value.is_nan() {
        instead_of_nan
    } else {
        value.clamp(*range.start(), *range.end())
    }
}

pub(super) fn confine_count(count: u8, range: RangeInclusive<u8>) -> u8 {
    count.clamp(*range.start(), *range.end())
}
