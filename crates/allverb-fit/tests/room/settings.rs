//! What a match changes, and what it leaves.

use allverb_dsp::Settings;
use allverb_dsp::settings::{BandRoute, BandType, Polarity};
use allverb_fit::Progress;
use allverb_fit::room::{Error, Match, match_samples};
use allverb_params::Values;

use crate::support::*;

/// A room with a deep dip, which the cuts alone cannot follow.
fn match_hollow_room(present: &Settings) -> Match {
    let dip = |hz: f32| 1.0 - 0.85 * (-(hz / 1000.0).log2().powi(2)).exp();
    let room: Channels = plain_room(0.5)
        .iter()
        .map(|side| filtered(side, dip))
        .collect();
    let progress = Progress::default();
    let found = match_samples(&room, RATE_HZ, present, &progress).unwrap();
    assert_eq!(progress.share(), 1.0);
    found
}

#[test]
fn the_result_is_the_same_from_any_reverb_and_the_rest_is_left_alone() {
    let from_defaults = match_hollow_room(&Settings::default());
    let saved = Values::from_settings(&from_defaults.settings).to_settings();
    assert_eq!(saved, from_defaults.settings);

    let mut present = Settings::classic();
    (
        present.reverb.enabled,
        present.reverb.freeze,
        present.reverb.ducking,
    ) = (false, true, 1.0);
    present.reverb.pre_delay_beats = Some(1.0);
    (present.bands[3].kind, present.bands[3].route) = (BandType::Allpass2, BandRoute::TailOnly);
    let mut expected = from_defaults.settings;
    for settings in [&mut present, &mut expected] {
        settings.reverb.mix = 0.12;
        settings.phaser.enabled = true;
        (
            settings.output_db,
            settings.polarity,
            settings.time_shift_ms,
        ) = (-3.0, Polarity::Invert, 2.0);
    }
    assert_eq!(match_hollow_room(&present).settings, expected);
}

#[test]
fn bands_in_use_on_the_input_stay_and_their_lack_is_named() {
    let mut present = Settings::default();
    for band in &mut present.bands {
        (band.kind, band.gain_db) = (BandType::LowShelf, 6.0);
    }
    let found = match_hollow_room(&present);
    assert_eq!(found.settings.bands, present.bands);
    assert!(
        found
            .shortfall
            .unwrap()
            .to_string()
            .contains("bands are in use")
    );

    present.bands[2].kind = BandType::Off;
    let found = match_hollow_room(&present);
    let taken = found.settings.bands[2];
    assert_eq!(
        (taken.kind, taken.route),
        (BandType::Bell, BandRoute::TailOnly)
    );
    assert!(
        [0, 1, 3]
            .iter()
            .all(|at| found.settings.bands[*at] == present.bands[*at])
    );
    assert!(found.errors.tone_db < 1.5, "{}", found.errors);
}

#[test]
fn a_cancelled_match_stops() {
    let progress = Progress::default();
    progress.cancel();
    let found = match_samples(&plain_room(1.0), RATE_HZ, &Settings::default(), &progress);
    assert!(matches!(found, Err(Error::Cancelled)));
    assert!(progress.share() < 0.1);
}
