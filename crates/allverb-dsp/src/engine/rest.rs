//! The engine while there is no sound in it.

use super::Engine;

impl Engine {
    pub(super) fn is_silent(&self) -> bool {
        self.reverb.is_silent()
            && self.phaser.is_silent()
            && self.input_eq.is_silent()
            && self.tail_eq.is_silent()
            && self.time_shift.is_silent()
    }

    /// Lets time pass while there is no sound anywhere.
    pub(super) fn skip(&mut self, samples: usize) {
        self.time_shift.skip(samples);
        self.input_eq.skip(samples);
        self.tail_eq.skip(samples);
        self.phaser.skip(samples);
        self.reverb.skip(samples);
        self.advance_gains(samples);
    }
}
