//! Keeping bad samples out.

use std::ops::RangeInclusive;

use crate::SimdLevel;
use crate::simd::over_samples;

/// +60 dBFS. Anything louder is a fault upstream, not sound.
const LOUDEST: f32 = 1000.0;
/// -300 dBFS. Anything quieter could turn denormal on its way through.
pub(crate) const QUIETEST: f32 = 1e-15;

/// Replaces with silence what is not finite, too loud, or below `quietest`. Says whether any sound
/// is left.
#[inline(always)]
pub(crate) fn clean(simd: SimdLevel, [left, right]: [&mut [f32]; 2], quietest: f32) -> bool {
    // Magnitudes order as their bits do, with NaN last, and integers have no slow values.
    let (lowest, highest) = over_samples(
        simd,
        left.len(),
        #[inline(always)]
        || {
            let (mut lowest, mut highest) = (u32::MAX, 0);
            for (left, right) in left.iter().zip(&*right) {
                for bits in [left.abs().to_bits(), right.abs().to_bits()] {
                    // Zero wraps to the top, because it is welcome.
                    (lowest, highest) = (lowest.min(bits.wrapping_sub(1)), highest.max(bits));
                }
            }
            (lowest.saturating_add(1), highest)
        },
    );
    let good = quietest.to_bits()..=LOUDEST.to_bits();
    if lowest >= *good.start() && highest <= *good.end() {
        return highest != 0;
    }
    keep_only(good, [left, right])
}

#[inline(never)]
fn keep_only(good: RangeInclusive<u32>, sides: [&mut [f32]; 2]) -> bool {
    let mut any_bits = 0;
    for side in sides {
        for sample in side {
            let is_good = good.contains(&sample.abs().to_bits());
            *sample = if is_good { *sample } else { 0.0 };
            any_bits |= sample.abs().to_bits();
        }
    }
    any_bits != 0
}
