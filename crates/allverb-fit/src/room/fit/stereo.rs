//! Width and Mono Bass, from the correlation of the sides in each octave.

use allverb_dsp::Settings;

use super::player::START_FRAMES;
use super::{Fitter, in_steps};
use crate::progress::Cancelled;
use crate::room::analysis::{Measures, OCTAVES};

const MONO_BASSES_HZ: [f32; 8] = [60., 90., 120., 160., 210., 280., 370., 500.];
/// One microphone says nothing of width, so its room gets what most rooms have.
const USUAL_MONO_BASS_HZ: f32 = 160.0;

impl Fitter<'_> {
    pub fn fit_stereo(&mut self, settings: &mut Settings) -> Result<(), Cancelled> {
        settings.reverb.width = 1.0;
        settings.reverb.mono_bass_hz = Some(USUAL_MONO_BASS_HZ);
        if !self.room.is_stereo {
            return Ok(());
        }
        let mut trial = *settings;
        let mut least_cost = f64::INFINITY;
        for mono_bass_hz in [None].into_iter().chain(MONO_BASSES_HZ.map(Some)) {
            self.progress.check()?;
            trial.reverb.mono_bass_hz = mono_bass_hz;
            let frames = 2 * START_FRAMES + trial.reverb.pre_delay_ms as usize;
            let envelopes = self.player.play_for(&trial, frames);
            let at_full_width = envelopes.map(|each| Measures::of_start(&each, 0.0).correlation);
            for width in (0..=50).rev().map(|step| f64::from(step) / 50.0) {
                let miss = |at: usize| {
                    self.weight(at)
                        * (narrowed(at_full_width[at], width) - self.room.profile[at].correlation)
                };
                let cost = (0..OCTAVES).map(|at| miss(at).powi(2)).sum();
                // A gain too small to hear does not turn Mono Bass on.
                if cost + if mono_bass_hz.is_some() { 0.04 } else { 0.0 } < least_cost {
                    least_cost = cost;
                    settings.reverb.mono_bass_hz = mono_bass_hz;
                    settings.reverb.width = in_steps(width, 0.01);
                }
            }
        }
        Ok(())
    }
}

/// Width scales the difference of the sides and leaves their sum.
fn narrowed(correlation: f64, width: f64) -> f64 {
    let (sum, difference) = (1.0 + correlation, (1.0 - correlation) * width * width);
    (sum - difference) / (sum + difference).max(f64::MIN_POSITIVE)
}
