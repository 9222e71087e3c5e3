//! The delay network: pre-delay, reflections, input diffusers, combs and allpasses.
//!
//! Nothing leaves the tank sooner than a step after it went in, so its next few output samples
//! are already decided. It therefore works in fixed steps, taking in the step that has just ended
//! and working out the one to come. That adds no latency, every vector is full, and the way in
//! which the host cuts its blocks cannot change the sound.

mod allpass;
mod chain;
mod combs;
mod controls;
mod damping;
mod diffusers;
mod ducker;
mod exchange;
mod intake;
mod interpolation;
mod lengths;
mod lines;
mod modulation;
mod outlets;
mod past;
mod pre_delay;
mod reflections;
mod shelves;
mod side;
mod step;
mod tap;

use fearless_simd::{dispatch, prelude::*};

use super::tuning;
use crate::SimdLevel;
use crate::settings::ReverbSettings;
use chain::Chain;
use combs::Combs;
use controls::{ControlRamps, Moving};
use diffusers::Diffusers;
use ducker::Ducker;
use intake::Intake;
use pre_delay::PreDelay;
use reflections::Reflections;
use step::{SILENCE, STEP, Step, peak};

/// Longer than any path from the input to the output, in samples at the tuning rate.
const LONGEST_PATH_SAMPLES: f32 = 8192.0;

pub struct Tank {
    input: [Step; 2],
    output: [Step; 2],
    samples_into_step: usize,
    step_count: u32,
    /// While it is, the input stays empty and need not be looked at.
    is_skipping: bool,
    /// For how long input and output have been silent; `None` while the tank is empty.
    quiet_samples: Option<i32>,
    longest_path_samples: i32,
    ramps: ControlRamps,
    intake: Intake,
    tail_gain: Step,
    pre_delay: PreDelay,
    reflections: Reflections,
    diffusers: Diffusers,
    combs: Combs,
    chain: Chain,
    ducker: Ducker,
    simd: SimdLevel,
}

impl Tank {
    pub fn new(sample_rate_hz: f32, simd: SimdLevel) -> Self {
        Self {
            input: [Step::ZERO; 2],
            output: [Step::ZERO; 2],
            samples_into_step: 0,
            step_count: 0,
            is_skipping: false,
            quiet_samples: None,
            longest_path_samples: (LONGEST_PATH_SAMPLES * tuning::rate_scale(sample_rate_hz))
                as i32,
            ramps: ControlRamps::new(sample_rate_hz),
            intake: Intake::CLOSED,
            tail_gain: Step::ONE,
            pre_delay: PreDelay::new(sample_rate_hz),
            reflections: Reflections::new(sample_rate_hz),
            diffusers: Diffusers::new(sample_rate_hz),
            combs: Combs::new(sample_rate_hz),
            chain: Chain::new(sample_rate_hz),
            ducker: Ducker::new(sample_rate_hz),
            simd,
        }
    }

    pub fn set(&mut self, settings: &ReverbSettings) {
        self.ramps.set(settings, self.samples_into_step);
    }

    pub fn set_pre_delay(&mut self, seconds: f32, beats: Option<f64>) {
        self.pre_delay.set(seconds, beats);
    }

    /// Forgets all sound and jumps to the settings.
    pub fn reset(&mut self) {
        self.clear();
        self.samples_into_step = 0;
        self.step_count = 0;
        // Once to get there, and once to level the lines that lead there.
        self.ramps.finish();
        self.aim(u32::MAX);
        self.aim(u32::MAX);
    }

    /// Forgets all sound.
    pub fn clear(&mut self) {
        self.input = [Step::ZERO; 2];
        self.output = [Step::ZERO; 2];
        if self.quiet_samples.take().is_some() {
            self.pre_delay.clear();
            self.reflections.clear();
            self.diffusers.clear();
            self.combs.clear();
            self.chain.clear();
            self.ducker.clear();
        }
    }

    #[inline]
    pub fn is_silent(&self) -> bool {
        let is_zero = |side: &Step| side.0 == Step::ZERO.0;
        self.quiet_samples.is_none() && (self.is_skipping || self.input.iter().all(is_zero))
    }

    /// Lets time pass, as processing silence would while [`Tank::is_silent`].
    pub fn skip(&mut self, samples: usize) {
        self.is_skipping = true;
        let total_samples = self.samples_into_step + samples;
        let mut steps = total_samples / STEP;
        while steps > 0 {
            self.follow_controls();
            steps -= 1;
            if self.ramps.is_still() {
                break;
            }
        }
        self.step_count = self.step_count.wrapping_add(steps as u32);
        self.samples_into_step = total_samples % STEP;
    }

