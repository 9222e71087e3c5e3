//! What holds for every filter, over random settings.

use std::f64::consts::{FRAC_PI_2, TAU};

use allverb_dsp::filters::{Complex64, Filter, LatticeAllpass, SchroederAllpass, Section};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use super::impulse_response;
use crate::support::{Textbook, group_delay_seconds, log_spaced, noise, peak, spectrum_at};

#[derive(Clone, Debug)]
enum Recipe {
    FirstOrder { hz: f64 },
    Coefficient { a: f64 },
    SecondOrder { hz: f64, q: f64 },
    Pole { radius: f64, hz: f64 },
    Schroeder { delay: usize, gain: f32 },
    AnyOrder { denominator: Vec<f64> },
    Bell { hz: f64, q: f64, db: f64 },
    LowShelf { hz: f64, db: f64 },
    HighShelf { hz: f64, db: f64 },
}

impl Recipe {
    fn section(&self, rate_hz: f64) -> Section {
        match *self {
            Self::FirstOrder { hz } => Section::first_order_allpass(hz, rate_hz),
            Self::Coefficient { a } => Section::first_order_allpass_from_coefficient(a),
            Self::SecondOrder { hz, q } => Section::second_order_allpass(hz, q, rate_hz),
            Self::Pole { radius, hz } => {
                Section::second_order_allpass_from_pole(radius, hz, rate_hz)
            }
            Self::Bell { hz, q, db } => Section::bell(hz, q, db, rate_hz),
            Self::LowShelf { hz, db } => Section::low_shelf(hz, db, rate_hz),
            Self::HighShelf { hz, db } => Section::high_shelf(hz, db, rate_hz),
            _ => panic!("{self:?} is not a section"),
        }
        .unwrap()
    }

    fn filter(&self, rate_hz: f64) -> Box<dyn Filter> {
        match self {
            &Self::Schroeder { delay, gain } => {
                Box::new(SchroederAllpass::new(delay, gain).unwrap())
            }
            Self::AnyOrder { denominator } => {
                Box::new(LatticeAllpass::from_denominator(denominator).unwrap())
            }
            _ => Box::new(self.section(rate_hz)),
        }
    }

    fn textbook(&self, rate_hz: f64) -> Textbook {
        match *self {
            Self::FirstOrder { hz } => Textbook::first_order_allpass(hz, rate_hz),
            Self::Coefficient { a } => Textbook::allpass(&[1.0, a]),
            Self::SecondOrder { hz, q } => Textbook::second_order_allpass(hz, q, rate_hz),
            Self::Pole { radius, hz } => Textbook::allpass(&pole_pair(radius, TAU * hz / rate_hz)),
            Self::Schroeder { delay, gain } => {
                let mut denominator = vec![0.0; delay + 1];
                (denominator[0], denominator[delay]) = (1.0, -f64::from(gain));
                Textbook::allpass(&denominator)
            }
            Self::AnyOrder { ref denominator } => Textbook::allpass(denominator),
            Self::Bell { hz, q, db } => Textbook::bell(hz, q, db, rate_hz),
            Self::LowShelf { hz, db } => Textbook::low_shelf(hz, db, rate_hz),
            Self::HighShelf { hz, db } => Textbook::high_shelf(hz, db, rate_hz),
        }
    }
}

fn pole_pair(radius: f64, radians: f64) -> [f64; 3] {
    [1.0, -2.0 * radius * radians.cos(), radius * radius]
}

fn multiply(a: &[f64], b: &[f64]) -> Vec<f64> {
    let mut product = vec![0.0; a.len() + b.len() - 1];
    for (i, a) in a.iter().enumerate() {
        for (j, b) in b.iter().enumerate() {
            product[i + j] += a * b;
        }
    }
    product
}

fn log_range(low: f64, high: f64) -> impl Strategy<Value = f64> {
    (low.ln()..high.ln()).prop_map(f64::exp)
}

