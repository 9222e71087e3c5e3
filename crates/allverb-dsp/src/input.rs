//! Keeping bad samples out.

use fearless_simd::dispatch;

use crate::SimdLevel;

/// +60 dBFS. Anything louder is a fault upstream, not sound.
const LOUDEST: f32 = 1000.0;
/// -300 dBFS. Anything quieter could turn denormal on its way through.
pub(crate) const QUIETEST: f32 = 1e-15;

/// Replaces with silence what is not finite, too loud, or below `quietest`. Says whether any sound
/// is left.
#[inline]
pub(crate) fn clean(simd: SimdLevel, sides: [&mut [f32]; 2], quietest: f32) -> bool {
    dispatch!(simd.0, _ => {
        // Magnitudes order as their bits do, with NaN last, and integers have no slow values.
        let (lowest, span) = (quietest.to_bits(), LOUDEST.to_bits() - quietest.to_bits());
        let mut any_bits = 0;
        let [left, right] = sides;
        for (left, right) in left.iter_mut().zip(right) {
            for sample in [left, right] {
                let good = sample.abs().to_bits().wrapping_sub(lowest) <= span;
                *sample = if good { *sample } else { 0.0 };
                any_bits |= sample.to_bits();
            }
        }
        any_bits != 0
    })
}
