//! Finds where a recording stops being a decay with steady noise under it.

use super::measures::Line;
use super::{Envelope, OCTAVES, block_means, place_of_top};
use crate::room::{decibels, mean};

/// The recording is looked at in this many blocks.
const BLOCKS: usize = 60;
/// Slopes are taken over this many of them.
const WINDOW_BLOCKS: usize = 10;
/// A fade is not looked for in the first of them, where a room has steps of its own.
const EARLIEST_BLOCK: usize = 24;
/// A fade ends at least this far under the course that the sound was on.
const LEAST_FADE_DB: f64 = 8.0;
/// The octaves from 500 Hz to 4 kHz, whose levels are the steadiest.
const STEADY_OCTAVES: std::ops::Range<usize> = 3..7;

/// A room's fall only ever flattens, into its slowest modes and then into the noise. So if the
/// level drops away from its flattest stretch, a fade began there.
pub fn frames_before_fade(envelopes: &[Envelope; OCTAVES]) -> usize {
    let frames = envelopes[0].power.len();
    let block = frames / BLOCKS;
    if block < 2 {
        return frames;
    }
    // The blocks end with the recording, because the very end of a fade says the most.
    let skipped = frames % BLOCKS;
    let octaves: Vec<_> = (envelopes[STEADY_OCTAVES].iter())
        .map(|envelope| block_means(&envelope.power[skipped..], block))
        .collect();
    let levels_db: Vec<_> = (0..BLOCKS)
        .map(|at| mean(octaves.iter().map(|octave| decibels(octave[at]))))
        .collect();

    let windows = levels_db.windows(WINDOW_BLOCKS).map(Line::through);
    let candidates = windows.enumerate().skip(EARLIEST_BLOCK - WINDOW_BLOCKS);
    let Some((first, line)) = candidates.max_by(|a, b| a.1.slope.total_cmp(&b.1.slope)) else {
        return frames;
    };
    let drop_db =
        |at: usize| line.start + line.slope.min(0.0) * (at - first) as f64 - levels_db[at];
    if drop_db(BLOCKS - 1) < LEAST_FADE_DB {
        return frames;
    }
    let last_whole = (first..BLOCKS).rfind(|at| drop_db(*at) < 1.0);
    skipped + block * last_whole.unwrap_or(0).max(EARLIEST_BLOCK)
}

/// Twice the time to where an octave first stops falling. Noise is not always steady, least of all
/// that of a quiet file's last bit, and only the level that the decay sinks into matters.
pub fn frames_to_first_floor(power: &[f64], centre_hz: f64) -> usize {
    /// The early burst is over once the level is this far under the top.
    const BURST_DB: f64 = 6.0;
    /// A floor falls at less than this share of the pace before it. A room's second slope is steeper.
    const STALLED: f64 = 0.15;
    // Some 40 independent samples, so that a slope is not a matter of chance.
    let least_frames = (60_000.0 / centre_hz).max(100.0) as usize;
    let mut frames = least_frames;
    while 2 * frames < power.len() {
        let levels_db: Vec<_> = (block_means(&power[..2 * frames], frames / 20).into_iter())
            .map(decibels)
            .collect();
        let (before, after) = levels_db.split_at(levels_db.len() / 2);
        let top = place_of_top(before);
        let burst = before[top..]
            .iter()
            .take_while(|db| **db > before[top] - BURST_DB);
        let falling = &before[top + burst.count()..];
        let fall_db = -Line::through(falling).slope * falling.len() as f64;
        let later_fall_db = -Line::through(after).slope * falling.len() as f64;
        if falling.len() > 10 && fall_db > 10.0 && later_fall_db < STALLED * fall_db {
            return 2 * frames;
        }
        frames += frames / 8;
    }
    power.len()
}
