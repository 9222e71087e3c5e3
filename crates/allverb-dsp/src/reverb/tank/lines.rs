//! A group of delay lines that are written and read a step at a time.

use fearless_simd::prelude::*;

use super::interpolation::TAPS;
use super::past::Past;
use super::step::{STEP, Step};

/// The start of each ring is repeated after its end, so that no read has to wrap.
const MIRRORED_STEPS: usize = 2;

/// The lines share one length and one head, so the bookkeeping is done once for all of them.
pub struct Lines<const COUNT: usize> {
    steps: Box<[Step]>,
    ring_steps: usize,
    /// The step now being written, from whose start delays are counted.
    head: usize,
}

impl<const COUNT: usize> Lines<COUNT> {
    pub fn new(longest_delay_samples: f32) -> Self {
        // Odd, so that the heads fall into different sets of the processor's cache.
        let ring_steps = ((longest_delay_samples as usize + TAPS).div_ceil(STEP) + 2) | 1;
        let mut lines = Self {
            steps: vec![Step::ZERO; (ring_steps + MIRRORED_STEPS) * COUNT].into(),
            ring_steps,
            head: 0,
        };
        // Touching every page now saves the audio thread the page faults.
        std::hint::black_box(&mut lines).clear();
        lines
    }

    pub fn clear(&mut self) {
        self.steps.fill(Step::ZERO);
    }

    #[inline(always)]
    fn first_step(&self, line: usize) -> usize {
        line * (self.ring_steps + MIRRORED_STEPS)
    }

    /// The step that is being written. Reads see it after [`Lines::publish`] or [`Lines::advance`].
    #[inline(always)]
    pub fn head(&mut self, line: usize) -> &mut Step {
        &mut self.steps[self.first_step(line) + self.head]
    }

    /// Fills a vector of the heads of neighbouring lines, faster than [`Lines::head`] would.
    #[inline(always)]
    pub fn write<S: Simd>(&mut self, first_line: usize, at: usize, vectors: &[S::f32s]) {
        let (first, line_steps) = (self.first_step(first_line) + self.head, self.first_step(1));
        let steps = &mut *self.steps;
        for (line, vector) in vectors.iter().enumerate() {
            steps[first + line * line_steps].set(at, *vector);
        }
    }

    #[inline(always)]
    pub fn publish(&mut self, line: usize) {
        if self.head < MIRRORED_STEPS {
            let head = self.first_step(line) + self.head;
            self.steps[head + self.ring_steps] = self.steps[head];
        }
    }

    #[inline(always)]
    pub fn advance(&mut self) {
        if self.head < MIRRORED_STEPS {
            for line in 0..COUNT {
                self.publish(line);
            }
        }
        self.head += 1;
        if self.head == self.ring_steps {
            self.head = 0;
        }
    }

    #[inline(always)]
    pub fn past(&self) -> Past<'_> {
        Past {
            samples: bytemuck::cast_slice(&self.steps),
            line_samples: (self.first_step(1) * STEP) as i32,
            ring_samples: (self.ring_steps * STEP) as i32,
            head_sample: (self.head * STEP) as i32,
        }
    }
}
