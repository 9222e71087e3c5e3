//! The phaser against its equations.

use std::f64::consts::{PI, TAU};

use allverb_dsp::settings::{PhaserSettings, PhaserShape};
use allverb_dsp::{Settings, phaser};

use super::alone;
use crate::support::*;

fn still(change: impl FnOnce(&mut PhaserSettings)) -> Settings {
    alone(|phaser| {
        phaser.depth = 0.0;
        change(phaser);
    })
}

/// The phaser with a sine sweep at 48 kHz, with every stage retuned at every sample.
fn scalar_phaser(settings: &PhaserSettings, lead_degrees: f32, input: &[f32]) -> Vec<f32> {
    let [feedback, mix, spread] =
        [settings.feedback, settings.mix, settings.spread_octaves].map(f64::from);
    let gaps = f64::from(settings.stages - 1).max(1.0);
    let mut states = vec![0.0; settings.stages.into()];
    let mut phased = 0.0;
    let tick = |(n, &dry): (u32, &f32)| {
        let cycles =
            f64::from(n) * f64::from(settings.rate_hz) / 48e3 + f64::from(lead_degrees) / 360.0;
        let centre_octaves = 3.0 * f64::from(settings.depth) * (TAU * cycles).sin();
        phased = f64::from(dry) + feedback * phased;
        for (stage, state) in (0..).zip(&mut states) {
            let place = (f64::from(stage) - f64::from(settings.stages - 1) / 2.0) / gaps;
            let break_hz =
                f64::from(settings.frequency_hz) * (centre_octaves + spread * place).exp2();
            let t = (PI * break_hz / 48e3).tan();
            let low_pass = (*state + t * phased) / (1.0 + t);
            *state = 2.0 * low_pass - *state;
            phased = 2.0 * low_pass - phased;
        }
        ((1.0 - mix) * f64::from(dry) + mix * (1.0 - feedback * feedback).sqrt() * phased) as f32
    };
    (0..).zip(input).map(tick).collect()
}

fn assert_follows_the_scalar_model(settings: &Settings, limit_db: f32) {
    let input = noise_burst(samples(0.2), samples(0.25));
    let leads = [0.0, settings.phaser.stereo_degrees];
    let expected = [0, 1].map(|side| scalar_phaser(&settings.phaser, leads[side], &input[side]));
    assert_every_level_nulls(settings, RATE_HZ, &input, &expected, limit_db);
}

#[test]
fn without_depth_and_feedback_it_is_half_the_input_plus_half_the_textbook_chain() {
    let input = noise_burst(3000, 4000);
    for stages in 1..=24 {
        for (frequency_hz, rate_hz) in [(20.0, 192e3), (800.0, 48e3), (20_000.0, 44.1e3)] {
            let settings = still(|phaser| {
                (phaser.stages, phaser.frequency_hz, phaser.feedback) = (stages, frequency_hz, 0.0);
            });
            let stage = Textbook::first_order_allpass(frequency_hz.into(), rate_hz.into());
            let expected = input.each_ref().map(|dry| {
                let phased = stage.filter(stages.into(), dry);
                (dry.iter()
                    .zip(phased)
                    .map(|(dry, phased)| (dry + phased) / 2.0))
                .collect()
            });
            assert_every_level_nulls(&settings, rate_hz, &input, &expected, -90.0);
        }
    }
}

#[test]
fn feedback_spread_and_mix_follow_the_scalar_model() {
    let mut random = fastrand::Rng::with_seed(1);
    for stages in 1..=24 {
        let settings = still(|phaser| {
            phaser.stages = stages;
            phaser.frequency_hz = 50.0 * 100f32.powf(random.f32());
            phaser.feedback = 1.9 * random.f32() - 0.95;
            phaser.spread_octaves = f32::from(random.u8(0..=2)) * 2.0;
            phaser.mix = random.f32();
        });
        assert_follows_the_scalar_model(&settings, -90.0);
    }
}

