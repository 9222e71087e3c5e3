//! The tank's controls, smoothed.

use bytemuck::{Pod, Zeroable};

use super::step::STEP;
use crate::ramp::Ramp;
use crate::reverb::level::tail_gain;
use crate::reverb::mixer::mix_gains;
use crate::settings::{AllpassMode, ReverbSettings};

/// Longer than other ramps, because the loops pile up whatever a change adds to the sound.
const RAMP_SECONDS: f32 = 0.06;
const COUNT: usize = size_of::<Controls>() / size_of::<f32>();

/// Makes [`Controls`] out of one list of names, each with the value that it heads for.
macro_rules! controls {
    (|$settings:ident, $sample_rate_hz:ident| $($(#[$doc:meta])* $name:ident: $target:expr,)*) => {
        /// What the tank's parts need to know at one moment, with Freeze worked in.
        #[derive(Clone, Copy, Pod, Zeroable)]
        #[repr(C)]
        pub struct Controls {
            $($(#[$doc])* pub $name: f32,)*
        }

        impl Controls {
            fn of($settings: &ReverbSettings, $sample_rate_hz: f32) -> Self {
                Self { $($name: $target,)* }
            }
        }
    };
}

controls! { |settings, sample_rate_hz|
    feedback: unless_frozen(settings, settings.feedback, 1.0),
    delay: settings.delay,
    diffusion: settings.diffusion,
    /// 0 for the original allpass, 1 for the true one.
    trueness: f32::from(settings.allpass == AllpassMode::True),
    damping: unless_frozen(settings, settings.damping, 0.0),
    density: settings.density,
    /// Interpolation would wear a frozen tail down.
    modulation: unless_frozen(settings, settings.swing(), 0.0),
    separation: settings.separation,
    ducking: settings.ducking,
    attack: settings.attack,
    outlet_share: settings.outlet_share(),
    allpass_scale: settings.allpass_scale(),
    low_decay: unless_frozen(settings, settings.low_decay, 1.0),
    high_decay: unless_frozen(settings, settings.high_decay, 1.0),
    low_crossover_hz: settings.low_crossover_hz,
    high_crossover_hz: settings.high_crossover_hz,
    /// The gain into the combs. Auto Level acts here, so that it never lifts a tail that is sounding.
    intake: unless_frozen(settings, tail_gain(settings, sample_rate_hz), 0.0),
    /// The gain out of the combs.
    tail_gain: mix_gains(settings.early)[0],
    /// The gain into the reflections.
    early_gain: unless_frozen(settings, mix_gains(settings.early)[1], 0.0),
}

fn unless_frozen(settings: &ReverbSettings, value: f32, held: f32) -> f32 {
    if settings.is_frozen() { held } else { value }
}

/// Ramps start at the very sample of a change; the tank joins their values at its steps.
pub struct ControlRamps {
    ramps: [Ramp; COUNT],
    /// How far into the present step the ramps have been advanced.
    advanced_samples: usize,
    /// After a ramp ends, one more step levels the lines that joined its values.
    steps_until_still: u8,
    sample_rate_hz: f32,
}

impl ControlRamps {
    pub fn new(sample_rate_hz: f32) -> Self {
        Self {
            ramps: [Ramp::new(RAMP_SECONDS, sample_rate_hz); COUNT],
            advanced_samples: 0,
            steps_until_still: 0,
            sample_rate_hz,
        }
    }

    pub fn set(&mut self, settings: &ReverbSettings, samples_into_step: usize) {
        let targets: [f32; COUNT] = bytemuck::cast(Controls::of(settings, self.sample_rate_hz));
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
        bytemuck::cast(self.ramps.map(|ramp| ramp.value_after(STEP)))
    }
}
