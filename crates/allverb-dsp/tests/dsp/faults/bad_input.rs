//! Samples, settings and rates that make no sense.

use allverb_dsp::{Engine, Settings};

use super::controls::CONTROLS;
use crate::support::*;

#[test]
fn bad_samples_count_as_silence() {
    let with_samples = |values: [f32; 5]| {
        let mut tone = click_tone(0.5);
        for (i, value) in values.into_iter().enumerate() {
            tone[i % 2][5000 + 777 * i] = value;
        }
        tone
    };
    let bad = with_samples([f32::NAN, f32::INFINITY, f32::NEG_INFINITY, 1e38, -1001.0]);
    for settings in [all_on(), with(all_on(), |s| s.bypass = true)] {
        assert!(render(&settings, bad.clone()) == render(&settings, with_samples([0.0; 5])));
    }
}

#[test]
fn a_denormal_input_gives_exact_silence() {
    let output = render(&all_on(), both(vec![1e-40; samples(0.5)]));
    assert_eq!(peak(&output.concat()), 0.0);
}

#[test]
fn settings_beyond_their_ranges_are_held_to_them() {
    let input = noise_burst(4000, 4000);
    for (name, set) in CONTROLS {
        for position in [f32::NAN, -1e30, 1e30] {
            let settings = with(all_on(), |s| set(s, position));
            assert!(
                peak(&render(&settings, input.clone()).concat()) < 10.0,
                "{name} at {position}"
            );
        }
    }
}

#[test]
fn a_senseless_sample_rate_is_refused() {
    for rate_hz in [0.0, -48_000.0, f32::NAN, 1e9] {
        let error = Engine::new(rate_hz).err().unwrap();
        assert!(error.to_string().contains(&format!("{rate_hz} Hz")));
    }
}

#[test]
fn mono_is_the_left_side_and_uneven_sides_keep_their_excess() {
    let mut mono = noise(1, 0.25, 5000);
    let [left, _] = render(&all_on(), both(mono.clone()));
    engine_at(RATE_HZ, &all_on()).process_mono(&mut mono);
    assert!(mono == left);

    let [left, _] = render(&Settings::classic(), [vec![0.5; 3], vec![0.5; 2]]);
    assert_eq!(left, [0.0, 0.0, 0.5]);
}