fn hz() -> impl Strategy<Value = f64> {
    log_range(20.0, 20_000.0)
}

fn rate_hz() -> impl Strategy<Value = f64> {
    prop::sample::select(&[44_100.0, 48_000.0, 96_000.0, 192_000.0])
}

fn allpass_section() -> impl Strategy<Value = Recipe> {
    prop_oneof![
        hz().prop_map(|hz| Recipe::FirstOrder { hz }),
        (-0.999..0.999).prop_map(|a| Recipe::Coefficient { a }),
        (hz(), log_range(0.1, 30.0)).prop_map(|(hz, q)| Recipe::SecondOrder { hz, q }),
        (0.01..0.999, hz()).prop_map(|(radius, hz)| Recipe::Pole { radius, hz }),
    ]
}

fn equaliser_section() -> impl Strategy<Value = Recipe> {
    let db = || -18.0..18.0;
    prop_oneof![
        (hz(), log_range(0.1, 30.0), db()).prop_map(|(hz, q, db)| Recipe::Bell { hz, q, db }),
        (hz(), db()).prop_map(|(hz, db)| Recipe::LowShelf { hz, db }),
        (hz(), db()).prop_map(|(hz, db)| Recipe::HighShelf { hz, db }),
    ]
}

/// Odd orders up to 11, from one real pole and some pairs, at any scale.
fn any_order() -> impl Strategy<Value = Recipe> {
    let pairs = prop::collection::vec((0.2..0.95, 0.2..3.0), 0..6);
    (0.5..2.0, -0.95..0.95, pairs).prop_map(|(scale, pole, pairs): (f64, f64, _)| {
        let with_pair = |so_far: Vec<f64>, (r, angle)| multiply(&so_far, &pole_pair(r, angle));
        let denominator = pairs
            .into_iter()
            .fold(vec![scale, -scale * pole], with_pair);
        Recipe::AnyOrder { denominator }
    })
}

fn allpass() -> impl Strategy<Value = Recipe> {
    prop_oneof![
        4 => allpass_section(),
        1 => (1..200usize, -0.9..0.9f32).prop_map(|(delay, gain)| Recipe::Schroeder { delay, gain }),
        1 => any_order(),
    ]
}

fn any_filter() -> impl Strategy<Value = Recipe> {
    prop_oneof![2 => allpass(), 1 => equaliser_section()]
}

