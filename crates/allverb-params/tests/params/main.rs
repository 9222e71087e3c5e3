//! Tests of the parameter table through its public interface.

mod positions;
mod table;
mod typed;

use allverb_params::Param;

/// Every parameter at 2001 positions, both ends included.
fn every_position() -> impl Iterator<Item = (Param, f32)> {
    let positions = |param| (0..=2000).map(move |step| (param, step as f32 / 2000.0));
    Param::ALL.into_iter().flat_map(positions)
}
