//! Feedback, Damping, and the low and high decays with their crossovers.

use std::array;

use allverb_dsp::Settings;
use allverb_dsp::reverb::{decay_seconds, feedback_for_decay};
use allverb_dsp::settings::{ReverbSettings, limits};

use super::{Fitter, Trial, in_digits, in_steps, logarithmic};
use crate::optimise::Minimum;
use crate::progress::Cancelled;
use crate::room::RATE_HZ;
use crate::room::analysis::{OCTAVES, OCTAVES_HZ};

/// The miss in decay time that counts as one.
const USUAL_MISS: f64 = 0.025;
/// The crossovers from which a search starts, because a hump and a slope lie in different valleys.
const CROSSOVERS_HZ: [[f64; 2]; 4] = [[150., 2000.], [150., 7000.], [600., 2000.], [600., 7000.]];

impl Fitter<'_> {
    pub fn fit_decay(
        &self,
        settings: &mut Settings,
        last: Option<&Trial>,
    ) -> Result<(), Cancelled> {
        let corrections: [f64; OCTAVES] = last.map_or([1.0; OCTAVES], |last| {
            let predicted = predict(&last.settings.reverb);
            array::from_fn(|at| last.profile[at].decay_seconds / predicted[at])
        });
        let bounds = [
            // The logarithm of the loss on one trip, in which the decay time is even.
            (-f64::from(*limits::FEEDBACK.end()).ln()).ln()..=1.5,
            0.0..=f64::from(*limits::DAMPING.end()),
            logarithmic(limits::BAND_DECAY),
            logarithmic(limits::BAND_DECAY),
            logarithmic(limits::LOW_CROSSOVER_HZ),
            logarithmic(limits::HIGH_CROSSOVER_HZ),
        ];
        let mut reverb = settings.reverb;
        let seconds = self.room_mean(|at| self.room.profile[at].decay_seconds) as f32;
        (reverb.low_decay, reverb.high_decay) = (1.0, 1.0);
        let feedback = f64::from(feedback_for_decay(&reverb, seconds, 1000.0, RATE_HZ as f32));
        let mut best: Option<Minimum> = None;
        for [low_hz, high_hz] in CROSSOVERS_HZ {
            let start = [
                (-feedback.ln()).ln(),
                0.4,
                0.0,
                0.0,
                low_hz.ln(),
                high_hz.ln(),
            ];
            let found = self.descent(&bounds).minimise(&start, |at, misses| {
                set(&mut reverb, at);
                let predicted = predict(&reverb);
                self.decay_misses(
                    &array::from_fn(|at| predicted[at] * corrections[at]),
                    misses,
                );
                // Of the many settings that fit as well, the plainest is the easiest to go on from.
                misses.extend([0.7 * at[2], 0.7 * at[3]]);
                misses.extend([0.2 * (at[4] - 250f64.ln()), 0.2 * (at[5] - 4000f64.ln())]);
            })?;
            best = best.filter(|best| best.cost <= found.cost).or(Some(found));
        }
        if let Some(best) = best {
            set(&mut settings.reverb, &best.at);
        }
        round(&mut settings.reverb);
        Ok(())
    }

    pub fn decay_misses(&self, seconds: &[f64; OCTAVES], misses: &mut Vec<f64>) {
        misses.extend((0..OCTAVES).map(|at| {
            self.weight(at) * (seconds[at] / self.room.profile[at].decay_seconds).ln() / USUAL_MISS
        }));
    }
}

/// An octave's decay is mostly that of its slower side.
pub fn predict(reverb: &ReverbSettings) -> [f64; OCTAVES] {
    OCTAVES_HZ.map(|centre_hz| {
        let [low, high] = [0.8, 1.25]
            .map(|ratio| decay_seconds(reverb, (centre_hz * ratio) as f32, RATE_HZ as f32));
        f64::from(low.powi(4).midpoint(high.powi(4))).powf(0.25)
    })
}

fn set(reverb: &mut ReverbSettings, at: &[f64]) {
    reverb.feedback = (-at[0].exp()).exp() as f32;
    reverb.damping = at[1] as f32;
    reverb.low_decay = at[2].exp() as f32;
    reverb.high_decay = at[3].exp() as f32;
    reverb.low_crossover_hz = at[4].exp() as f32;
    reverb.high_crossover_hz = at[5].exp() as f32;
}

fn round(reverb: &mut ReverbSettings) {
    reverb.feedback = in_steps(reverb.feedback.into(), 1e-4);
    for amount in [
        &mut reverb.damping,
        &mut reverb.low_decay,
        &mut reverb.high_decay,
    ] {
        *amount = in_steps((*amount).into(), 0.005);
    }
    for hz in [&mut reverb.low_crossover_hz, &mut reverb.high_crossover_hz] {
        *hz = in_digits((*hz).into());
    }
}
