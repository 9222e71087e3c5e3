//! The phaser at the ends of its ranges.

use allverb_dsp::Settings;
use allverb_dsp::settings::PhaserShape;

use super::{SHAPES, alone};
use crate::support::*;

fn wildest(frequency_hz: f32, feedback: f32, spread_octaves: f32, shape: PhaserShape) -> Settings {
    alone(|phaser| {
        (phaser.stages, phaser.depth, phaser.rate_hz, phaser.mix) = (24, 1.0, 20.0, 1.0);
        (phaser.frequency_hz, phaser.feedback) = (frequency_hz, feedback);
        (phaser.spread_octaves, phaser.shape) = (spread_octaves, shape);
    })
}

/// The noise's peak, raised by 18 dB. At top feedback, a resonance that stands still has 16 dB.
const LOUDEST: f32 = 2.0;

#[test]
fn a_sweep_towards_nyquist_is_stable() {
    for rate_hz in [8000.0, 22_050.0, 44_100.0] {
        for (feedback, spread_octaves) in [(0.95, 0.0), (-0.95, 0.0), (0.95, 4.0), (-0.95, 4.0)] {
            let settings = wildest(20_000.0, feedback, spread_octaves, PhaserShape::Sine);
            let input = noise_burst(20_000, 150_000);
            let output = run(&mut engine_at(rate_hz, &settings), input);
            for side in output {
                assert!(peak(&side) < LOUDEST, "{} at {rate_hz} Hz", peak(&side));
                assert!(db(peak(&side[149_000..])) < -120.0);
            }
        }
    }
}

#[test]
fn fast_modulation_is_bounded_and_leaves_nothing_behind() {
    let input = noise_burst(samples(11.5), samples(11.5));
    // Ten seconds at 20 Hz and at 0.4 Hz are both whole cycles, so the sweeps agree afterwards.
    let normal = alone(|_| ());
    let last = |output: Stereo| output.map(|side| side[samples(11.0)..].to_vec());
    let expected = last(render(&normal, input.clone()));
    for feedback in [0.95, -0.95] {
        for (frequency_hz, spread_octaves, shape) in [
            (800.0, 0.0, PhaserShape::Sine),
            (100.0, 4.0, PhaserShape::Square),
            (8000.0, 4.0, PhaserShape::Random),
        ] {
            let wild = wildest(frequency_hz, feedback, spread_octaves, shape);
            let output = render_changes(&wild, &[(samples(10.0), normal)], input.clone());
            let loudest = peak(&output.concat());
            assert!(loudest < LOUDEST, "{loudest}: {:?}", wild.phaser);
            assert!(null_db(&last(output), &expected) < -90.0);
        }
    }
}

#[test]
fn the_reported_tail_holds_at_top_feedback() {
    for feedback in [0.95, -0.95] {
        for (stages, frequency_hz, depth) in [
            (6, 800.0, 0.5),
            (24, 200.0, 0.0),
            (1, 20.0, 1.0),
            (24, 20_000.0, 1.0),
        ] {
            let settings = alone(|phaser| {
                (phaser.stages, phaser.frequency_hz, phaser.depth) = (stages, frequency_hz, depth);
                (phaser.feedback, phaser.mix) = (feedback, 1.0);
            });
            for input in [noise(1, 1.0, samples(1.0)), vec![1.0; samples(2.0)]] {
                assert_tail_holds(&settings, input);
            }
        }
    }
}

#[test]
fn no_automation_pumps_the_feedback_loop() {
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..20 {
        let rate_hz = random.choice([8000.0, 48_000.0, 96_000.0]).unwrap();
        let feedback = random.choice([0.95, -0.95]).unwrap();
        let shape = random.choice(SHAPES).unwrap();
        let mut first = wildest(
            20.0 * 1000f32.powf(random.f32()),
            feedback,
            4.0 * random.f32(),
            shape,
        );
        (first.phaser.stages, first.phaser.depth) = (random.u8(1..=24), random.f32());
        let second = with(first, |settings| {
            settings.phaser.spread_octaves = 4.0 * random.f32();
            settings.phaser.frequency_hz *= 1.0 + random.f32();
        });
        let (length, hold_samples) = (100_000, random.usize(100..2000));
        let changes: Vec<_> = (1..length / hold_samples)
            .map(|change| (change * hold_samples, [first, second][change % 2]))
            .collect();
        let mut engine = engine_at(rate_hz, &first);
        let [output, _] = run_changes(&mut engine, &changes, noise_burst(10_000, length), || 512);
        let (early, late) = (peak(&output[..50_000]), peak(&output[50_000..]));
        assert!(
            early < LOUDEST && late < early / 2.0,
            "{early}, then {late} at {rate_hz} Hz: {:?}",
            first.phaser
        );
    }
}
