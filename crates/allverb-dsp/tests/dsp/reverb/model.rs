//! Every vector level against the scalar model.

use allverb_dsp::Settings;
use allverb_dsp::settings::AllpassMode;

use super::scalar::scalar_reverb;
use super::wet;
use crate::support::*;

fn assert_follows_the_model(settings: &Settings, rate_hz: f32, input: &Stereo, limit_db: f32) {
    let expected = scalar_reverb(&settings.reverb, rate_hz, input);
    assert_every_level_nulls(settings, rate_hz, input, &expected, limit_db);
}

fn burst(rate_hz: f32) -> Stereo {
    noise_burst((rate_hz * 0.1) as usize, (rate_hz * 0.3) as usize)
}

#[test]
fn the_classic_settings_are_freeverb() {
    assert_follows_the_model(&Settings::classic(), 44_100.0, &burst(132_300.0), -100.0);
}

#[test]
fn any_settings_and_rate_follow_the_equations() {
    let mut random = fastrand::Rng::with_seed(1);
    for rate_hz in [
        8000.0, 11_025.0, 22_050.0, 44_100.0, 48_000.0, 96_000.0, 384_000.0,
    ] {
        // Thirds keep the scaled lengths away from halves, which could round either way.
        for delay in [0.250_033, 0.833_333, 1.999_933] {
            let settings = wet(|reverb| {
                reverb.delay = delay;
                reverb.feedback = random.f32() * 0.995;
                reverb.damping = random.f32() * 2.0;
                reverb.diffusion = random.f32() * 1.4 - 0.7;
                reverb.density = [0.0, random.f32(), 1.0][random.usize(..3)];
                reverb.modulation = 0.0;
                reverb.width = random.f32();
                reverb.separation = random.f32();
                reverb.allpass = [AllpassMode::Original, AllpassMode::True][random.usize(..2)];
            });
            assert_follows_the_model(&settings, rate_hz, &burst(rate_hz), -100.0);
        }
    }
}

#[test]
fn a_room_follows_the_equations_at_any_rate() {
    let mut random = fastrand::Rng::with_seed(2);
    for rate_hz in [8000.0, 44_100.0, 48_000.0, 192_000.0] {
        for (delay, attack) in [(0.250_033, 0.0), (0.833_333, 0.97), (1.999_933, 0.43)] {
            let settings = wet(|reverb| {
                (reverb.delay, reverb.attack, reverb.modulation) = (delay, attack, 0.0);
                reverb.feedback = 0.3 + random.f32() * 0.69;
                reverb.damping = random.f32() * 2.0;
                (reverb.early, reverb.separation) = (random.f32(), random.f32());
                reverb.low_decay = 0.25 * 16f32.powf(random.f32());
                reverb.high_decay = 0.25 * 16f32.powf(random.f32());
                reverb.low_crossover_hz = 50.0 * 20f32.powf(random.f32());
                reverb.high_crossover_hz = 1000.0 * 12f32.powf(random.f32());
                reverb.mono_bass_hz = Some(20.0 * 25f32.powf(random.f32()));
            });
            assert_follows_the_model(&settings, rate_hz, &burst(rate_hz), -90.0);
        }
    }
}

/// The engine joins the swing's values with straight lines, so this null is less deep.
#[test]
fn modulation_follows_the_equations() {
    let input = burst(2.0 * RATE_HZ).map(|side| low_pass(&side, 4000.0, RATE_HZ));
    for modulation in [0.4, 1.0] {
        let settings = wet(|reverb| reverb.modulation = modulation);
        assert_follows_the_model(&settings, RATE_HZ, &input, -75.0);
    }
}
