//! Tells a room from the other things that get dropped on a reverb.

use std::ops::Range;

use super::measures::quantile;
use super::spectrum::magnitudes;
use super::{CORE_OCTAVES, block_means, envelopes, place_of_top};
use crate::room::recording::Recording;
use crate::room::{Error, FRAME_SAMPLES, RATE_HZ, decibels, mean};

/// The outline has a point for every so many frames.
const STEP_FRAMES: usize = 5;
/// Each point is the median of so many frames, which hides clicks and leaves a tail.
const MEDIAN_FRAMES: usize = 41;
/// The loud part is within this much of the top. A room falls by two thirds of it from its first
/// third to its last.
const LOUD_DB: f64 = 20.0;
/// What holds its level for longer is a song, and so is what swells for longer than the second.
const LONGEST_GATE_FRAMES: usize = 1500;
const LONGEST_REVERSE_FRAMES: usize = 10_000;
/// A loud part shorter than this is too short to have a shape.
const SHORTEST_SHAPE_FRAMES: usize = 80;
/// What is no impulse response and peaks under -66 dBFS is hiss or dither.
const HISS_PEAK: f32 = 5e-4;

/// How an impulse response goes on after its first arrival.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Decaying,
    Gated,
    Reversed,
    Echoes,
}

/// The shape, and the samples that hold it. Those of a decay go on further.
pub fn recognise(recording: &Recording) -> Result<(Shape, Range<usize>), Error> {
    let power = frame_powers(recording);
    let found = match echoes(&power) {
        Some(found) => found,
        None if is_sweep(recording) => Err(Error::Sweep),
        None => tail(&outline_db(&power), &recording.sides[0]),
    };
    match found {
        Err(Error::NotAnImpulse | Error::NoReverb) if recording.peak < HISS_PEAK => {
            Err(Error::Silent)
        }
        found => found.map(|(shape, frames)| {
            (
                shape,
                frames.start * FRAME_SAMPLES..frames.end * FRAME_SAMPLES,
            )
        }),
    }
}

/// The power from about 300 Hz to 4 kHz, where it is steady and has the least rumble and hiss.
fn frame_powers(recording: &Recording) -> Vec<f64> {
    let mut power = vec![0.0; recording.samples().div_ceil(FRAME_SAMPLES)];
    for side in &recording.sides {
        let (mut bass, mut middle) = (0.0, 0.0);
        for (power, frame) in power.iter_mut().zip(side.chunks(FRAME_SAMPLES)) {
            for sample in frame {
                // The offsets keep denormals out.
                let rest = f64::from(*sample) - bass + 1e-20;
                bass += 0.04 * rest;
                middle += 0.4 * (rest - middle) + 1e-20;
                *power += middle * middle;
            }
        }
    }
    power
}

fn outline_db(power: &[f64]) -> Vec<f64> {
    let point = |centre: usize| {
        let mut around = [0.0; MEDIAN_FRAMES];
        let frames = &power[centre.saturating_sub(MEDIAN_FRAMES / 2)..];
        let count = frames
            .len()
            .min(centre + MEDIAN_FRAMES / 2 + 1)
            .min(MEDIAN_FRAMES);
        around[..count].copy_from_slice(&frames[..count]);
        decibels(quantile(&mut around, 0.5))
    };
    (0..power.len()).step_by(STEP_FRAMES).map(point).collect()
}

/// What a recording of bare clicks comes to, or `None` if it has more in it.
fn echoes(power: &[f64]) -> Option<Result<(Shape, Range<usize>), Error>> {
    /// Clicks closer than this are one.
    const APART_FRAMES: usize = 8;
    let mut outline_db = outline_db(power);
    let peak_db = decibels(power[place_of_top(power)]);
    let top_db = outline_db[place_of_top(&outline_db)];
    let is_bare = top_db < peak_db - 70.0 || top_db < quantile(&mut outline_db, 0.3) + 3.0;
    if !is_bare || top_db > peak_db - 10.0 {
        return None;
    }
    let is_click = |power: &f64| decibels(*power) > (top_db + 10.0).max(peak_db - 40.0);
    let clicks = power.iter().position(is_click)?..power.iter().rposition(is_click)? + 1;
    let has_gap = (power[clicks.clone()].split(is_click)).any(|gap| gap.len() >= APART_FRAMES);
    match has_gap {
        true => Some(Ok((Shape::Echoes, clicks))),
        // A gate that was trimmed is level too, but it is short, and louder than noise.
        false if top_db > peak_db - 30.0 && power.len() < LONGEST_GATE_FRAMES => None,
        false => Some(Err(Error::NoReverb)),
    }
}

