//! The bands at the ends of their ranges.

use allverb_dsp::Settings;
use allverb_dsp::phase_eq::Response;
use allverb_dsp::settings::BandType;

use super::{TYPES, stack};
use crate::support::*;

fn sharpest(kind: BandType, stages: u8, frequency_hz: f32) -> Settings {
    with(stack(stages, frequency_hz, 30.0), |settings| {
        (settings.bands[0].kind, settings.bands[0].gain_db) = (kind, 18.0);
    })
}

#[test]
fn a_frequency_beyond_nyquist_is_held_below_it() {
    for rate_hz in [8000.0, 22_050.0, 44_100.0] {
        for kind in TYPES {
            let settings = sharpest(kind, 64, 20_000.0);
            let response = Response::of_band(&settings.bands[0], rate_hz);
            assert!(response.poles().all(|pole| pole.norm() < 1.0));
            let [output, _] = run(
                &mut engine_at(rate_hz, &settings),
                noise_burst(5000, 60_000),
            );
            assert!(db(peak(&output) / 0.25) < 24.0, "{kind:?} at {rate_hz} Hz");
            assert!(
                db(peak(&output[59_000..])) < -120.0,
                "{kind:?} at {rate_hz} Hz"
            );
        }
    }
}

#[test]
fn dragging_a_stack_gives_no_bursts() {
    let at = |frequency_hz| stack(64, frequency_hz, 30.0);
    let jumps = (1..60).map(|jump| (jump * samples(0.05), at([20.0, 20_000.0][jump % 2])));
    // Up and down the whole range, in steps that are small enough to glide.
    let drag = |steps: usize| {
        (1..750).map(move |step| {
            let share = (step % (2 * steps)).abs_diff(steps) as f32 / steps as f32;
            (step * samples(0.004), at(20.0 * 1000f32.powf(share)))
        })
    };
    let length = samples(3.0);
    for input in [noise_burst(length, length), click_tone(3.0)] {
        let loudest_fixed = [20.0, 220.0, 2000.0, 20_000.0]
            .map(|frequency_hz| peak(&render(&at(frequency_hz), input.clone())[0]));
        // A glide keeps the sound in the stack, and lets it out on top of the input.
        for (changes, limit_db) in [
            (jumps.clone().collect::<Vec<_>>(), 6.0),
            (drag(50).collect(), 8.0),
            (drag(350).collect(), 8.0),
        ] {
            let [output, _] = render_changes(&at(20_000.0), &changes, input.clone());
            let excess_db = db(peak(&output) / peak(&loudest_fixed));

            assert!(
                excess_db < limit_db,
                "{excess_db} dB with {} changes",
                changes.len()
            );
        }
    }
}

#[test]
fn the_reported_tail_holds_at_20_hz_and_top_q() {
    for kind in TYPES {
        assert_tail_holds(&sharpest(kind, 1, 20.0), sine(20.0, 1.0, samples(5.0)));
    }
    assert_tail_holds(
        &sharpest(BandType::Allpass1, 64, 20.0),
        vec![1.0; samples(2.0)],
    );
    assert_tail_holds(&stack(64, 20.0, 30.0), sine(20.0, 1.0, samples(5.0)));
    assert_tail_holds(&stack(64, 20.0, 0.1), vec![1.0; samples(5.0)]);
}
