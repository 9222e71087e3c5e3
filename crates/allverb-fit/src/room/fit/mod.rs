//! Finds the settings whose real output has a room's figures.
//!
//! The controls fall into groups that hardly touch, and each is fitted in turn. Decay and tone are
//! fitted to the engine's own predictions, which are quick but a little off; so the engine is
//! played, each prediction is corrected by what it missed, and the round begins again.

mod decay;
mod player;
mod stereo;
mod timing;
mod tone;

use allverb_dsp::Settings;
use allverb_dsp::settings::{BandRoute, BandSettings, BandType, ReverbSettings, limits};

use super::analysis::{CORE_OCTAVES, OCTAVES, Profile, Room};
use super::mean;
use crate::Progress;
use crate::optimise::Search;
use crate::progress::Cancelled;
use player::{Player, Trial};

/// The sizes that are tried, spread over a factor of this either side of the usual one.
const SIZES: usize = 8;
const SIZE_SPREAD: f64 = 1.8;
/// How many sizes go on from their first round, and for how many more.
const FINALISTS: usize = 2;
const ROUNDS: usize = 3;

/// Whether a match may take a band.
pub fn is_free(band: &BandSettings) -> bool {
    band.kind == BandType::Off || band.route == BandRoute::TailOnly
}

/// The settings, and what their wet output measures.
pub fn fit(
    room: &Room,
    present: &Settings,
    progress: &Progress,
) -> Result<(Settings, Profile), Cancelled> {
    let mut fitter = Fitter {
        room,
        free_bands: present.bands.iter().filter(|band| is_free(band)).count(),
        player: Player::new(),
        progress,
    };
    let best = fitter.search()?;

    let mut settings = *present;
    settings.reverb = best.settings.reverb;
    settings.reverb.mix = present.reverb.mix;
    settings.reverb.clear_tail = present.reverb.clear_tail;
    let mut fitted = best.settings.bands.into_iter();
    for (band, unused) in settings.bands.iter_mut().zip(Settings::default().bands) {
        if is_free(band) {
            let used = fitted.next().filter(|band| band.kind != BandType::Off);
            *band = used.unwrap_or(unused);
        }
    }
    progress.reach(1.0)?;
    Ok((settings, best.profile))
}

struct Fitter<'a> {
    room: &'a Room,
    free_bands: usize,
    player: Player,
    progress: &'a Progress,
}

impl Fitter<'_> {
    fn search(&mut self) -> Result<Trial, Cancelled> {
        let mut rounds_done = 0;
        let mut round = |fitter: &mut Self, trial: &Trial, delay: f32| {
            rounds_done += 1;
            let share = rounds_done as f32 / (2 + SIZES + FINALISTS * ROUNDS) as f32;
            fitter.progress.reach(0.1 + 0.9 * share)?;
            fitter.round(trial, delay)
        };
        let mut settings = Settings::default();
        settings.reverb = self.first_guess();
        self.fit_decay(&mut settings, None)?;
        self.fit_timing(&mut settings)?;
        self.fit_stereo(&mut settings)?;
        let usual_delay = settings.reverb.delay;
        let rough = self.player.play(&settings);
        let start = round(self, &rough, usual_delay)?;

        // Each size has reflections and modes of its own, so the cost is too rough to descend.
        let mut trials = Vec::new();
        for delay in sizes(usual_delay) {
            trials.push(round(self, &start, delay)?);
        }
        trials.sort_by(|a, b| self.cost(a).total_cmp(&self.cost(b)));
        let mut best = start;
        for mut trial in trials.into_iter().take(FINALISTS) {
            for _ in 0..ROUNDS {
                trial = round(self, &trial, trial.settings.reverb.delay)?;
                if self.cost(&trial) < self.cost(&best) {
                    best = trial.clone();
                }
            }
        }
        Ok(best)
    }

    fn round(&mut self, last: &Trial, delay: f32) -> Result<Trial, Cancelled> {
        let mut settings = last.settings;
        settings.reverb.delay = delay;
        self.fit_decay(&mut settings, Some(last))?;
        self.fit_timing(&mut settings)?;
        self.fit_tone(&mut settings, last)?;
        Ok(self.player.play(&settings))
    }

    fn first_guess(&self) -> ReverbSettings {
        let mut reverb = ReverbSettings::default();
        reverb.mix = 1.0;
        reverb.auto_level = true;
        // Enough for the source's place to count, and for opposed sides to reverberate.
        reverb.separation = 0.6;
        reverb.delay = in_steps(self.usual_delay(), 0.01);
        reverb.early = 0.3;
        reverb.attack = 0.2;
        reverb.pre_delay_ms = (self.onset_ms() - 6.0).max(0.0) as f32;
        reverb
    }

    /// Longer decays come from larger rooms, and ring in lines that are too short for them.
    fn usual_delay(&self) -> f64 {
        let seconds = self.room_mean(|at| self.room.profile[at].decay_seconds);
        (0.85 * seconds.sqrt()).clamp(0.3, 1.8)
    }

    /// What is left between a trial and the room, with each miss counted against a usual one.
    fn cost(&self, trial: &Trial) -> f64 {
        let mut misses = Vec::new();
        self.decay_misses(
            &trial.profile.each_ref().map(|ours| ours.decay_seconds),
            &mut misses,
        );
        self.tone_misses(
            &trial.profile.each_ref().map(|ours| ours.level_db),
            &mut misses,
        );
        self.timing_misses(&trial.profile, &mut misses);
        misses.push((f64::from(trial.settings.reverb.delay) / self.usual_delay()).ln() / 0.6);
        misses.iter().map(|miss| miss * miss).sum()
    }

    /// How much an octave counts.
    fn weight(&self, octave: usize) -> f64 {
        let outer = if CORE_OCTAVES.contains(&octave) {
            1.0
        } else {
            0.15
        };
        outer * self.room.trust[octave]
    }

    /// The mean of a value over the octaves, each as much as it counts.
    fn room_mean(&self, value: impl Fn(usize) -> f64) -> f64 {
        let share = |octave| self.weight(octave).powi(2);
        mean((0..OCTAVES).map(|at| share(at) * value(at))) / mean((0..OCTAVES).map(share))
    }

    fn descent<'a>(&'a self, bounds: &'a [std::ops::RangeInclusive<f64>]) -> Search<'a> {
        Search {
            bounds,
            most_steps: 30,
            tolerance: 1e-3,
            probe: 1e-3,
            progress: self.progress,
        }
    }
}

fn sizes(usual_delay: f32) -> impl Iterator<Item = f32> {
    let (least, most) = limits::DELAY.into_inner();
    let low = (usual_delay / SIZE_SPREAD as f32).max(least);
    let high = (usual_delay * SIZE_SPREAD as f32).min(most);
    (0..SIZES).map(move |size| {
        in_steps(
            (low * (high / low).powf(size as f32 / (SIZES - 1) as f32)).into(),
            0.01,
        )
    })
}

/// A range of a control, for a search in its logarithm.
fn logarithmic(range: std::ops::RangeInclusive<f32>) -> std::ops::RangeInclusive<f64> {
    f64::from(*range.start()).ln()..=f64::from(*range.end()).ln()
}

/// Settings are rounded as a person would type them, so that a preset holds them exactly.
fn in_steps(value: f64, step: f64) -> f32 {
    ((value / step).round() * step + 0.0) as f32
}

/// To three significant digits.
fn in_digits(value: f64) -> f32 {
    in_steps(value, 10f64.powf(value.log10().floor() - 2.0))
}
