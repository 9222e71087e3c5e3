//! Time Shift: a delay of the whole input, by fractions of a sample too.
//!
//! A new delay is a crossfade, which bends no pitch.

mod kernel;

use fearless_simd::{dispatch, prelude::*};

pub use kernel::time_shift_response;

use crate::chunk::CHUNK_SAMPLES;
use crate::ramp::{RAMP_SECONDS, Ramp};
use crate::settings::limits::TIME_SHIFT_MS;
use crate::simd::SimdLevel;
use kernel::{Kernel, TAPS};

/// The samples that are filtered at once: enough vectors to hide the wait for each sum.
const RUN: usize = 32;

pub(crate) struct TimeShift {
    wanted_ms: f32,
    present_ms: f32,
    /// The present kernel, and the one that is fading out.
    kernels: [Kernel; 2],
    /// The old kernel's share.
    fade: Ramp,
    /// Each holds its ring twice over, so that no read has to wrap.
    lines: [Box<[f32]>; 2],
    ring_samples: usize,
    head: usize,
    /// Nothing is recorded while the delay is 0, so the first fade waits this long for the lines.
    unrecorded_samples: usize,
    /// Until the lines hold nothing but zeros.
    sounding_samples: usize,
    sample_rate_hz: f32,
    simd: SimdLevel,
}

impl TimeShift {
    pub fn new(sample_rate_hz: f32, simd: SimdLevel) -> Self {
        let longest = Kernel::new(*TIME_SHIFT_MS.end(), sample_rate_hz);
        let ring_samples = longest.whole_samples + TAPS + CHUNK_SAMPLES;
        let mut time_shift = Self {
            wanted_ms: 0.0,
            present_ms: 0.0,
            kernels: [Kernel::new(0.0, sample_rate_hz); 2],
            fade: Ramp::new(RAMP_SECONDS, sample_rate_hz),
            lines: [(); 2].map(|()| vec![0.0; 2 * ring_samples + RUN].into()),
            ring_samples,
            head: 0,
            unrecorded_samples: 0,
            sounding_samples: ring_samples,
            sample_rate_hz,
            simd,
        };
        // Touching every page now saves the audio thread the page faults.
        std::hint::black_box(&mut time_shift).clear();
        time_shift
    }

    pub fn set(&mut self, time_shift_ms: f32) {
        if self.is_off() && time_shift_ms > 0.0 {
            self.unrecorded_samples = self.ring_samples;
        }
        self.wanted_ms = time_shift_ms;
        self.steer();
    }

    /// Forgets all sound and jumps to the setting.
    pub fn reset(&mut self) {
        self.clear();
        self.unrecorded_samples = 0;
        self.fade.finish();
        self.steer();
        self.fade.finish();
    }

    /// Forgets all sound.
    pub fn clear(&mut self) {
        if std::mem::take(&mut self.sounding_samples) > 0 {
            self.lines.iter_mut().for_each(|line| line.fill(0.0));
        }
    }

    #[inline]
    fn is_off(&self) -> bool {
        self.wanted_ms == 0.0 && self.present_ms == 0.0 && !self.fade.is_moving()
    }

    #[inline]
    pub fn is_silent(&self) -> bool {
        self.sounding_samples == 0 || self.is_off()
    }

    /// Lets time pass, as processing zeros would while it [is silent](Self::is_silent).
    #[inline]
    pub fn skip(&mut self, mut samples: usize) {
        while let Some(piece) = self.samples_before_change().filter(|_| samples > 0) {
            self.advance(piece.min(samples));
            samples = samples.saturating_sub(piece);
        }
    }

    /// Processes up to [`CHUNK_SAMPLES`] in place.
    #[inline]
    pub fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        let mut done = 0;
        while done < left.len() && !self.is_off() {
            let samples = (left.len() - done)
                .min(self.ring_samples - self.head)
                .min(self.samples_before_change().unwrap_or(CHUNK_SAMPLES));
            self.process_piece([&mut left[done..][..samples], &mut right[done..][..samples]]);
            self.head = (self.head + samples) % self.ring_samples;
            self.advance(samples);
            done += samples;
        }
    }

    fn process_piece(&mut self, sides: [&mut [f32]; 2]) {
        self.sounding_samples = self.sounding_samples.saturating_sub(sides[0].len());
        dispatch!(self.simd.0, simd => {
            for (line, side) in self.lines.iter_mut().zip(sides) {
                let now = self.head + self.ring_samples;
                line[self.head..][..side.len()].copy_from_slice(side);
                line[now..][..side.len()].copy_from_slice(side);
                if side.iter().any(|&sample| sample != 0.0) {
                    self.sounding_samples = self.ring_samples;
                }
                for (start, run) in (0..).step_by(RUN).zip(side.chunks_mut(RUN)) {
                    let recorded = &line[..now + start + RUN];
                    let mut output = filter(simd, &self.kernels[0], recorded);
                    if self.fade.is_moving() {
                        let old = filter(simd, &self.kernels[1], recorded);
                        for (i, (new, old)) in output.iter_mut().zip(old).enumerate() {
                            *new += (old - *new) * self.fade.value_after(start + i);
                        }
                    }
                    run.copy_from_slice(&output[..run.len()]);
                }
            }
        });
    }

    fn samples_before_change(&self) -> Option<usize> {
        let waiting = (self.unrecorded_samples > 0).then_some(self.unrecorded_samples);
        waiting.or(self.fade.samples_to_go())
    }

    fn advance(&mut self, samples: usize) {
        self.unrecorded_samples = self.unrecorded_samples.saturating_sub(samples);
        self.fade.advance(samples);
        self.steer();
    }

    fn steer(&mut self) {
        if self.wanted_ms != self.present_ms && self.samples_before_change().is_none() {
            self.present_ms = self.wanted_ms;
            self.kernels = [
                Kernel::new(self.present_ms, self.sample_rate_hz),
                self.kernels[0],
            ];
            self.fade.restart(1.0, 0.0);
        }
    }
}

/// How long the output outlasts the input.
pub(crate) fn tail_seconds(time_shift_ms: f32, sample_rate_hz: f32) -> f32 {
    if time_shift_ms > 0.0 {
        time_shift_ms / 1000.0 + TAPS as f32 / sample_rate_hz
    } else {
        0.0
    }
}

/// The output for the last [`RUN`] samples of `recorded`.
#[inline(always)]
fn filter<S: Simd>(simd: S, kernel: &Kernel, recorded: &[f32]) -> [f32; RUN] {
    let end = recorded.len() - kernel.whole_samples;
    let window = &recorded[end - (RUN + TAPS - 1)..end];
    let mut output = [0.0; RUN];
    for (start, &tap) in kernel.taps.iter().rev().enumerate() {
        for vector in 0..RUN / S::f32s::LEN {
            let at = vector * S::f32s::LEN;
            let sum = &mut output[at..][..S::f32s::LEN];
            let samples = S::f32s::from_slice(simd, &window[start + at..][..S::f32s::LEN]);
            samples
                .mul_add(tap, S::f32s::from_slice(simd, sum))
                .store_slice(sum);
        }
    }
    output
}
