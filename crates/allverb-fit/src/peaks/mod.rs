//! Lowers the peaks of a lopsided sound, and keeps its loudness and tone.
//!
//! The search hears only the loudest moments. What it finds is then tried on the whole sound,
//! through the engine, and the moments that now peak highest join the next round.

mod listen;
mod search;

use std::cmp::Ordering;
use std::fmt;

use allverb_dsp::Settings;

use crate::Progress;
use crate::phase::{
    Allpass, Candidate, Effort, Format, Job, PhaseError, SILENCE, Sink, grow, set_bands,
};
use listen::{Excerpt, Listener};
use search::{Rotating, price};

/// Fixed rotators for a voice and for a bass. They show which moments stay loud when turned.
const ROTATORS: [Allpass; 2] = [
    Allpass::second(500.0, 0.707, 8),
    Allpass::second(150.0, 0.707, 2),
];
/// About 0.1 dB.
const CLEAR_GAIN: f32 = 0.99;
const FIRST_EXCERPTS: usize = 32;
const MORE_EXCERPTS: usize = 16;
const ROUNDS: usize = 3;
const EFFORT: Effort = Effort {
    polished: 6,
    steps: 3,
    kept: 2,
};

/// The bands that lower a sound's peak, and what they gain.
#[derive(Clone, Debug)]
pub struct Lowering {
    /// The highest sample without the bands, in dBFS.
    pub peak_before_db: f32,
    /// The highest sample with them, which is never higher.
    pub peak_after_db: f32,
    bands: Vec<Allpass>,
}

impl Lowering {
    /// Sets the bands on the input. If none lower the peak, all are off.
    pub fn apply(&self, settings: &mut Settings) {
        set_bands(settings, &self.bands);
    }
}

impl fmt::Display for Lowering {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (before, after) = (self.peak_before_db, self.peak_after_db);
        if self.bands.is_empty() {
            write!(f, "no band lowers the peak of {before:.1} dBFS")
        } else {
            let fall = before - after;
            write!(
                f,
                "the peak falls by {fall:.1} dB, from {before:.1} to {after:.1} dBFS"
            )
        }
    }
}

/// Finds the bands under which a sound peaks lowest, over all its channels.
///
/// `play` hands the whole sound to a sink, and is called up to four times.
pub fn lower<E: From<PhaseError>>(
    format: Format,
    progress: &Progress,
    mut play: impl FnMut(&mut Sink) -> Result<(), E>,
) -> Result<Lowering, E> {
    format.check()?;
    // Each candidate that was heard in full, with its peak.
    let mut heard = Vec::new();
    let mut hear = |candidates: &[Candidate], excerpts: &mut Vec<Excerpt>, wanted| {
        let mut listener = Listener::new(format, candidates, excerpts, wanted)?;
        play(&mut |block| {
            listener.push(block);
            Ok(progress.check()?)
        })?;
        let (peaks, loudest) = listener.finish();
        excerpts.extend(loudest);
        heard.extend(candidates.iter().cloned().zip(peaks));
        Ok::<_, E>(heard[0].1)
    };

    let none = Candidate::default();
    let fixed = [none.clone(), none.with(ROTATORS[0]), none.with(ROTATORS[1])];
    let mut excerpts = Vec::new();
    let peak = hear(&fixed, &mut excerpts, FIRST_EXCERPTS)?;
    if peak < SILENCE {
        return Err(PhaseError::SilentTrack.into());
    }
    let job = Rotating::new(&excerpts, peak, format, 20);
    let mut leaders = grow(&job, &none, &EFFORT, progress, 0.05..0.6).map_err(PhaseError::from)?;
    leaders.push(fixed[1].clone());
    for round in 0..ROUNDS {
        let job = Rotating::new(&excerpts, peak, format, 64);
        leaders = polished(&job, &leaders, ROUNDS - round, progress)?;
        let done = 0.6 + 0.4 * (round + 1) as f32 / (ROUNDS + 1) as f32;
        progress.reach(done).map_err(PhaseError::from)?;
        hear(&leaders, &mut excerpts, MORE_EXCERPTS)?;
    }
    progress.reach(1.0).map_err(PhaseError::from)?;
    Ok(choose(&heard))
}

/// The best `count` of some candidates, once each is polished.
fn polished(
    job: &Rotating,
    candidates: &[Candidate],
    count: usize,
    progress: &Progress,
) -> Result<Vec<Candidate>, PhaseError> {
    let polished = candidates.iter().map(|each| job.polish(each, 8, progress));
    let mut polished: Vec<_> = polished.collect::<Result<_, _>>()?;
    polished.sort_by(|a, b| a.cost.total_cmp(&b.cost));
    polished.truncate(count);
    Ok(polished)
}

/// `heard` starts with the sound itself and the voice's rotator. Of the candidates that beat both,
/// this is the best for its price.
fn choose(heard: &[(Candidate, f32)]) -> Lowering {
    let (none, rotated) = (&heard[0], &heard[1]);
    let rank = |(candidate, peak): &(Candidate, f32)| {
        let beats_both = *peak < CLEAR_GAIN * none.1.min(rotated.1);
        (!beats_both, price(candidate) * f64::from(*peak))
    };
    let allowed = heard
        .iter()
        .filter(|(_, peak)| *peak <= none.1.min(rotated.1));
    let best = allowed.min_by(|a, b| rank(a).partial_cmp(&rank(b)).unwrap_or(Ordering::Equal));
    let (found, peak) = best.unwrap_or(none);
    Lowering {
        peak_before_db: 20.0 * none.1.log10(),
        peak_after_db: 20.0 * peak.log10(),
        bands: found.bands.clone(),
    }
}
