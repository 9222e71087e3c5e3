//! From a recording, however untidy, to the figures of its room.

mod bank;
mod fade;
mod floor;
mod hum;
mod measures;
mod shape;
mod spectrum;

use std::array;

pub use bank::{CORE_OCTAVES, Envelope, OCTAVES, OCTAVES_HZ, envelopes};
pub use measures::{Measures, Profile};
pub use shape::Shape;

use super::recording::Recording;
use super::{Error, FRAME_SAMPLES, mean};
use crate::Progress;

/// The first arrival is the first sample that reaches this share of the peak.
const ARRIVAL: f32 = 0.1;
/// The dry path plays the first 2.5 ms.
const DIRECT_SAMPLES: usize = 5 * FRAME_SAMPLES / 2;
/// An octave counts for nothing if it falls only this far, and in full from the second figure on.
const TRUSTED_RANGE_DB: [f64; 2] = [5.0, 25.0];
/// Long enough for the lowest filter to ring out.
const RING_OUT_SAMPLES: usize = 200 * FRAME_SAMPLES;

/// What the fit aims at.
pub struct Room {
    pub profile: Profile,
    /// How far each octave's measures can be believed, from 0 to 1.
    pub trust: [f64; OCTAVES],
    pub shape: Shape,
    pub is_stereo: bool,
}

pub fn analyse(mut recording: Recording, progress: &Progress) -> Result<Room, Error> {
    for side in &mut recording.sides {
        hum::remove(side, progress)?;
    }
    let (shape, span) = shape::recognise(&recording)?;
    progress.reach(0.05)?;

    let peak = recording.sizes().fold(0.0, f32::max);
    let arrival = recording.sizes().position(|size| size > ARRIVAL * peak);
    // A reversed reverb may end on its direct sound.
    let start = match shape {
        Shape::Reversed => span.start.min(arrival.unwrap_or(0)),
        _ => arrival.unwrap_or(0),
    };
    for side in &mut recording.sides {
        if shape != Shape::Decaying {
            side.truncate(span.end);
            side.resize(span.end.max(start) + RING_OUT_SAMPLES, 0.0);
        }
        side.drain(..start);
        side.iter_mut().take(DIRECT_SAMPLES).for_each(|x| *x = 0.0);
    }
    let sides = &recording.sides;
    let envelopes = envelopes(&sides[0], &sides[sides.len() - 1]);
    progress.reach(0.1)?;

    let (profile, mut trust) = match shape {
        Shape::Decaying => read_decays(&envelopes, progress)?,
        _ => (envelopes.each_ref().map(Measures::of), [1.0; OCTAVES]),
    };
    for (trust, centre_hz) in trust.iter_mut().zip(OCTAVES_HZ) {
        // The top octave passes if the file holds most of it, as one at 44.1 kHz does.
        if 1.35 * centre_hz > recording.highest_hz {
            *trust = 0.0;
        }
    }
    if CORE_OCTAVES.filter(|octave| trust[*octave] > 0.0).count() < 2 {
        return Err(Error::NoReverb);
    }
    Ok(Room {
        profile,
        trust,
        shape,
        is_stereo: sides.len() == 2,
    })
}

/// Each octave's measures as they would be without noise, a fade or a cut, and their trust.
fn read_decays(
    envelopes: &[Envelope; OCTAVES],
    progress: &Progress,
) -> Result<(Profile, [f64; OCTAVES]), Error> {
    let frames = fade::frames_before_fade(envelopes);
    if frames < floor::FEWEST_FRAMES {
        return Err(Error::NoReverb);
    }
    let find = |octave: usize, usual_seconds| {
        let power = &envelopes[octave].power[..frames];
        floor::Ending::find(power, OCTAVES_HZ[octave], usual_seconds, progress)
    };
    let mut endings = (0..OCTAVES)
        .map(|octave| find(octave, None))
        .collect::<Result<Vec<_>, _>>()?;
    // An octave that shows little of its decay leans on those around it.
    let [_, full_db] = TRUSTED_RANGE_DB;
    let seconds: Vec<_> = endings.iter().map(|ending| ending.decay_seconds).collect();
    for (octave, ending) in endings.iter_mut().enumerate() {
        if ending.range_db < full_db {
            let around = &seconds[octave.saturating_sub(2)..(octave + 3).min(OCTAVES)];
            *ending = find(octave, Some(measures::quantile(&mut around.to_vec(), 0.5)))?;
        }
    }

    let mut profile: Profile = array::from_fn(|octave| {
        Measures::of(&Envelope {
            power: endings[octave].restore(&envelopes[octave].power),
            cross: envelopes[octave].cross.clone(),
        })
    });
    let trust = array::from_fn(|at| share_of_way(endings[at].range_db, TRUSTED_RANGE_DB));
    let plain = |octave: usize| floor::above_noise(&envelopes[octave].power[..frames]);
    let plain_seconds = array::from_fn(|octave| measures::decay_seconds(&plain(octave)));
    lean_to_plain_decays(&mut profile, plain_seconds, &endings);
    Ok((profile, trust))
}

/// The plain reading assumes nothing about a room and is the one that other tools give, so it
/// stands unless the file's ending has misled it. That shows in most octaves at once, or grossly.
fn lean_to_plain_decays(
    profile: &mut Profile,
    plain_seconds: [f64; OCTAVES],
    endings: &[floor::Ending],
) {
    /// The gaps between the two readings, as logarithms, at which the plain one counts for nothing.
    const COMMON_GAP: f64 = 0.15;
    const LONE_GAP: f64 = 0.8;
    /// It also needs to see the fall that it measures.
    const PLAIN_RANGE_DB: [f64; 2] = [22.0, 35.0];
    let gaps: [f64; OCTAVES] =
        array::from_fn(|at| (plain_seconds[at] / profile[at].decay_seconds).ln());
    let common_gap = measures::quantile(&mut gaps.map(f64::abs)[CORE_OCTAVES], 0.5);
    for ((measures, gap), ending) in profile.iter_mut().zip(gaps).zip(endings) {
        let doubt = (common_gap / COMMON_GAP).powi(2) + (gap / LONE_GAP).powi(4);
        let belief = share_of_way(ending.range_db, PLAIN_RANGE_DB) * (1.0 - doubt).max(0.0);
        measures.decay_seconds *= (gap * belief).exp();
    }
}

/// From 0 at or before the start to 1 at or after the end.
fn share_of_way(value: f64, [start, end]: [f64; 2]) -> f64 {
    ((value - start) / (end - start)).clamp(0.0, 1.0)
}

/// The means of whole blocks.
fn block_means(values: &[f64], block: usize) -> Vec<f64> {
    let blocks = values.chunks_exact(block);
    blocks.map(|block| mean(block.iter().copied())).collect()
}

/// The place of the largest value.
fn place_of_top(values: &[f64]) -> usize {
    let places = 0..values.len();
    (places.max_by(|a, b| values[*a].total_cmp(&values[*b]))).unwrap_or(0)
}
