//! The tank's controls, smoothed.

use super::step::STEP;
use crate::ramp::Ramp;
use crate::settings::{AllpassMode, ReverbSettings};

/// Longer than other ramps, because the loops pile up whatever a change adds to the sound.
const RAMP_SECONDS: f32 = 0.06;
const COUNT: usize = 10;

/// What the tank's parts need to know at one moment, with Freeze worked in.
pub struct Controls {
    pub feedback: f32,
    pub delay: f32,
    pub diffusion: f32,
    /// 0 for the original allpass, 1 for the true one.
    pub trueness: f32,
    pub damping: f32,
    pub density: f32,
    pub modulation: f32,
    pub separation: f32,
    pub ducking: f32,
    /// The gain into the combs.
    pub intake: f32,
}

/// Ramps start at the very sample of a change; the tank joins their values at its steps.
pub struct ControlRamps {
    ramps: [Ramp; COUNT],
    /// How far into the present step the ramps have been advanced.
    advanced_samples: usize,
    /// After a ramp ends, one more step levels the lines that joined its values.
    steps_until_still: u8,
}

impl ControlRamps {
    pub fn new(sample_rate_hz: f32) -> Self {
        Self {
            ramps: [Ramp::new(RAMP_SECONDS, sample_rate_hz); COUNT],
            advanced_samples: 0,
            steps_until_still: 0,
        }
    }

    pub fn set(&mut self, settings: &ReverbSettings, samples_into_step: usize) {
        let frozen = settings.is_frozen();
        let unless_frozen = |value, held| if frozen { held } else { value };
        let targets: [f32; COUNT] = [
            unless_frozen(settings.feedback, 1.0),
            settings.delay,
            settings.diffusion,
            f32::from(settings.allpass == AllpassMode::True),
            unless_frozen(settings.damping, 0.0),
            settings.density,
            // Interpolation would wear a frozen tail down.
            unless_frozen(settings.swing(), 0.0),
            settings.separation,
            settings.ducking,
            unless_frozen(1.0, 0.0),
        ];
        for (ramp, target) in self.ramps.iter_mut().zip(targets) {
            ramp.advance(samples_into_step - self.advanced_samples);
            ramp.set(target);
            if ramp.is_moving() {
                self.steps_until_still = 2;
            }
        }
        self.advanced_samples = samples_into_step;
    }

    /// Jumps to the targets, at the start of a step.
    pub fn finish(&mut self) -> Controls {
        self.ramps.iter_mut().for_each(Ramp::finish);
        self.advanced_samples = 0;
        self.steps_until_still = 0;
        self.after_a_step()
    }

    pub fn is_still(&self) -> bool {
        self.steps_until_still == 0
    }

    /// Ends a step. Gives the values at the end of the next one, unless nothing moves.
    #[inline(always)]
    pub fn end_step(&mut self) -> Option<Controls> {
        let remaining_samples = STEP - std::mem::take(&mut self.advanced_samples);
        if self.is_still() {
            return None;
        }
        self.ramps
            .iter_mut()
            .for_each(|ramp| ramp.advance(remaining_samples));
        if !self.ramps.iter().any(Ramp::is_moving) {
            self.steps_until_still -= 1;
        }
        Some(self.after_a_step())
    }

    fn after_a_step(&self) -> Controls {
        let [
            feedback,
            delay,
            diffusion,
            trueness,
            damping,
            density,
            modulation,
            separation,
            ducking,
            intake,
        ] = self.ramps.map(|ramp| ramp.value_after(STEP));
        Controls {
            feedback,
            delay,
            diffusion,
            trueness,
            damping,
            density,
            modulation,
            separation,
            ducking,
            intake,
        }
    }
}
