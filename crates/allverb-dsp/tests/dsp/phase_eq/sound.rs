//! The bands against their equations.

use allverb_dsp::Settings;
use allverb_dsp::phase_eq::{Response, Side, band_with_pole};
use allverb_dsp::settings::{BandChannel, BandSettings, BandType};

use super::{TYPES, alone, stack};
use crate::support::*;

fn textbook_band(band: &BandSettings, rate_hz: f64, input: &[f32]) -> Vec<f32> {
    let [hz, q, gain_db] = [band.frequency_hz, band.q, band.gain_db].map(f64::from);
    let (stage, stages) = match band.kind {
        BandType::Allpass1 => (Textbook::first_order_allpass(hz, rate_hz), band.stages),
        BandType::Allpass2 => (Textbook::second_order_allpass(hz, q, rate_hz), band.stages),
        BandType::Bell => (Textbook::bell(hz, q, gain_db, rate_hz), 1),
        BandType::LowShelf => (Textbook::low_shelf(hz, gain_db, rate_hz), 1),
        BandType::HighShelf => (Textbook::high_shelf(hz, gain_db, rate_hz), 1),
        _ => return input.to_vec(),
    };
    stage.filter(stages.into(), input)
}

fn assert_follows_the_textbook(settings: &Settings, rate_hz: f32) {
    let input = noise_burst(1500, 2000);
    let mut expected = input.clone();
    for band in &settings.bands {
        for (side, other) in expected
            .iter_mut()
            .zip([BandChannel::Right, BandChannel::Left])
        {
            if band.channel != other {
                *side = textbook_band(band, rate_hz.into(), side);
            }
        }
    }
    assert_every_level_nulls(settings, rate_hz, &input, &expected, -80.0);
}

fn random_bands(random: &mut fastrand::Rng) -> Settings {
    let channels = [BandChannel::Both, BandChannel::Left, BandChannel::Right];
    with(alone(|_| ()), |settings| {
        for band in &mut settings.bands {
            band.kind = random.choice(TYPES).unwrap();
            band.channel = random.choice(channels).unwrap();
            band.frequency_hz = 200.0 * 100f32.powf(random.f32());
            band.q = 0.1 * 50f32.powf(random.f32());
            band.gain_db = 36.0 * random.f32() - 18.0;
            band.stages = random.u8(1..=64);
        }
    })
}

#[test]
fn every_stage_count_is_the_textbook_cascade_with_no_latency() {
    for stages in 1..=64 {
        assert_follows_the_textbook(&stack(stages, 2000.0, 1.0), RATE_HZ);
    }
}

#[test]
fn four_bands_of_any_type_and_channel_are_their_textbook_filters_in_series() {
    let mut random = fastrand::Rng::with_seed(1);
    for rate_hz in [44_100.0, 48_000.0, 96_000.0, 192_000.0].repeat(8) {
        assert_follows_the_textbook(&random_bands(&mut random), rate_hz);
    }
}

#[test]
fn a_long_low_stack_is_flat_and_turns_the_phase_by_the_formula() {
    for (stages, frequency_hz, rate_hz) in [(48, 70.0, 48e3), (48, 70.0, 192e3), (64, 20.0, 192e3)]
    {
        let mut engine = engine_at(rate_hz, &stack(stages, frequency_hz, 0.707));
        let [measured, _] = run(&mut engine, both(impulse(3 * rate_hz as usize)));
        let stage = Textbook::second_order_allpass(frequency_hz.into(), 0.707, rate_hz.into());
        for hz in log_spaced(20.0, 20_000.0, 40) {
            let expected = stage.response(hz, rate_hz.into()).powu(stages.into());
            let error = spectrum_at(&measured, hz, rate_hz.into()) / expected;
            let (error_db, error_degrees) = (db(error.norm() as f32), error.arg().to_degrees());
            assert!(error_db.abs() < 0.01, "{error_db} dB at {hz} Hz");
            assert!(error_degrees.abs() < 0.1, "{error_degrees}° at {hz} Hz");
        }
    }
}

#[test]
fn the_measured_response_is_the_reported_one() {
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..10 {
        let settings = random_bands(&mut random);
        let output = render(&settings, both(impulse(samples(2.0))));
        for (measured, side) in output.iter().zip([Side::Left, Side::Right]) {
            let reported = Response::of_side(&settings.bands, side, RATE_HZ);
            for hz in [20.0, 200.0, 1000.0, 5000.0, 19_000.0] {
                let spectrum = spectrum_at(measured, hz.into(), RATE_HZ.into());
                assert!((spectrum / reported.at(hz) - 1.0).norm() < 1e-3);
                assert!((spectrum.arg() - reported.phase_radians(hz)).cos() > 0.99999);
                let delay_seconds = group_delay_seconds(measured, hz.into(), RATE_HZ.into());
                assert!((delay_seconds - reported.group_delay_seconds(hz)).abs() < 1e-5);
            }
        }
    }
}

#[test]
fn a_band_can_be_tuned_by_its_pole() {
    for kind in TYPES {
        let mut band = BandSettings::default();
        (band.kind, band.gain_db) = (kind, 7.0);
        let mut other = band;
        (other.frequency_hz, other.q) = (5000.0, 3.0);
        let first_pole = |band| Response::of_band(&band, RATE_HZ).poles().next().unwrap();
        let moved = band_with_pole(&band, first_pole(other), RATE_HZ);
        assert!(
            (first_pole(moved) - first_pole(other)).norm() < 1e-6,
            "{kind:?}"
        );
        assert!(first_pole(band_with_pole(&band, 3.0.into(), RATE_HZ)).norm() < 1.0);
        assert_eq!(band_with_pole(&band, f64::NAN.into(), RATE_HZ), band);
    }
}
