//! The ballistics of a peak meter.

use crate::feed::METER_FLOOR_DB as FLOOR_DB;

const FALL_DB_PER_SECOND: f32 = 36.0;

/// A stereo peak meter: it rises at once and falls steadily.
#[derive(Default)]
pub struct Meter {
    /// Each side's bar, from 0 at the floor to 1 at full scale.
    pub bars: [f32; 2],
    /// Set by a sample beyond full scale, until it is cleared.
    pub clipped: bool,
}

impl Meter {
    /// Takes the peaks of the last `seconds`.
    pub fn advance(&mut self, peaks: [f32; 2], seconds: f32) {
        for (bar, peak) in self.bars.iter_mut().zip(peaks) {
            let fallen = *bar - seconds * FALL_DB_PER_SECOND / -FLOOR_DB;
            let reached = 1.0 - 20.0 * peak.log10() / FLOOR_DB;
            *bar = fallen.max(reached).clamp(0.0, 1.0);
            self.clipped |= peak > 1.0;
        }
    }

    /// Whether a bar has further to fall.
    pub fn is_moving(&self) -> bool {
        self.bars != [0.0; 2]
    }
}