#[test]
fn a_moving_sweep_follows_the_scalar_model() {
    assert_follows_the_scalar_model(&alone(|_| ()), -90.0);
    for (stages, spread_octaves) in [(1, 0.0), (5, 0.0), (12, 2.0), (24, 0.0)] {
        let settings = alone(|phaser| {
            (phaser.stages, phaser.spread_octaves) = (stages, spread_octaves);
            (phaser.rate_hz, phaser.feedback) = (2.0, -0.6);
        });
        assert_follows_the_scalar_model(&settings, -60.0);
    }
}

#[test]
fn automating_the_frequency_is_a_manual_sweep() {
    let at =
        |frequency_hz| still(|phaser| (phaser.frequency_hz, phaser.feedback) = (frequency_hz, 0.0));
    let ramp: Vec<_> = (1..=200u8)
        .map(|step| (64 * usize::from(step), at(10.0 * f32::from(step) + 200.0)))
        .collect();
    let tone = both(sine(2200.0, 0.5, samples(0.7)));
    let [output, _] = render_changes(&at(200.0), &ramp, tone);
    assert!(peak(&output[..samples(0.05)]) > 0.4);
    assert!(
        db(peak(&output[samples(0.6)..])) < -90.0,
        "the notch has arrived"
    );
}

#[test]
fn the_measured_response_is_the_reported_one() {
    for rate_hz in [22_050.0, 44_100.0, 192_000.0] {
        for (stages, feedback, spread_octaves) in [(1, 0.9, 0.0), (6, 0.3, 0.0), (11, -0.8, 3.0)] {
            // The sides rest at opposite ends of the sweep.
            let settings = alone(|phaser| {
                (phaser.stages, phaser.feedback) = (stages, feedback);
                (phaser.spread_octaves, phaser.mix) = (spread_octaves, 0.7);
                (phaser.shape, phaser.rate_hz) = (PhaserShape::Square, 0.01);
                phaser.stereo_degrees = 180.0;
            });
            let input = both(impulse(rate_hz as usize));
            let output = run(&mut engine_at(rate_hz, &settings), input);
            for (side, sweep) in output.iter().zip([1.0, -1.0]) {
                for hz in log_spaced(20.0, 10_000.0, 10) {
                    let reported = phaser::response(&settings.phaser, sweep, hz as f32, rate_hz);
                    let error = (spectrum_at(side, hz, rate_hz.into()) - reported).norm();
                    assert!(error < 1e-3, "{error} at {hz} Hz: {:?}", settings.phaser);
                }
            }
        }
    }
}

#[test]
fn the_level_of_noise_is_the_same_at_every_feedback() {
    let input = noise_burst(samples(1.0), samples(1.0));
    for stages in [1, 2, 6, 24] {
        for feedback in [-0.95, -0.5, 0.0, 0.5, 0.95] {
            let settings = alone(|phaser| {
                (phaser.stages, phaser.feedback, phaser.mix) = (stages, feedback, 1.0)
            });
            let gain_db = db(rms(&render(&settings, input.clone())[0]) / rms(&input[0]));
            assert!(gain_db.abs() < 0.5, "{gain_db} dB: {:?}", settings.phaser);
        }
    }
}

#[test]
fn the_notches_stay_put_at_every_sample_rate() {
    let notches_hz = |rate_hz: f32| {
        let [response, _] = run(&mut engine_at(rate_hz, &still(|_| ())), both(impulse(4096)));
        [[180.0, 260.0], [700.0, 900.0], [2500.0, 3500.0]].map(|[low, high]| {
            let gain = |hz| (spectrum_at(&response, hz, rate_hz.into()).norm(), hz);
            let gains = log_spaced(low, high, 700).map(gain);
            gains.min_by(|a, b| a.0.total_cmp(&b.0)).unwrap().1
        })
    };
    let measured = [44_100.0, 48_000.0, 96_000.0, 192_000.0].map(notches_hz);
    for notch in 0..3 {
        let all_hz = measured.map(|notches| notches[notch]);
        let mean_hz = all_hz.iter().sum::<f64>() / 4.0;
        assert!(
            all_hz.iter().all(|hz| (hz / mean_hz - 1.0).abs() < 0.01),
            "{all_hz:?}"
        );
    }
}