/// Whether the octaves come one after another, far more slowly than a spring's chirp.
fn is_sweep(recording: &Recording) -> bool {
    const BLOCK_FRAMES: usize = 4;
    let side = &recording.sides[0];
    // Two octaves are spared for the loudspeaker's bass and a low rate's treble.
    let onsets: Vec<_> = (envelopes(side, side)[CORE_OCTAVES].iter())
        .map(|envelope| {
            let blocks = block_means(&envelope.power, BLOCK_FRAMES);
            let top = blocks.iter().copied().fold(0.0, f64::max);
            BLOCK_FRAMES * blocks.iter().take_while(|x| **x < top / 10.0).count()
        })
        .collect();
    onsets.windows(5).any(|run| {
        let is_ordered = run.is_sorted_by(|a, b| a < b) || run.is_sorted_by(|a, b| a > b);
        let apart = |at: usize| run[at].abs_diff(run[at + 1]);
        // A sweep's steps are equal, or each twice the last.
        let is_regular =
            (0..3).all(|at| apart(at).max(apart(at + 1)) < 4 * apart(at).min(apart(at + 1)));
        is_ordered && is_regular && run[0].abs_diff(run[4]) > 200
    })
}

/// Goes by how the level moves through the loud part.
fn tail(outline_db: &[f64], samples: &[f32]) -> Result<(Shape, Range<usize>), Error> {
    let top_db = outline_db[place_of_top(outline_db)];
    let depth_db = top_db - quantile(&mut outline_db.to_vec(), 0.3);
    let loud_db = top_db - (depth_db - 3.0).clamp(3.0, LOUD_DB);
    let is_loud = |db: &f64| *db >= loud_db;
    let first = outline_db.iter().position(is_loud).unwrap_or(0);
    let last = outline_db.iter().rposition(is_loud).unwrap_or(0);
    let loud = &outline_db[first..=last];
    let (start, frames) = (first * STEP_FRAMES, loud.len() * STEP_FRAMES);

    let [early_db, middle_db, late_db] = [0, 1, 2].map(|third| {
        let part = loud.len() * third / 3..(loud.len() * (third + 1)).div_ceil(3);
        mean(loud[part].iter().copied())
    });
    let expected_db = (top_db - loud_db) * 2.0 / 3.0;
    let falls = early_db - late_db > 0.5 * expected_db && early_db - middle_db > 0.1 * expected_db;
    let rises =
        late_db > (early_db + 3.0).max(top_db - 10.0) && (early_db..late_db).contains(&middle_db);
    let holds = !falls && middle_db > top_db - 10.0;
    let swells = swells(outline_db, loud_db.max(top_db - 15.0));
    // A small room that swells has a round top too, but is brief and ends on a slope.
    let shuts = frames > 250 || loud[loud.len().saturating_sub(5)] > loud_db + 10.0;
    // A short recording that ends while it is still loud has been gated, whatever its slope.
    let stops_short = depth_db < 7.0 && 4 * loud.len() > outline_db.len();

    let shape = if swells > 3 || is_tonal(&samples[start * FRAME_SAMPLES..]) {
        return Err(Error::NotAnImpulse);
    } else if frames < SHORTEST_SHAPE_FRAMES {
        Shape::Decaying
    } else if rises && frames <= LONGEST_REVERSE_FRAMES {
        Shape::Reversed
    } else if frames <= LONGEST_GATE_FRAMES && (stops_short || holds && shuts) {
        Shape::Gated
    } else if frames > LONGEST_GATE_FRAMES && (holds || rises || !falls && swells > 1) {
        return Err(Error::NotAnImpulse);
    } else {
        Shape::Decaying
    };
    let end = if stops_short {
        outline_db.len() * STEP_FRAMES
    } else {
        start + frames
    };
    Ok((shape, start..end + MEDIAN_FRAMES))
}

/// How often the level climbs by 10 dB into the loud part. A room's does so once.
fn swells(outline_db: &[f64], loud_db: f64) -> usize {
    const CLIMB_DB: f64 = 10.0;
    let (mut count, mut turn_db, mut is_up) = (0, f64::NEG_INFINITY, false);
    for &db in outline_db {
        if (db > turn_db) == is_up {
            turn_db = db;
        } else if (db - turn_db).abs() > CLIMB_DB && (is_up || db >= loud_db) {
            (turn_db, is_up) = (db, !is_up);
            count += usize::from(is_up);
        }
    }
    count
}

/// Whether the sound begins with notes: most of its energy in peaks far above the bins nearby.
fn is_tonal(samples: &[f32]) -> bool {
    const LENGTH: usize = 16_384;
    const GROUP_BINS: usize = 64;
    let Some(start) = samples.get(..LENGTH) else {
        return false;
    };
    let powers: Vec<_> = magnitudes(start).iter().map(|size| size * size).collect();
    let from_200_hz = &powers[200 * LENGTH / RATE_HZ as usize..];
    let groups = from_200_hz.chunks_exact(GROUP_BINS);
    let between_peaks = mean(groups.map(|group| quantile(&mut group.to_vec(), 0.5)));
    between_peaks < 0.02 * mean(from_200_hz.iter().copied())
}
