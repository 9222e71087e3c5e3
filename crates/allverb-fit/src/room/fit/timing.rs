//! Early, Attack and Pre-Delay. No formula gives their effect, so each guess is played.

use std::array;

use allverb_dsp::Settings;
use allverb_dsp::settings::{ReverbSettings, limits};

use super::player::START_FRAMES;
use super::{Fitter, decay, in_steps};
use crate::optimise::Search;
use crate::progress::Cancelled;
use crate::room::analysis::{Measures, OCTAVES, OCTAVES_HZ, Profile};
use crate::room::report::LOWEST_CLARITY_HZ;
use crate::room::{decibels, power_of};

/// The misses that count as one.
const USUAL_CLARITY_MISS_DB: f64 = 1.0;
const USUAL_BUILD_UP_MISS_DB: f64 = 2.0;
/// A share of the energy too small to matter, which keeps an empty stretch from ruling the fit.
const SMALL_SHARE: f64 = 0.02;
/// The level of the tail is taken from the last frames that are played.
const LAST_FRAMES: usize = 80;
/// Some tail must be left to have a decay.
const MOST_EARLY: f64 = 0.95;
/// Above this the tail changes its build, and the sound no longer moves evenly with the control.
const MOST_ATTACK: f64 = 0.95;
/// Pre-Delay is looked for from so long before the room's onset to so long after it.
const PRE_DELAY_REACH_MS: [f64; 2] = [40.0, 10.0];
/// The times after the room's onset at which the build-up is compared.
const BUILD_UP_MS: [f64; 8] = [0.0, 5.0, 10.0, 18.0, 30.0, 70.0, 120.0, 200.0];

impl Fitter<'_> {
    pub fn fit_timing(&mut self, settings: &mut Settings) -> Result<(), Cancelled> {
        let [before_ms, after_ms] = PRE_DELAY_REACH_MS;
        let [earliest_ms, latest_ms] = [-before_ms, after_ms]
            .map(|ms| (self.onset_ms() + ms).clamp(0.0, (*limits::PRE_DELAY_MS.end()).into()));
        let frames = START_FRAMES + latest_ms as usize;
        // What comes after those frames, as a multiple of the last of them.
        let rests = decay::predict(&settings.reverb)
            .map(|seconds| 1.0 / (power_of(0.06 * LAST_FRAMES as f64 / seconds) - 1.0));

        let reverb = &settings.reverb;
        let start = [reverb.early, reverb.attack, reverb.pre_delay_ms].map(f64::from);
        let bounds = [0.0..=MOST_EARLY, 0.0..=MOST_ATTACK, earliest_ms..=latest_ms];
        let search = Search {
            bounds: &bounds,
            most_steps: 4,
            tolerance: 0.02,
            // Wide enough to step over the ripple that each reflection makes as it passes 50 ms.
            probe: 0.03,
            progress: self.progress,
        };
        let found = search.minimise(&start, |at, misses| {
            set(&mut settings.reverb, at);
            let envelopes = self.player.play_for(settings, frames);
            let profile = array::from_fn(|octave| {
                let last: f64 = envelopes[octave].power[frames - LAST_FRAMES..].iter().sum();
                Measures::of_start(&envelopes[octave], last * rests[octave])
            });
            self.timing_misses(&profile, misses);
        })?;
        set(&mut settings.reverb, &found.at);
        let reverb = &mut settings.reverb;
        reverb.early = in_steps(reverb.early.into(), 0.005);
        reverb.attack = in_steps(reverb.attack.into(), 0.01);
        reverb.pre_delay_ms = in_steps(reverb.pre_delay_ms.into(), 0.1);
        Ok(())
    }

    pub fn onset_ms(&self) -> f64 {
        self.room_mean(|at| self.room.profile[at].onset_frames() as f64)
    }

    pub fn timing_misses(&self, ours: &Profile, misses: &mut Vec<f64>) {
        let room = &self.room.profile;
        misses.extend((0..OCTAVES).map(|at| {
            let low = if OCTAVES_HZ[at] < LOWEST_CLARITY_HZ {
                0.3
            } else {
                1.0
            };
            low * self.weight(at) * (ours[at].clarity_db - room[at].clarity_db)
                / USUAL_CLARITY_MISS_DB
        }));
        let onset_ms = self.onset_ms();
        for frames in BUILD_UP_MS.map(|ms| (onset_ms + ms) as usize) {
            let ratio_db = |profile: &Profile| {
                let share = self.room_mean(|at| profile[at].share_within(frames));
                decibels((share + SMALL_SHARE) / (1.0 - share + SMALL_SHARE))
            };
            misses.push((ratio_db(ours) - ratio_db(room)) / USUAL_BUILD_UP_MISS_DB);
        }
    }
}

fn set(reverb: &mut ReverbSettings, at: &[f64]) {
    reverb.early = at[0] as f32;
    reverb.attack = at[1] as f32;
    reverb.pre_delay_ms = at[2] as f32;
}
