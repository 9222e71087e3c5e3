use allverb_params::{Kind, Param};

use crate::every_position;

fn through_position(param: Param, value: f32) -> f32 {
    param.from_position(param.to_position(value))
}

#[test]
fn a_value_comes_back_from_its_position_bit_for_bit() {
    for (param, position) in every_position() {
        let value = param.from_position(position);
        let back = through_position(param, value);
        assert_eq!(back.to_bits(), value.to_bits(), "{param} at {position}");
    }
}

#[test]
fn defaults_ends_and_round_values_are_exact() {
    for param in Param::ALL {
        let (min, max) = param.range().into_inner();
        let round = [0.0, 0.25, 0.5, 0.618, 1.0, 6.0, 25.0, 440.0, 1000.0, -3.0];
        let round = round
            .into_iter()
            .filter(|value| param.kind() == Kind::Number && param.range().contains(value));
        for value in round.chain([param.default(), min, max]) {
            let back = through_position(param, value);
            assert_eq!(back.to_bits(), value.to_bits(), "{param} at {value}");
        }
    }
}

#[test]
fn numbers_rise_with_no_coarse_step() {
    for (param, position) in every_position().filter(|(param, _)| param.kind() == Kind::Number) {
        let value = param.from_position(position);
        assert!(param.from_position(position + 0.0005) >= value);
        // Below this Feedback is under 0.5 %, and the cuts are near their Off.
        if (0.04..0.96).contains(&position) {
            let error = (param.to_position(value) - position).abs();
            assert!(error < 3e-4, "{param} at {position} is off by {error}");
        }
    }
}

#[test]
fn the_cuts_are_off_at_their_open_ends() {
    assert_eq!(Param::LOW_CUT.to_position(Param::LOW_CUT.default()), 0.0);
    assert_eq!(Param::HIGH_CUT.to_position(Param::HIGH_CUT.default()), 1.0);
    assert_eq!(Param::LOW_CUT.from_position(0.015), 20.0);
    assert_eq!(Param::HIGH_CUT.from_position(0.985), 20_000.0);
}

#[test]
fn equal_travel_of_feedback_multiplies_the_decay_time_equally() {
    let trips = |position: f32| -1.0 / Param::FEEDBACK.from_position(position).ln();
    let ratios = [0.4, 0.5, 0.6, 0.7, 0.8, 0.9].map(|at| trips(at + 0.1) / trips(at));
    assert!(
        ratios.iter().all(|ratio| (1.7..1.85).contains(ratio)),
        "{ratios:?}"
    );
}

#[test]
fn wild_numbers_give_legal_values() {
    for param in Param::ALL {
        assert_eq!(param.from_position(f32::NAN), param.default());
        assert_eq!(param.confine(f32::NAN), param.default());
        for wild in [f32::INFINITY, f32::NEG_INFINITY, 1e38, -1e38, 1e-40, -0.0] {
            assert!((0.0..=1.0).contains(&param.to_position(wild)));
            let nearer_end = wild.clamp(0.0, 1.0).round().abs();
            assert_eq!(param.from_position(wild), param.from_position(nearer_end));
        }
    }
}
