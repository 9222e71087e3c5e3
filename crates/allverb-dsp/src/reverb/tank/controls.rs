//! The tank's controls, smoothed.

use std::mem::offset_of;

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

        /// Which controls differ from a step ago, or did so then and have lines still to be levelled.
        #[allow(dead_code, reason = "some parts are too cheap to ask")]
        pub struct Moving {
            $(pub $name: bool,)*
        }

        impl Moving {
            #[inline(always)]
            pub fn from_bits(bits: u32) -> Self {
                Self { $($name: bits & 1 << (offset_of!(Controls, $name) / size_of::<f32>()) != 0,)* }
            }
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
    /// At the end of the present step.
    values: [f32; COUNT],
    /// A bit for each control that needs looking at, and for each that changes in the present step.
    active: u32,
    changed: u32,
    sample_rate_hz: f32,
}

impl ControlRamps {
    pub fn new(sample_rate_hz: f32) -> Self {
        Self {
            ramps: [Ramp::new(RAMP_SECONDS, sample_rate_hz); COUNT],
            advanced_samples: 0,
            values: [0.0; COUNT],
            active: 0,
            changed: 0,
            sample_rate_hz,
        }
    }

    pub fn set(&mut self, settings: &ReverbSettings, samples_into_step: usize) {
        let targets: [f32; COUNT] = bytemuck::cast(Controls::of(settings, self.sample_rate_hz));
        for (index, (ramp, target)) in self.ramps.iter_mut().zip(targets).enumerate() {
            ramp.advance(samples_into_step - self.advanced_samples);
            if target != ramp.target() {
                ramp.set(target);
                self.active |= 1 << index;
            }
        }
        self.advanced_samples = samples_into_step;
    }

    /// Jumps to the targets, at the start of a step.
    pub fn finish(&mut self) {
        self.ramps.iter_mut().for_each(Ramp::finish);
        self.values = self.ramps.map(|ramp| ramp.target());
        (self.advanced_samples, self.active, self.changed) = (0, 0, 0);
    }

    pub fn is_still(&self) -> bool {
        self.active == 0
    }

    /// The values at the end of the present step.
    #[inline(always)]
    pub fn controls(&self) -> Controls {
        bytemuck::cast(self.values)
    }

    /// Ends a step, and gives the bits of what is [`Moving`] in the next.
    #[inline(always)]
    pub fn end_step(&mut self) -> u32 {
        let remaining_samples = STEP - std::mem::take(&mut self.advanced_samples);
        let changed_before = std::mem::take(&mut self.changed);
        let mut unseen = std::mem::take(&mut self.active);
        while unseen != 0 {
            let index = unseen.trailing_zeros() as usize;
            unseen &= unseen - 1;
            let ramp = &mut self.ramps[index];
            ramp.advance(remaining_samples);
            let value = ramp.value_after(STEP);
            let changes = std::mem::replace(&mut self.values[index], value) != value;
            self.changed |= u32::from(changes) << index;
            self.active |= u32::from(changes || ramp.is_moving()) << index;
        }
        self.changed | changed_before
    }
}
