//! The filters at their edges, and what they refuse.

use allverb_dsp::filters::{Filter, FilterError, LatticeAllpass, SchroederAllpass, Section};

use super::impulse_response;
use crate::support::{Textbook, impulse, log_spaced, noise, spectrum_at};

#[test]
fn a_section_at_20_hz_is_accurate_at_192_khz() {
    let rate_hz = 192_000.0;
    let second_order = |q| {
        let section = Section::second_order_allpass(20.0, q, rate_hz);
        (section, Textbook::second_order_allpass(20.0, q, rate_hz))
    };
    let first_order = (
        Section::first_order_allpass(20.0, rate_hz),
        Textbook::first_order_allpass(20.0, rate_hz),
    );
    for (section, textbook) in [0.1, 0.707, 30.0]
        .map(second_order)
        .into_iter()
        .chain([first_order])
    {
        let measured = impulse_response(&mut section.unwrap());
        for hz in log_spaced(10.0, 40.0, 5) {
            let error = spectrum_at(&measured, hz, rate_hz) / textbook.response(hz, rate_hz) - 1.0;
            assert!(
                error.norm() < 1e-3,
                "{textbook:?} is off by {error} at {hz} Hz"
            );
        }
    }
}

#[test]
fn the_schroeder_allpass_echoes_as_its_formula_says() {
    for gain in [-0.7f32, 0.0, 0.5] {
        let mut allpass = SchroederAllpass::new(7, gain).unwrap();
        for (n, input) in (0..).zip(impulse(50)) {
            let expected = match (n / 7, n % 7) {
                (0, 0) => -gain,
                (trips, 0) => (1.0 - gain * gain) * gain.powi(trips - 1),
                _ => 0.0,
            };
            assert!((allpass.process(input) - expected).abs() < 1e-6);
        }
    }
}

#[test]
fn an_allpass_of_order_zero_passes_its_input() {
    let filters: [Box<dyn Filter>; 2] = [
        Box::new(SchroederAllpass::new(0, 0.5).unwrap()),
        Box::new(LatticeAllpass::from_denominator(&[3.0]).unwrap()),
    ];
    for mut filter in filters {
        assert!(noise(1, 1.0, 10).iter().all(|&x| filter.process(x) == x));
        assert_eq!(filter.response(1000.0, 48_000.0), 1.0.into());
        assert_eq!(filter.group_delay_seconds(1000.0, 48_000.0), 0.0);
        assert!(filter.poles().is_empty() && filter.zeros().is_empty());
    }
}

#[test]
fn a_pure_delay_has_its_poles_at_the_origin_and_no_finite_zeros() {
    let filters: [Box<dyn Filter>; 3] = [
        Box::new(Section::second_order_allpass_from_pole(0.0, 1000.0, 48_000.0).unwrap()),
        Box::new(SchroederAllpass::new(2, 0.0).unwrap()),
        Box::new(LatticeAllpass::from_denominator(&[1.0, 0.0, 0.0]).unwrap()),
    ];
    for mut filter in filters {
        assert!((impulse_response(&mut *filter)[2] - 1.0).abs() < 1e-6);
        assert_eq!(filter.poles(), [0.0.into(); 2]);
        assert_eq!(filter.zeros(), []);
    }
}

#[test]
fn every_filter_falls_to_exact_zero_without_denormals() {
    let filters: [Box<dyn Filter>; 4] = [
        Box::new(Section::first_order_allpass(100.0, 48_000.0).unwrap()),
        Box::new(Section::bell(100.0, 0.1, -18.0, 48_000.0).unwrap()),
        Box::new(SchroederAllpass::new(10, 0.9).unwrap()),
        Box::new(LatticeAllpass::from_denominator(&[1.0, -0.9, 0.5, -0.1]).unwrap()),
    ];
    for mut filter in filters {
        let output: Vec<f32> = impulse(200_000)
            .iter()
            .map(|&x| filter.process(x))
            .collect();
        assert!(!output.iter().any(|sample| sample.is_subnormal()));
        assert_eq!(output[199_900..], [0.0; 100]);
    }
}

#[test]
fn unstable_coefficients_are_refused() {
    let mut schroeder = SchroederAllpass::new(1, 0.5).unwrap();
    for size in [1.0, -1.0, 1.5] {
        for error in [
            Section::first_order_allpass_from_coefficient(size).err(),
            Section::second_order_allpass_from_pole(size, 440.0, 48_000.0).err(),
            SchroederAllpass::new(10, size as f32).err(),
            schroeder.set_gain(size as f32).err(),
            // Poles at 0.5 and at `size`, which the last coefficient alone does not give away.
            LatticeAllpass::from_denominator(&[1.0, -0.5 - size, 0.5 * size]).err(),
        ] {
            assert!(
                matches!(error, Some(FilterError::Unstable { .. })),
                "{error:?} for {size}"
            );
        }
    }
    assert_eq!(schroeder.process(1.0), -0.5);
}

#[test]
fn a_number_out_of_range_is_named() {
    for (error, message) in [
        (
            Section::first_order_allpass(24_000.0, 48_000.0).err(),
            "the frequency is 24000, and must be above 0 and below half the sample rate",
        ),
        (
            Section::low_shelf(100.0, 3.0, 0.0).err(),
            "the sample rate is 0, and must be finite and above 0",
        ),
        (
            Section::second_order_allpass(100.0, -1.0, 48_000.0).err(),
            "the Q is -1, and must be finite and above 0",
        ),
        (
            Section::bell(100.0, 1.0, f64::NAN, 48_000.0).err(),
            "the gain is NaN, and must be within ±120 dB",
        ),
        (
            LatticeAllpass::from_denominator(&[]).err(),
            "the first coefficient is 0, and must be finite and not 0",
        ),
        (
            LatticeAllpass::from_denominator(&[1.0, f64::INFINITY]).err(),
            "the coefficient is inf, and must be finite",
        ),
    ] {
        assert_eq!(error.unwrap().to_string(), message);
    }
}
