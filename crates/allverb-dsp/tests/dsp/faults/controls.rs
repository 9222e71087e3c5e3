//! Every control as a position from 0 to 1, so that a test can go over them all.

use std::ops::RangeInclusive;

use allverb_dsp::Settings;
use allverb_dsp::settings::limits::*;
use allverb_dsp::settings::{
    AllpassMode, BandChannel, BandRoute, BandType, NoteLength, PhaserRoute, Polarity,
};

use crate::support::*;
use crate::{phase_eq, phaser};

pub type Control = (&'static str, fn(&mut Settings, f32));

fn along(range: RangeInclusive<f32>, position: f32) -> f32 {
    range.start() * (1.0 - position) + range.end() * position
}

fn along_octaves(range: RangeInclusive<f32>, position: f32) -> f32 {
    range.start() * (range.end() / range.start()).powf(position)
}

fn pick<T: Copy>(choices: &[T], position: f32) -> T {
    choices[(position.min(1.0) * (choices.len() - 1) as f32).round() as usize]
}

#[rustfmt::skip]
pub const CONTROLS: [Control; 49] = [
    ("Feedback", |s, p| s.reverb.feedback = along(FEEDBACK, p)),
    ("Delay", |s, p| s.reverb.delay = along(DELAY, p)),
    ("Mix", |s, p| s.reverb.mix = p),
    ("Reverb", |s, p| s.reverb.enabled = p > 0.2),
    ("Allpass", |s, p| s.reverb.allpass = pick(&[AllpassMode::Original, AllpassMode::True], p)),
    ("Diffusion", |s, p| s.reverb.diffusion = along(DIFFUSION, p)),
    ("Damping", |s, p| s.reverb.damping = along(DAMPING, p)),
    ("Density", |s, p| s.reverb.density = p),
    ("Modulation", |s, p| s.reverb.modulation = p),
    ("Pre-Delay", |s, p| s.reverb.pre_delay_ms = along(PRE_DELAY_MS, p.powi(3))),
    ("Pre-Delay Sync", |s, p| s.reverb.pre_delay_beats = pick(&[None, None, Some(0.0625), Some(1.5)], p)),
    ("Width", |s, p| s.reverb.width = p),
    ("Separation", |s, p| s.reverb.separation = p),
    ("Low Cut", |s, p| s.reverb.low_cut_hz = (p > 0.0).then(|| along_octaves(LOW_CUT_HZ, p))),
    ("High Cut", |s, p| s.reverb.high_cut_hz = (p < 1.0).then(|| along_octaves(HIGH_CUT_HZ, p))),
    ("Ducking", |s, p| s.reverb.ducking = p),
    ("Freeze", |s, p| s.reverb.freeze = p > 0.8),
    ("Clear Tail", |s, p| s.reverb.clear_tail = p > 0.8),
    ("Early", |s, p| s.reverb.early = p),
    ("Attack", |s, p| s.reverb.attack = p),
    ("Low Decay", |s, p| s.reverb.low_decay = along_octaves(BAND_DECAY, p)),
    ("High Decay", |s, p| s.reverb.high_decay = along_octaves(BAND_DECAY, p)),
    ("Low Crossover", |s, p| s.reverb.low_crossover_hz = along_octaves(LOW_CROSSOVER_HZ, p)),
    ("High Crossover", |s, p| s.reverb.high_crossover_hz = along_octaves(HIGH_CROSSOVER_HZ, p)),
    ("Mono Bass", |s, p| s.reverb.mono_bass_hz = (p > 0.0).then(|| along_octaves(MONO_BASS_HZ, p))),
    ("Auto Level", |s, p| s.reverb.auto_level = p > 0.5),
    ("Phaser", |s, p| s.phaser.enabled = p > 0.2),
    ("Phaser Route", |s, p| s.phaser.route = pick(&[PhaserRoute::BeforeReverb, PhaserRoute::TailOnly], p)),
    ("Phaser Stages", |s, p| s.phaser.stages = along(1.0..=24.0, p) as u8),
    ("Phaser Frequency", |s, p| s.phaser.frequency_hz = along_octaves(FREQUENCY_HZ, p)),
    ("Phaser Depth", |s, p| s.phaser.depth = p),
    ("Phaser Rate", |s, p| s.phaser.rate_hz = along_octaves(PHASER_RATE_HZ, p)),
    ("Phaser Sync", |s, p| s.phaser.sync = pick(&[None, Some(NoteLength::Bars(8)), Some(NoteLength::Beats(0.125))], p)),
    ("Phaser Shape", |s, p| s.phaser.shape = pick(&phaser::SHAPES, p)),
    ("Phaser Feedback", |s, p| s.phaser.feedback = along(PHASER_FEEDBACK, p)),
    ("Phaser Spread", |s, p| s.phaser.spread_octaves = along(PHASER_SPREAD_OCTAVES, p)),
    ("Phaser Stereo", |s, p| s.phaser.stereo_degrees = along(PHASER_STEREO_DEGREES, p)),
    ("Phaser Mix", |s, p| s.phaser.mix = p),
    ("Band Type", |s, p| s.bands[0].kind = pick(&[&[BandType::Off][..], &phase_eq::TYPES].concat(), p)),
    ("Band Frequency", |s, p| s.bands[0].frequency_hz = along_octaves(FREQUENCY_HZ, p)),
    ("Band Q", |s, p| s.bands[0].q = along_octaves(BAND_Q, p)),
    ("Band Gain", |s, p| s.bands[1].gain_db = along(BAND_GAIN_DB, p)),
    ("Band Stages", |s, p| s.bands[0].stages = along(1.0..=64.0, p) as u8),
    ("Band Channel", |s, p| s.bands[0].channel = pick(&[BandChannel::Both, BandChannel::Left, BandChannel::Right], p)),
    ("Band Route", |s, p| s.bands[0].route = pick(&[BandRoute::Input, BandRoute::TailOnly], p)),
    ("Time Shift", |s, p| s.time_shift_ms = along(TIME_SHIFT_MS, p.powi(3))),
    ("Polarity", |s, p| s.polarity = pick(&[Polarity::Normal, Polarity::InvertLeft, Polarity::InvertRight, Polarity::Invert], p)),
    ("Output", |s, p| s.output_db = along(OUTPUT_DB, p)),
    ("Bypass", |s, p| s.bypass = p > 0.9),
];

/// Every control somewhere in its range.
pub fn anywhere(random: &mut fastrand::Rng) -> Settings {
    with(all_on(), |s| {
        CONTROLS.iter().for_each(|(_, set)| set(s, random.f32()))
    })
}

/// Every control at one of its ends.
pub fn corner(random: &mut fastrand::Rng) -> Settings {
    with(all_on(), |s| {
        CONTROLS
            .iter()
            .for_each(|(_, set)| set(s, random.bool().into()))
    })
}

/// Each control moves `rounds` times, at random moments.
pub fn automation(seed: u64, rounds: usize, length: usize) -> Vec<(usize, Settings)> {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut moves: Vec<_> = (CONTROLS.repeat(rounds).into_iter())
        .map(|(_, set)| (random.usize(1..length), set))
        .collect();
    moves.sort_by_key(|&(at, _)| at);
    let mut settings = all_on();
    let apply = |(at, set): (usize, fn(&mut Settings, f32))| {
        set(&mut settings, (random.f32() * 1.2 - 0.1).clamp(0.0, 1.0));
        (at, settings)
    };
    moves.into_iter().map(apply).collect()
}
