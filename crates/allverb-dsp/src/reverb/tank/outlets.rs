//! Attack: taps along the combs, which let the sound out before it has reached their ends.
//!
//! Spread evenly over the way, they give the first trip the power of every later one, so the tail
//! is there at once. As Attack rises they crowd towards the ends, and it swells.

use std::array::from_fn;

use fearless_simd::prelude::*;

use super::controls::Controls;
use super::lengths::Lengths;
use super::lines::Lines;
use super::side::{COMBS, PER_SIDE};
use super::step::{Step, apart};
use super::tap::NEAREST_SAMPLES;
use crate::reverb::mixer::mix_gains;
use crate::reverb::tuning::{self, COMB_SAMPLES, OUTLETS};

pub struct Outlets {
    lengths: Lengths<COMBS>,
    lines: [u8; COMBS],
    signs: [f32; COMBS],
    /// The Delay and the Attack that the lengths were worked out for.
    aimed: [f32; 2],
    ends_gain: Step,
    taps_gain: Step,
}

impl Outlets {
    pub fn new(sample_rate_hz: f32) -> Self {
        Self {
            lengths: Lengths::new(
                tuning::both_sides(&COMB_SAMPLES),
                NEAREST_SAMPLES,
                sample_rate_hz,
            ),
            lines: from_fn(|comb| comb as u8),
            signs: from_fn(|comb| OUTLETS.as_flattened()[comb].signum()),
            aimed: [0.0; 2],
            ends_gain: Step::ONE,
            taps_gain: Step::ZERO,
        }
    }

    pub fn aim(&mut self, controls: &Controls) {
        let was_off = self.taps_gain.rests_at_zero();
        if was_off && controls.outlet_share == 0.0 {
            return;
        }
        let [ends, taps] = mix_gains(controls.outlet_share);
        self.ends_gain.continue_to(ends);
        self.taps_gain.continue_to(taps);
        let aim @ [delay, attack] = [controls.delay, controls.attack];
        if std::mem::replace(&mut self.aimed, aim) != aim {
            self.lengths
                .aim(|comb| delay * OUTLETS.as_flattened()[comb].abs().powf(1.0 - attack));
        }
        if was_off {
            self.lengths.finish();
        }
    }

    pub fn finish_glides(&mut self) {
        self.lengths.finish();
    }

    /// Blends the taps into the sums of each side's ends.
    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, combs: &Lines<COMBS>, sums: &mut [Step; 2]) {
        if !self.taps_gain.rests_at_zero() {
            apart(
                simd,
                #[inline(always)]
                || self.run(simd, combs, sums),
            );
        }
    }

    #[inline(always)]
    fn run<S: Simd>(&mut self, simd: S, combs: &Lines<COMBS>, sums: &mut [Step; 2]) {
        self.lengths.advance();
        let sides = [0..PER_SIDE, PER_SIDE..COMBS];
        let taps = (self.lengths).mix(simd, &combs.past(), (&self.lines, &self.signs), sides);
        for (sum, mut taps) in sums.iter_mut().zip(taps) {
            taps.scale(simd, &self.taps_gain);
            sum.scale(simd, &self.ends_gain);
            sum.add(simd, &taps, 1.0);
        }
    }
}
