//! From what was heard to an alignment, or to the reason why there is none.

use std::ops::Range;

use super::arrival::{arrival, likeness};
use super::curve::curve;
use super::evidence::{agreement, are_related, certainty};
use super::loss::Loss;
use super::pair::Heard;
use super::search::Aligning;
use super::{Alignment, LONGEST_SECONDS};
use crate::Progress;
use crate::phase::{Candidate, Effort, Job, PhaseError, grow};

/// A reference that is out of reach by less than half a sample is as good as within it.
const SLACK_SECONDS: f64 = 1e-5;
/// An arrival as prominent as this is believed, and the delay is sought this near to it.
const CLEAR_ARRIVAL: f64 = 10.0;
const NEAR_ARRIVAL_SECONDS: f64 = 0.006;
/// How far Time Shift may lie from the plain delay. The bands add delay of their own.
const EARLIER_SECONDS: f64 = 0.012;
const LATER_SECONDS: f64 = 0.005;
/// The loss of a null at -47 dB. Less than this is within the bias of the analysis.
const LEAST_GAIN_DB: f64 = 2e-5;
/// The standard errors by which more bands must lower the loss.
const CERTAINTY: f64 = 2.0;
const EFFORT: Effort = Effort {
    polished: 36,
    steps: 5,
    kept: 6,
};

pub(super) fn fit(heard: &Heard, progress: &Progress) -> Result<Alignment, PhaseError> {
    let untouched = Loss::near(heard, 0.0);
    let best_around = |seconds: f64, reach_seconds: f64| {
        let job = Aligning::new(
            &untouched,
            seconds - reach_seconds..=seconds + reach_seconds,
        );
        job.plain(progress)?.ok_or(PhaseError::Unrelated)
    };
    let plain = best_around(0.0, 1.1 * LONGEST_SECONDS)?;
    let arrival = arrival(heard);
    // A held note adds up nearly as well a few periods off, which the arrival gives away.
    let misled = arrival.prominence > CLEAR_ARRIVAL
        && (arrival.seconds - plain.delay_seconds).abs() > NEAR_ARRIVAL_SECONDS;
    let seconds = if arrival.is_far || misled && arrival.seconds.abs() > LONGEST_SECONDS {
        arrival.seconds
    } else if misled {
        best_around(arrival.seconds, NEAR_ARRIVAL_SECONDS)?.delay_seconds
    } else {
        plain.delay_seconds
    };
    let agreement = agreement(&Loss::near(heard, seconds));
    if !are_related(arrival.prominence, agreement, likeness(heard, seconds)) {
        return Err(PhaseError::Unrelated);
    }

    let mut alignment = fit_near(heard, &untouched, seconds, progress, 0.1..0.9)?;
    if misled && untouched.db(&alignment.found) > untouched.db(&plain) {
        alignment = fit_near(heard, &untouched, plain.delay_seconds, progress, 0.9..1.0)?;
    }
    progress.reach(1.0)?;
    Ok(alignment)
}

fn fit_near(
    heard: &Heard,
    untouched: &Loss,
    seconds: f64,
    progress: &Progress,
    shares: Range<f32>,
) -> Result<Alignment, PhaseError> {
    let by_ms = (1e3 * seconds.abs()) as f32;
    if seconds < -SLACK_SECONDS {
        return Err(PhaseError::ReferenceFirst { by_ms });
    } else if seconds > LONGEST_SECONDS + LATER_SECONDS {
        return Err(PhaseError::ReferenceTooLate { by_ms });
    }
    let delays_seconds =
        (seconds - EARLIER_SECONDS).max(0.0)..=(seconds + LATER_SECONDS).min(LONGEST_SECONDS);
    let loss = Loss::near(heard, seconds);
    let job = Aligning::new(&loss, delays_seconds);
    let plain = job.plain(progress)?.ok_or(PhaseError::Unrelated)?;
    let mut found = plain.clone();
    for next in grow(&job, &plain, &EFFORT, progress, shares)? {
        if next.cost < found.cost - LEAST_GAIN_DB
            && loss.db(&next) < loss.db(&plain)
            && certainty(&loss, &found, &next) > CERTAINTY
        {
            found = next;
        }
    }
    let found = job.polish(&found, 40, progress)?;
    if seconds > LONGEST_SECONDS + SLACK_SECONDS {
        // Only the bands' delay can have brought it within reach.
        let beyond = Aligning::new(&loss, LONGEST_SECONDS..=seconds).plain(progress)?;
        if beyond.is_some_and(|beyond| loss.db(&beyond) < loss.db(&found)) {
            return Err(PhaseError::ReferenceTooLate { by_ms });
        }
    }
    Ok(Alignment {
        loss_before_db: untouched.db(&Candidate::default()) as f32,
        loss_plain_db: loss.db(&plain) as f32,
        loss_after_db: loss.db(&found) as f32,
        curve: curve(untouched, &loss, &found),
        found,
    })
}
