//! Flattens the group delay of a measured filter or loudspeaker.

mod response;
mod search;

use std::fmt;
use std::ops::RangeInclusive;

use allverb_dsp::Settings;
use allverb_dsp::settings::limits;

use crate::Progress;
use crate::phase::{Allpass, Candidate, Effort, Format, Job, PhaseError, Sink, grow, set_bands};
use response::Response;
use search::Levelling;

const LOWEST_HZ: f32 = 10.0;
const RESTACKINGS: usize = 8;
const EFFORT: Effort = Effort {
    polished: 48,
    steps: 15,
    kept: 4,
};

/// The bands that flatten a group delay, and what they gain.
#[derive(Clone, Debug)]
pub struct Flattening {
    /// From the shortest delay in the range to the longest, without the bands.
    pub variation_before_ms: f32,
    /// The same with the bands.
    pub variation_after_ms: f32,
    /// How much later the range arrives on average.
    pub added_delay_ms: f32,
    bands: Vec<Allpass>,
}

impl Flattening {
    /// Sets the bands on the input.
    pub fn apply(&self, settings: &mut Settings) {
        set_bands(settings, &self.bands);
    }
}

impl fmt::Display for Flattening {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "the group delay varies by {:.3} ms before and {:.3} ms after, and grows by {:.3} ms",
            self.variation_before_ms, self.variation_after_ms, self.added_delay_ms
        )
    }
}

/// Finds the bands that make the group delay of an impulse response most even over `range_hz`.
///
/// `play` hands the whole response to a sink, and is called twice. Of several channels, the one
/// with the highest peak counts.
pub fn flatten<E: From<PhaseError>>(
    format: Format,
    range_hz: RangeInclusive<f32>,
    progress: &Progress,
    play: impl FnMut(&mut Sink) -> Result<(), E>,
) -> Result<Flattening, E> {
    format.check()?;
    let (from_hz, to_hz) = range_hz.into_inner();
    let highest_hz = format.sample_rate_hz as f32 / 2.0;
    if !(LOWEST_HZ <= from_hz && from_hz < to_hz && to_hz <= highest_hz) {
        let error = PhaseError::Range {
            from_hz,
            to_hz,
            highest_hz,
        };
        return Err(error.into());
    }
    let response = Response::read(format, progress, play)?;
    let range_hz = f64::from(from_hz)..=f64::from(to_hz);
    let delays = response.delays(range_hz.clone(), progress)?;
    if delays.len() < 2 {
        return Err(PhaseError::NothingInRange { from_hz, to_hz }.into());
    }
    let job = Levelling::new(&delays, range_hz, format.sample_rate_hz.into());
    Ok(fit(job, progress)?)
}

fn fit(mut job: Levelling, progress: &Progress) -> Result<Flattening, PhaseError> {
    let none = Candidate::default();
    let mut found = none.clone();
    for grown in grow(&job, &none, &EFFORT, progress, 0.1..0.6)? {
        job.norm = 2;
        let mut next = restacked(&job, grown, progress)?;
        for norm in [2, 4, 8, 16] {
            job.norm = norm;
            next = job.polish(&next, 60, progress)?;
            if job.verdict(&next) < job.verdict(&found)
                && job.variation_seconds(&next) < job.variation_seconds(&none)
            {
                found = next.clone();
            }
        }
    }
    progress.reach(1.0)?;
    Ok(Flattening {
        variation_before_ms: (1e3 * job.variation_seconds(&none)) as f32,
        variation_after_ms: (1e3 * job.variation_seconds(&found)) as f32,
        added_delay_ms: (1e3 * job.added_seconds(&found)) as f32,
        bands: found.bands,
    })
}

/// Tries each band with more and with fewer stages, which the optimiser cannot do by slopes.
fn restacked(
    job: &Levelling,
    mut best: Candidate,
    progress: &Progress,
) -> Result<Candidate, PhaseError> {
    for _ in 0..RESTACKINGS {
        let cost = best.cost;
        for (band, sign) in (0..best.bands.len()).flat_map(|band| [(band, 1), (band, -1)]) {
            let mut trial = best.clone();
            let stages = &mut trial.bands[band].stages;
            *stages = stages.saturating_add_signed(sign * (1 + *stages as i8 / 6));
            if limits::BAND_STAGES.contains(stages) {
                let trial = job.polish(&trial, EFFORT.steps, progress)?;
                if trial.cost < best.cost {
                    best = trial;
                }
            }
        }
        if best.cost == cost {
            break;
        }
    }
    Ok(best)
}
