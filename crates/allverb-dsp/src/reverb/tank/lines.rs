//! A group of delay lines that are written and read a step at a time.

use super::interpolation::TAPS;
use super::past::Past;
use super::step::{STEP, Step};
use crate::simd::prefetch;

/// The start of each ring is repeated after its end, so that no read has to wrap.
const MIRRORED_STEPS: usize = 2;

/// The lines share one length and one head, so the bookkeeping is done once for all of them.
pub struct Lines<const COUNT: usize> {
    steps: Box<[Step]>,
    /// The room that each line has.
    line_steps: usize,
    ring_steps: usize,
    /// The ring shrinks to this when the head next gets there.
    wanted_steps: usize,
    /// The step now being written, from whose start delays are counted.
    head: usize,
}

pub struct Line<'a> {
    steps: &'a mut [Step],
    head: usize,
}

impl Line<'_> {
    #[inline(always)]
    pub fn head(&mut self) -> &mut Step {
        &mut self.steps[self.head]
    }

    /// The step from a [start](Past::start) that was worked out as for the first line.
    #[inline(always)]
    pub fn step_from(&self, start: u32) -> Step {
        Step::copied_from(bytemuck::cast_slice(self.steps), start)
    }
}

fn ring_steps_for(delay_samples: usize) -> usize {
    (delay_samples + TAPS).div_ceil(STEP) + 2
}

impl<const COUNT: usize> Lines<COUNT> {
    pub fn new(longest_delay_samples: f32) -> Self {
        // Odd, so that the heads fall into different sets of the processor's cache.
        let ring_steps = ring_steps_for(longest_delay_samples as usize) | 1;
        let line_steps = ring_steps + MIRRORED_STEPS;
        let mut lines = Self {
            steps: vec![Step::ZERO; line_steps * COUNT].into(),
            line_steps,
            ring_steps,
            wanted_steps: ring_steps,
            head: 0,
        };
        // Touching every page now saves the audio thread the page faults.
        std::hint::black_box(&mut lines).clear();
        lines
    }

    pub fn clear(&mut self) {
        for line in self.steps.chunks_exact_mut(self.line_steps) {
            line[..self.ring_steps + MIRRORED_STEPS].fill(Step::ZERO);
        }
    }

    /// Keeps only so much of the past, or with `None` all that there is room for. A short ring
    /// leaves more of the cache to the rest of a project.
    #[inline(always)]
    pub fn keep(&mut self, delay_samples: Option<usize>) {
        let longest_steps = self.line_steps - MIRRORED_STEPS;
        self.wanted_steps = delay_samples.map_or(longest_steps, |samples| {
            ring_steps_for(samples).min(longest_steps)
        });
        if self.wanted_steps > self.ring_steps {
            self.grow();
        }
    }

    /// Puts silence before the oldest step. No tap glides back as fast as time goes forward, so
    /// none gets there.
    #[cold]
    fn grow(&mut self) {
        let oldest = self.head + self.wanted_steps - self.ring_steps;
        for line in self.steps.chunks_exact_mut(self.line_steps) {
            line.copy_within(self.head..self.ring_steps + MIRRORED_STEPS, oldest);
            line[self.head..oldest].fill(Step::ZERO);
        }
        self.ring_steps = self.wanted_steps;
    }

    /// The step that is being written. Reads see it after [`Lines::publish`] or [`Lines::advance`].
    #[inline(always)]
    pub fn head(&mut self, line: usize) -> &mut Step {
        &mut self.steps[line * self.line_steps + self.head]
    }

    /// The first line's head and all that follows it, and how many steps apart the heads are.
    #[inline(always)]
    pub fn heads(&mut self) -> (&mut [Step], usize) {
        (&mut self.steps[self.head..], self.line_steps)
    }

    /// The lines in turn, which is quicker than asking for each by its number.
    #[inline(always)]
    pub fn each(&mut self) -> impl Iterator<Item = Line<'_>> {
        let (head, line_steps) = (self.head, self.line_steps);
        let mut rest = &mut *self.steps;
        (0..COUNT).map(
            #[inline(always)]
            move |_| {
                let steps;
                (steps, rest) = std::mem::take(&mut rest).split_at_mut(line_steps);
                Line { steps, head }
            },
        )
    }

    #[inline(always)]
    pub fn publish(&mut self, line: usize) {
        if self.head < MIRRORED_STEPS {
            let head = line * self.line_steps + self.head;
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
        if self.head >= self.wanted_steps {
            self.ring_steps = std::mem::take(&mut self.head);
        }
    }

    /// Asks for the heads a step before they are written.
    #[inline(always)]
    pub fn prefetch_heads(&self) {
        for line in 0..COUNT {
            let head = (self.steps.as_ptr()).wrapping_add(line * self.line_steps + self.head);
            prefetch(head.cast());
            prefetch(head.cast::<f32>().wrapping_add(STEP - 1));
        }
    }

    #[inline(always)]
    pub fn past(&self) -> Past<'_> {
        Past {
            samples: bytemuck::cast_slice(&self.steps),
            line_samples: (self.line_steps * STEP) as i32,
            ring_samples: (self.ring_steps * STEP) as i32,
            head_sample: (self.head * STEP) as i32,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ring_that_shrinks_and_grows_keeps_the_past_that_it_was_asked_for() {
        let (mut lines, mut random) = (Lines::<2>::new(1000.0), fastrand::Rng::with_seed(1));
        let (mut wanted_samples, mut kept_samples) = (STEP, 0);
        for now in (0..100_000).step_by(STEP) {
            if random.u8(..20) == 0 {
                wanted_samples = random.usize(STEP..=1000);
            }
            lines.keep(Some(wanted_samples));
            kept_samples = kept_samples.min(wanted_samples);
            for delay_samples in STEP..=kept_samples {
                let expected = Step::INDICES.0.map(|i| (now - delay_samples) as f32 + i);
                assert_eq!(lines.past().read_fixed(1, delay_samples as i32).0, expected);
            }
            lines.head(1).0 = Step::INDICES.0.map(|index| now as f32 + index);
            lines.advance();
            kept_samples += STEP;
        }
    }
}
