//! The phaser's two places in the signal path, and what empties it.

use allverb_dsp::Settings;
use allverb_dsp::settings::{BandType, PhaserRoute};

use super::alone;
use crate::support::*;

const ROUTES: [PhaserRoute; 2] = [PhaserRoute::BeforeReverb, PhaserRoute::TailOnly];

fn with_reverb(route: PhaserRoute, mix: f32) -> Settings {
    with(alone(|phaser| phaser.route = route), |settings| {
        settings.reverb.enabled = true;
        settings.reverb.mix = mix;
    })
}

fn without_phaser(settings: Settings) -> Settings {
    with(settings, |settings| settings.phaser.enabled = false)
}

/// A phaser that rings for many seconds.
fn ringing(route: PhaserRoute) -> Settings {
    with(with_reverb(route, 0.5), |settings| {
        settings.phaser.stages = 24;
        settings.phaser.frequency_hz = 40.0;
        settings.phaser.feedback = 0.95;
    })
}

fn burst() -> Stereo {
    noise_burst(samples(0.2), samples(0.5))
}

#[test]
fn before_reverb_feeds_both_the_dry_and_the_wet_sound() {
    let settings = with_reverb(PhaserRoute::BeforeReverb, 0.5);
    let expected = render(&without_phaser(settings), render(&alone(|_| ()), burst()));
    assert!(null_db(&render(&settings, burst()), &expected) < -120.0);
}

#[test]
fn tail_only_phases_the_reverb() {
    let settings = with_reverb(PhaserRoute::TailOnly, 1.0);
    let expected = render(&alone(|_| ()), render(&without_phaser(settings), burst()));
    assert!(null_db(&render(&settings, burst()), &expected) < -110.0);
}

#[test]
fn tail_only_leaves_the_dry_sound_alone() {
    let dry_mix = with_reverb(PhaserRoute::TailOnly, 0.0);
    let no_reverb = alone(|phaser| phaser.route = PhaserRoute::TailOnly);
    for settings in [dry_mix, no_reverb] {
        assert!(render(&settings, burst()) == burst());
    }
}

#[test]
fn both_routes_sweep_alike() {
    let sweeps = ROUTES.map(|route| {
        let mut engine = engine_at(RATE_HZ, &without_phaser(with_reverb(route, 0.5)));
        run(&mut engine, burst());
        assert_eq!(engine.phaser_sweep(), [0.0; 2]);
        engine.set_settings(&with_reverb(route, 0.5));
        run(&mut engine, burst());
        engine.phaser_sweep()
    });
    assert_eq!(sweeps[0], sweeps[1]);
    // One second at 0.4 Hz, and the right side a quarter of a cycle ahead.
    for (sweep, cycles) in sweeps[0].into_iter().zip([0.4, 0.65]) {
        assert!((sweep - (std::f32::consts::TAU * cycles).sin()).abs() < 1e-5);
    }
}

#[test]
fn clear_tail_empties_the_phaser_on_the_tail_only() {
    let peaks = ROUTES.map(|route| {
        let clear = with(ringing(route), |settings| settings.reverb.clear_tail = true);
        let output = render_changes(&ringing(route), &[(samples(0.3), clear)], burst());
        peak(&output[0][samples(0.4)..])
    });
    assert!(peaks[0] > 1e-4);
    assert_eq!(peaks[1], 0.0);
}

#[test]
fn bypass_and_reset_empty_the_phaser_and_the_bands() {
    for route in ROUTES {
        let settings = with(ringing(route), |settings| {
            settings.bands[0].kind = BandType::Allpass2;
            settings.bands[0].q = 30.0;
        });
        let bypassed = with(settings, |settings| settings.bypass = true);
        let changes = [(samples(0.25), bypassed), (samples(0.35), settings)];
        let output = render_changes(&settings, &changes, burst());
        assert_eq!(peak(&output[0][samples(0.35)..]), 0.0);

        let mut engine = engine_at(RATE_HZ, &settings);
        let first = run(&mut engine, burst());
        engine.reset();
        assert!(run(&mut engine, burst()) == first);
    }
}
