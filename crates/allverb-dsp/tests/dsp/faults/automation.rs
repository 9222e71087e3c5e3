//! Controls that move.

use allverb_dsp::{Engine, Settings, SimdLevel};

use super::controls::{CONTROLS, automation};
use crate::support::*;

#[test]
fn no_control_clicks_when_it_jumps_from_end_to_end() {
    let loud = |settings| {
        with(settings, |s| {
            (s.reverb.mix, s.reverb.feedback) = (1.0, 0.92)
        })
    };
    for base in [all_on(), loud(all_on()), loud(room()), Settings::classic()] {
        for (name, set) in CONTROLS {
            let [low, high] = [0.0, 1.0].map(|position| with(base, |s| set(s, position)));
            let click = jump_click_dbfs(&low, &high);
            assert!(
                click < CLICK_LIMIT_DBFS,
                "{name}: {click} dBFS from {low:?}"
            );
        }
    }
}

#[test]
fn the_click_test_hears_an_unsmoothed_change() {
    let mut tone = click_tone(0.5);
    tone[0][samples(0.3) + 50..]
        .iter_mut()
        .for_each(|x| *x *= 0.9);
    assert!(click_dbfs(&tone) > CLICK_LIMIT_DBFS);
}

#[test]
fn ragged_blocks_do_not_change_the_sound() {
    let length = samples(2.0);
    // The gaps let modules fall asleep and wake.
    let input = noise_burst(length / 8, length / 2).map(|side| side.repeat(2));
    for seed in 0..4 {
        let changes = automation(seed, 3, length);
        let expected = render_changes(&all_on(), &changes, input.clone());
        let mut random = fastrand::Rng::with_seed(seed);
        for sizes in [1..=1, 7..=7, 64..=64, 4096..=4096, 0..=700] {
            let mut engine = engine_at(RATE_HZ, &all_on());
            let output = run_changes(&mut engine, &changes, input.clone(), || {
                random.usize(sizes.clone())
            });
            let null = null_db(&output, &expected);
            assert!(
                null < -100.0,
                "{null} dB in blocks of {sizes:?} with seed {seed}"
            );
        }
    }
}

#[test]
fn every_vector_level_sounds_the_same_under_automation() {
    let input = noise_burst(samples(1.0), samples(1.0));
    let changes = automation(4, 2, samples(1.0));
    let expected = render_changes(&all_on(), &changes, input.clone());
    for simd in SimdLevel::available() {
        let mut engine = Engine::with_simd(RATE_HZ, simd).unwrap();
        engine.set_settings(&all_on());
        let null = null_db(
            &run_changes(&mut engine, &changes, input.clone(), || 512),
            &expected,
        );
        assert!(null < -80.0, "{null} dB on {}", simd.name());
    }
}

#[test]
fn a_change_acts_on_its_very_sample() {
    let input = noise_burst(4000, 4000);
    let plain = render(&all_on(), input.clone());
    let changed = render_changes(
        &all_on(),
        &[(3001, with(all_on(), |s| s.reverb.mix = 1.0))],
        input,
    );
    // A ramp's first value is the old one.
    let differs = |n: usize| (changed[0][n] - plain[0][n]).abs() > 1e-6;
    assert_eq!((0..4000).find(|&n| differs(n)), Some(3002));
}

#[test]
fn after_a_reset_the_past_leaves_no_trace() {
    let input = noise_burst(samples(1.0), samples(1.0));
    for seed in 0..8 {
        let changes = automation(seed, 2, samples(1.0));
        let mut engine = engine_at(RATE_HZ, &all_on());
        run_changes(&mut engine, &changes, input.clone(), || 333);
        engine.reset();
        let fresh = render(&changes.last().unwrap().1, input.clone());
        assert!(run(&mut engine, input.clone()) == fresh, "seed {seed}");
    }
}

#[test]
fn wild_automation_stays_finite_at_every_rate() {
    for (seed, rate_hz) in (0..).zip([1000.0, 8000.0, 22_050.0, 44_100.0, 384_000.0, 768_000.0]) {
        let changes = automation(seed, 30, 100_000);
        let mut engine = engine_at(rate_hz, &all_on());
        let output = run_changes(&mut engine, &changes, noise_burst(100_000, 100_000), || 512);
        assert!(peak(&output.concat()) < 100.0, "{rate_hz} Hz");
    }
}
