//! Letting a host stop calling the engine, and making up for the time.

use super::Engine;

/// Twelve hours at 48 kHz. The parts count a skip in 32 bits.
const LONGEST_SLEEP_SAMPLES: u64 = i32::MAX as u64;

impl Engine {
    /// Whether silence in gives silence out from now on. It is never so while Freeze is on.
    pub fn may_sleep(&self) -> bool {
        !self.settings.reverb.is_frozen() && self.is_silent()
    }

    /// Does at once what processing this many zeros would, if the engine [may](Self::may_sleep).
    pub fn sleep(&mut self, samples: u64) {
        if !self.may_sleep() {
            return;
        }
        let mut samples = samples.min(LONGEST_SLEEP_SAMPLES) as usize;
        // Something happens at the start, and where these fades end.
        while samples > 0
            && (!self.running
                || self.bypass.fade_samples().is_some()
                || self.reverb.samples_until_clear().is_some())
        {
            let zeros = &mut [0.0; 64][..samples.min(64)];
            self.process_mono(zeros);
            samples -= zeros.len();
        }
        self.skip(samples);
    }
}
