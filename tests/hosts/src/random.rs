//! Seeded audio, settings and automation.

use allverb_params::{Param, Values};
use fastrand::Rng;

use crate::{Audio, Event, Song, Timed};

/// Stereo white noise that peaks at -12 dBFS.
pub fn noise(rng: &mut Rng, samples: usize) -> Audio {
    let mut channel = || Vec::from_iter((0..samples).map(|_| 0.5 * rng.f32() - 0.25));
    vec![channel(), channel()]
}

/// A value for every parameter, with all three modules on and nothing that mutes them.
pub fn values(rng: &mut Rng) -> Values {
    Values::from_fn(|param| match param {
        Param::REVERB | Param::PHASER => 1.0,
        Param::BYPASS | Param::FREEZE | Param::CLEAR_TAIL => 0.0,
        _ => param.from_position(rng.f32()),
    })
}

/// Some place in some song.
pub fn song(rng: &mut Rng) -> Song {
    let signature = (rng.u16(1..13), 1 << rng.u16(1..4));
    Song::at(1000.0 * rng.f64(), 30.0 + 270.0 * rng.f64(), signature)
}

/// A move of one parameter, half the time to an end of its range.
pub fn change(rng: &mut Rng, param: Param) -> Event {
    let position = (2.0 * rng.f32() - 0.5).clamp(0.0, 1.0);
    Event::Set(param, param.to_position(param.from_position(position)))
}

/// Moves every parameter `times` times within `samples`, each move at a sample of its own choosing.
pub fn automation(rng: &mut Rng, samples: usize, times: usize) -> Vec<Timed> {
    let params = Param::ALL.repeat(times).into_iter();
    let mut events = Vec::from_iter(params.map(|param| (rng.usize(..samples), change(rng, param))));
    events.sort_by_key(|&(sample, _)| sample);
    events
}
