//! The reverb against a plain scalar model of Freeverb.

use allverb_dsp::settings::AllpassMode;
use allverb_dsp::{Engine, Settings, SimdLevel};

use crate::support::*;

fn assert_every_level_nulls(settings: &Settings, rate_hz: f32) {
    let length = (rate_hz * 0.4) as usize;
    let input = noise_burst(length / 4, length);
    let expected = scalar_reverb(&settings.reverb, rate_hz, &input);
    for simd in SimdLevel::available() {
        let mut engine = Engine::with_simd(rate_hz, simd).unwrap();
        engine.set_settings(settings);
        let null = null_db(&run(&mut engine, input.clone()), &expected);
        assert!(
            null < -100.0,
            "{null} dB on {} at {rate_hz} Hz: {:?}",
            simd.name(),
            settings.reverb
        );
    }
}

#[test]
fn the_classic_settings_are_freeverb() {
    assert_every_level_nulls(&Settings::classic(), 44_100.0);
}

#[test]
fn any_settings_and_rate_follow_the_equations() {
    let mut random = fastrand::Rng::with_seed(1);
    for rate_hz in [
        8000.0, 11_025.0, 22_050.0, 44_100.0, 48_000.0, 96_000.0, 384_000.0,
    ] {
        // Thirds keep the scaled lengths away from halves, which could round either way.
        for delay in [0.250_033, 0.833_333, 1.999_933] {
            let settings = with(Settings::classic(), |s| {
                s.reverb.delay = delay;
                s.reverb.feedback = random.f32() * 0.995;
                s.reverb.damping = random.f32() * 2.0;
                s.reverb.diffusion = random.f32() * 1.4 - 0.7;
                s.reverb.width = random.f32();
                s.reverb.separation = random.f32();
                s.reverb.allpass = [AllpassMode::Original, AllpassMode::True][random.usize(..2)];
            });
            assert_every_level_nulls(&settings, rate_hz);
        }
    }
}
