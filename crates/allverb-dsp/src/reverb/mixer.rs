//! Width and Mix.

use std::f32::consts::FRAC_PI_2;

use crate::SimdLevel;
use crate::gain;
use crate::ramp::{RAMP_SECONDS, Ramp};
use crate::settings::ReverbSettings;
use crate::simd::over_samples;

pub struct Mixer {
    /// The gains of the dry signal, of the wet signal's same side, and of its other side.
    gains: [Ramp; 3],
    simd: SimdLevel,
}

/// The gains of the dry and the wet signal: equal power, and exact at both ends.
pub fn mix_gains(mix: f32) -> [f32; 2] {
    [1.0 - mix, mix].map(|share| (share * FRAC_PI_2).sin())
}

impl Mixer {
    pub fn new(sample_rate_hz: f32, simd: SimdLevel) -> Self {
        Self {
            gains: [Ramp::new(RAMP_SECONDS, sample_rate_hz); 3],
            simd,
        }
    }

    pub fn set(&mut self, settings: &ReverbSettings) {
        let [dry, wet] = mix_gains(settings.mix);
        self.gains[0].set(if settings.enabled { dry } else { 1.0 });
        self.gains[1].set(wet * (1.0 + settings.width) / 2.0);
        self.gains[2].set(wet * (1.0 - settings.width) / 2.0);
    }

    pub fn reset(&mut self) {
        self.gains.iter_mut().for_each(Ramp::finish);
    }

    pub fn skip(&mut self, samples: usize) {
        self.gains.iter_mut().for_each(|gain| gain.advance(samples));
    }

    /// Mixes while there is no wet signal.
    pub fn process_dry(&mut self, left: &mut [f32], right: &mut [f32]) {
        gain::apply(&self.gains[0], left);
        gain::apply(&self.gains[0], right);
        self.skip(left.len());
    }

    #[inline(always)]
    pub fn process(&mut self, left: &mut [f32], right: &mut [f32], wet: [&[f32]; 2]) {
        let gains = self.gains;
        let samples = left.len();
        let frames = left.iter_mut().zip(right).zip(wet[0].iter().zip(wet[1]));
        over_samples(
            self.simd,
            samples,
            #[inline(always)]
            || {
                let [dry, same, other] = gains;
                if dry.is_moving() || same.is_moving() || other.is_moving() {
                    for (i, (dry_frame, wet_frame)) in frames.enumerate() {
                        mix(
                            dry_frame,
                            wet_frame,
                            [
                                dry.value_after(i),
                                same.value_after(i),
                                other.value_after(i),
                            ],
                        );
                    }
                } else {
                    for (dry_frame, wet_frame) in frames {
                        mix(
                            dry_frame,
                            wet_frame,
                            [dry.target(), same.target(), other.target()],
                        );
                    }
                }
            },
        );
        self.skip(samples);
    }
}

#[inline(always)]
fn mix(
    (left, right): (&mut f32, &mut f32),
    (wet_left, wet_right): (&f32, &f32),
    [dry, same, other]: [f32; 3],
) {
    *left = *left * dry + (wet_left * same + wet_right * other);
    *right = *right * dry + (wet_right * same + wet_left * other);
}
