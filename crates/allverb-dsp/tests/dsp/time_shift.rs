//! Time Shift.

use std::f64::consts::TAU;

use allverb_dsp::{Settings, time_shift_response};
use num_complex::Complex64;

use crate::support::*;

fn shifted(time_shift_ms: f32) -> Settings {
    with(Settings::default(), |s| {
        (s.reverb.enabled, s.time_shift_ms) = (false, time_shift_ms)
    })
}

#[test]
fn it_is_flat_to_18_khz_and_as_late_as_it_says() {
    for rate_hz in [44_100.0, 48_000.0, 96_000.0] {
        let short = (0..140).map(|step| 0.002 + step as f32 * 0.13);
        for delay_samples in short.chain([100.5, 0.05 * rate_hz - 0.37]) {
            let ms = delay_samples * 1000.0 / rate_hz;
            let click = both(impulse(delay_samples as usize + 40));
            let [left, right] = run(&mut engine_at(rate_hz, &shifted(ms)), click);
            assert!(left == right);
            for hz in (0..=36).map(|step| step as f32 * 500.0) {
                let turned =
                    |samples: f64| Complex64::cis(-TAU * f64::from(hz / rate_hz) * samples);
                let measured: Complex64 = (0..)
                    .zip(&left)
                    .map(|(n, &x)| f64::from(x) * turned(n.into()))
                    .sum();
                let case = format!("{delay_samples} samples, {hz} of {rate_hz} Hz");
                assert!(db(measured.norm() as f32).abs() < 0.1, "{case}");
                assert!(
                    (measured - time_shift_response(ms, hz, rate_hz)).norm() < 1e-3,
                    "{case}"
                );
                if delay_samples > 8.0 || hz <= 3000.0 {
                    assert!(
                        (measured - turned(delay_samples.into())).norm() < 0.01,
                        "{case}"
                    );
                }
            }
        }
    }
}

#[test]
fn whole_samples_are_exact_at_every_vector_level() {
    let input = noise_burst(samples(0.2), samples(0.3));
    for ms in [0.125, 1.0, 50.0] {
        let late = |side: &Vec<f32>| {
            padded(
                [&vec![0.0; samples(ms / 1000.0)], &side[..]].concat(),
                side.len(),
            )
        };
        let expected = input.each_ref().map(late);
        assert_every_level_nulls(&shifted(ms), RATE_HZ, &input, &expected, -140.0);
    }
}

#[test]
fn it_comes_in_without_a_gap_and_leaves_without_a_trace() {
    let changes = [(samples(0.1), shifted(49.99)), (samples(0.3), shifted(0.0))];
    let [steady, _] = render_changes(&shifted(0.0), &changes, both(vec![0.5; samples(0.5)]));
    assert!(steady.iter().all(|x| (x - 0.5).abs() < 1e-3));
    let input = noise_burst(samples(0.5), samples(0.5));
    let output = render_changes(&shifted(0.0), &changes, input.clone());
    assert!(output[0][samples(0.25)] != input[0][samples(0.25)]);
    assert!(output[0][samples(0.35)..] == input[0][samples(0.35)..]);
}

#[test]
fn the_reported_tail_covers_it() {
    for ms in [0.001, 0.3, 49.99] {
        assert_tail_holds(&shifted(ms), noise(1, 1.0, samples(0.1)));
    }
}
