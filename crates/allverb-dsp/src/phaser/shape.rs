//! The periodic shapes of the sweep.

use std::f32::consts::TAU;

use crate::settings::PhaserShape;

/// The position, from -1 to 1, after `cycles`; `None` for the shape that follows the sound.
///
/// Where a shape would jump, it takes the last `edge` of a cycle to get there, and so arrives on
/// the beat.
#[inline]
pub(super) fn position(shape: PhaserShape, cycles: f64, edge: f32) -> Option<f32> {
    let cycle = cycles.floor();
    let phase = (cycles - cycle) as f32;
    let edge_before = |arrival: f32| {
        let share = ((phase - arrival) / edge + 1.0).clamp(0.0, 1.0);
        share * share * (3.0 - 2.0 * share)
    };
    let ramp_up = || {
        let rising = (phase / (1.0 - edge)).min(1.0);
        2.0 * (rising - edge_before(1.0)) - 1.0
    };
    Some(match shape {
        PhaserShape::Sine => (TAU * phase).sin(),
        PhaserShape::Triangle => 1.0 - 4.0 * ((phase + 0.25).fract() - 0.5).abs(),
        PhaserShape::RampUp => ramp_up(),
        PhaserShape::RampDown => -ramp_up(),
        PhaserShape::Square => 1.0 - 2.0 * (edge_before(0.5) - edge_before(1.0)),
        PhaserShape::Random => {
            let (this, next) = (random(cycle), random(cycle + 1.0));
            this + (next - this) * edge_before(1.0)
        }
        PhaserShape::Envelope => return None,
    })
}

/// A position that depends on the cycle's number alone, scrambled as in SplitMix64.
fn random(cycle: f64) -> f32 {
    let mut bits = (cycle as i64 as u64).wrapping_add(1);
    bits = bits.wrapping_mul(0x9e37_79b9_7f4a_7c15);
    bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
    (bits >> 40) as f32 / (1 << 23) as f32 - 1.0
}