/// Frequencies across the audible range, and that of the first pole, where errors are largest.
fn probes_hz(filter: &dyn Filter, rate_hz: f64) -> impl Iterator<Item = f64> + use<> {
    let pole_hz = filter.poles()[0].arg().abs() / TAU * rate_hz;
    log_spaced(20.0, 20_000.0, 12).chain([pole_hz.clamp(20.0, 20_000.0)])
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn an_allpass_measures_flat(recipe in allpass(), rate_hz in rate_hz()) {
        let mut filter = recipe.filter(rate_hz);
        let measured = impulse_response(&mut *filter);
        for hz in probes_hz(&*filter, rate_hz) {
            let gain_db = 20.0 * spectrum_at(&measured, hz, rate_hz).norm().log10();
            prop_assert!(gain_db.abs() < 0.01, "{gain_db} dB at {hz} Hz");
        }
    }

    #[test]
    fn the_zeros_of_an_allpass_are_the_reciprocals_of_its_poles(recipe in allpass(), rate_hz in rate_hz()) {
        let filter = recipe.filter(rate_hz);
        let (poles, zeros) = (filter.poles(), filter.zeros());
        prop_assert_eq!(poles.len(), recipe.textbook(rate_hz).denominator.len() - 1);
        prop_assert_eq!(poles.len(), zeros.len());
        for pole in poles {
            prop_assert!(pole.norm() < 1.0);
            prop_assert!(zeros.iter().any(|zero| (zero * pole - 1.0).norm() < 1e-9));
        }
    }

    #[test]
    fn the_poles_and_zeros_give_the_response(recipe in any_filter(), rate_hz in rate_hz(), hz in hz()) {
        let filter = recipe.filter(rate_hz);
        let from_roots = |z: Complex64| -> Complex64 {
            let pairs = filter.zeros().into_iter().zip(filter.poles());
            pairs.map(|(zero, pole)| (z - zero) / (z - pole)).product()
        };
        let shape = from_roots(Complex64::cis(TAU * hz / rate_hz)) / from_roots(Complex64::ONE);
        let reported = filter.response(hz, rate_hz) / filter.response(0.0, rate_hz);
        prop_assert!((shape / reported - 1.0).norm() < 1e-6);
    }

    #[test]
    fn the_reported_response_is_the_textbook_one(recipe in any_filter(), rate_hz in rate_hz(), hz in hz()) {
        let reported = recipe.filter(rate_hz).response(hz, rate_hz);
        prop_assert!((reported / recipe.textbook(rate_hz).response(hz, rate_hz) - 1.0).norm() < 1e-6);
    }

    #[test]
    fn the_measured_response_and_delay_are_the_reported_ones(recipe in any_filter(), rate_hz in rate_hz()) {
        let mut filter = recipe.filter(rate_hz);
        let measured = impulse_response(&mut *filter);
        for hz in probes_hz(&*filter, rate_hz) {
            let error = spectrum_at(&measured, hz, rate_hz) / filter.response(hz, rate_hz) - 1.0;
            prop_assert!(error.norm() < 1e-3, "off by {error} at {hz} Hz");
            let reported = filter.group_delay_seconds(hz, rate_hz);
            let error = group_delay_seconds(&measured, hz, rate_hz) - reported;
            prop_assert!(error.abs() < 1e-6 + 1e-3 * reported.abs(), "off by {error} s at {hz} Hz");
        }
    }

    #[test]
    fn the_phase_at_the_frequency_is_90_degrees_for_each_order(
        hz in hz(), q in log_range(0.1, 30.0), rate_hz in rate_hz(),
    ) {
        for (recipe, order) in [(Recipe::FirstOrder { hz }, 1.0), (Recipe::SecondOrder { hz, q }, 2.0)] {
            let measured = spectrum_at(&impulse_response(&mut recipe.section(rate_hz)), hz, rate_hz);
            let error_degrees = (measured * Complex64::cis(order * FRAC_PI_2)).arg().to_degrees();
            prop_assert!(error_degrees.abs() < 0.05, "{recipe:?} is off by {error_degrees}°");
        }
    }

    #[test]
    fn phases_add_in_series(first in allpass(), second in allpass(), rate_hz in rate_hz(), hz in hz()) {
        let [mut first, mut second] = [first, second].map(|recipe| recipe.filter(rate_hz));
        let mut measured = impulse_response(&mut *first);
        measured.resize(measured.len() + impulse_response(&mut *second).len(), 0.0);
        measured.iter_mut().for_each(|sample| *sample = second.process(*sample));
        let sum = first.response(hz, rate_hz).arg() + second.response(hz, rate_hz).arg();
        let error = spectrum_at(&measured, hz, rate_hz) / Complex64::cis(sum);
        prop_assert!(error.arg().to_degrees().abs() < 0.05);
    }

    #[test]
    fn a_section_stays_bounded_while_it_is_retuned(
        recipes in prop::collection::vec(allpass_section(), 2..5), hold_samples in 1..40usize,
    ) {
        let tunings: Vec<_> = recipes.iter().map(|recipe| recipe.section(48_000.0)).collect();
        let mut section = tunings[0].clone();
        let mut signal = noise(1, 1.0, 20_000);
        for (piece, tuning) in signal.chunks_mut(hold_samples).zip(tunings.iter().cycle()) {
            section.retune(tuning);
            piece.iter_mut().for_each(|sample| *sample = section.process(*sample));
        }
        prop_assert!(peak(&signal) < 20.0, "a peak of {}", peak(&signal));
    }
}