    /// Turns the two sides of the input into the two sides of the tail.
    #[inline(always)]
    pub fn process(&mut self, dry: [&[f32]; 2], wet: [&mut [f32]; 2]) {
        self.is_skipping = false;
        match dry[0].len() {
            length if self.samples_into_step + length >= STEP => self.process_across(dry, wet),
            // Spelt out so that the copies are no calls.
            1 => self.swap(dry, wet, 0, 1),
            length => self.swap(dry, wet, 0, length),
        }
    }

    /// The same, where a step ends.
    fn process_across(&mut self, dry: [&[f32]; 2], wet: [&mut [f32]; 2]) {
        dispatch!(self.simd.0, simd => self.process_steps(simd, dry, wet));
    }

    #[inline(always)]
    fn process_steps<S: Simd>(
        &mut self,
        simd: S,
        dry: [&[f32]; 2],
        [left, right]: [&mut [f32]; 2],
    ) {
        let mut done = 0;
        while done < dry[0].len() {
            let length = (STEP - self.samples_into_step).min(dry[0].len() - done);
            if length == STEP {
                // Spelt out so that the copies have a constant length.
                self.swap(dry, [left, right], done, STEP);
            } else {
                self.swap(dry, [left, right], done, length);
            }
            done += length;
            if self.samples_into_step == STEP {
                self.samples_into_step = 0;
                self.follow_controls();
                self.step(simd);
            }
        }
    }

    /// Trades input for output within the present step.
    #[inline(always)]
    fn swap(&mut self, dry: [&[f32]; 2], wet: [&mut [f32]; 2], start: usize, length: usize) {
        for (side, wet) in wet.into_iter().enumerate() {
            self.input[side].0[self.samples_into_step..][..length]
                .copy_from_slice(&dry[side][start..][..length]);
            wet[start..][..length]
                .copy_from_slice(&self.output[side].0[self.samples_into_step..][..length]);
        }
        self.samples_into_step += length;
    }

    #[inline(always)]
    fn follow_controls(&mut self) {
        self.step_count = self.step_count.wrapping_add(1);
        let moving_bits = self.ramps.end_step();
        if moving_bits != 0 {
            self.aim(moving_bits);
        }
    }

    fn aim(&mut self, moving_bits: u32) {
        let (controls, moving) = (&self.ramps.controls(), &Moving::from_bits(moving_bits));
        if moving.intake || moving.separation {
            self.intake.aim(controls);
        }
        if moving.tail_gain {
            self.tail_gain.continue_to(controls.tail_gain);
        }
        if moving.early_gain || moving.damping || moving.delay {
            self.reflections.aim(controls);
        }
        if moving.density {
            self.diffusers.aim(controls);
        }
        self.combs.aim(controls, moving);
        self.chain.aim(controls, moving);
        self.ducker.aim(controls);
    }

    #[inline(always)]
    fn step<S: Simd>(&mut self, simd: S) {
        let input_peak = peak(simd, &self.input);
        if self.quiet_samples.is_none() {
            if input_peak <= SILENCE {
                self.input = [Step::ZERO; 2];
                return;
            }
            self.wake();
        }

        self.combs.prefetch();
        let mut delayed = self.input;
        self.pre_delay.process(simd, &mut delayed);
        let mut feed = delayed;
        self.intake.process(simd, &mut feed);
        self.diffusers.process(simd, &mut feed);
        self.combs.feed(simd, &feed);

        let mut wet = self.combs.read(simd, self.step_count);
        self.chain.process(simd, &mut wet);
        let audible = input_peak > SILENCE || peak(simd, &wet) > SILENCE;
        if !self.tail_gain.rests_at_one() {
            for side in &mut wet {
                side.scale(simd, &self.tail_gain);
            }
        }
        self.reflections.process(simd, &delayed, &mut wet);
        self.ducker.process(simd, input_peak, &mut wet);
        for (output, wet) in self.output.iter_mut().zip(wet) {
            // This rounds away what the loops' floors have left.
            *output = wet.lifted(simd, SILENCE).lifted(simd, -SILENCE);
        }

        let quiet_samples = self
            .quiet_samples
            .filter(|_| !audible)
            .map_or(0, |samples| samples + STEP as i32);
        self.quiet_samples = Some(quiet_samples);
        if quiet_samples > self.pre_delay.longest_wait_samples() + self.longest_path_samples {
            self.clear();
        }
    }

    /// An empty tank has no sound to protect, so its lengths need not glide.
    fn wake(&mut self) {
        self.pre_delay.finish_fade();
        self.reflections.finish_glides();
        self.combs.finish_glides();
        self.chain.finish_glides();
    }
}
