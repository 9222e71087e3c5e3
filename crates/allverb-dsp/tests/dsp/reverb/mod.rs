//! The reverb.

mod allpass;
mod bands;
mod controls;
mod decay;
mod early;
mod level;
mod model;
mod quality;
mod scalar;
mod scalar_filters;

use allverb_dsp::Settings;
use allverb_dsp::settings::ReverbSettings;

use crate::support::*;

/// The wet signal of the default reverb, changed.
fn wet(change: impl FnOnce(&mut ReverbSettings)) -> Settings {
    with(Settings::default(), |settings| {
        settings.reverb.mix = 1.0;
        change(&mut settings.reverb);
    })
}

/// The level of both sides over a stretch of time.
fn level_db(output: &Stereo, seconds: std::ops::Range<f32>) -> f32 {
    let stretch = samples(seconds.start)..samples(seconds.end);
    db(rms(&output
        .each_ref()
        .map(|side| &side[stretch.clone()])
        .concat()))
}
