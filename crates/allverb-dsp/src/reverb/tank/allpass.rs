//! Allpasses in series, as the input diffusers and the four after the combs both are.

use fearless_simd::prelude::*;

use super::lengths::Lengths;
use super::lines::Lines;
use super::step::{FLOOR, STEP, Step, apart, vectors};

/// The arithmetic that all stages of a series share.
pub trait Form {
    /// From the input and `v[n-N]`, `at` samples into the step, it gives `v[n]` and the output.
    fn tick<S: Simd>(&self, simd: S, at: usize, input: S::f32s, delayed: S::f32s) -> [S::f32s; 2];
}

/// The left side's stages and then the right side's.
pub struct Series<const COUNT: usize> {
    lines: Lines<COUNT>,
    pub lengths: Lengths<COUNT>,
}

impl<const COUNT: usize> Series<COUNT> {
    pub fn new(lengths: Lengths<COUNT>, longest_samples: f32) -> Self {
        Self {
            lines: Lines::new(longest_samples),
            lengths,
        }
    }

    pub fn clear(&mut self) {
        self.lines.clear();
    }

    #[inline(always)]
    pub fn process<S: Simd>(&mut self, simd: S, form: &impl Form, sides: &mut [Step; 2]) {
        self.lengths.advance();
        let still = self.lengths.still_range_samples();
        self.lines.keep(still.map(|[_, longest]| longest));
        if still.is_some_and(|[shortest, _]| shortest >= STEP) {
            let starts = self.lengths.starts(&self.lines.past(), |_| 0);
            let mut lines = self.lines.each();
            for (output, starts) in sides.iter_mut().zip(starts.chunks_exact(COUNT / 2)) {
                let mut signal = output.lifted(simd, FLOOR);
                for &start in starts {
                    // Zipped, the lines would be fetched by a call.
                    let Some(mut line) = lines.next() else { break };
                    let delayed = line.step_from(start);
                    signal = pass(simd, form, &signal, &delayed, line.head());
                }
                *output = signal;
            }
        } else {
            apart(
                simd,
                #[inline(always)]
                || self.process_any_lengths(simd, form, sides),
            );
        }
        self.lines.advance();
    }

    /// A line shorter than a step reads what this step writes. Each pass gets another reach right.
    #[inline(always)]
    fn process_any_lengths<S: Simd>(&mut self, simd: S, form: &impl Form, sides: &mut [Step; 2]) {
        for (side, signal) in sides.iter_mut().enumerate() {
            for line in side * COUNT / 2..(side + 1) * COUNT / 2 {
                let (input, tap) = (signal.lifted(simd, FLOOR), self.lengths.tap(line));
                let mut right_samples = 0;
                while right_samples < STEP as i32 {
                    let delayed = self.lines.past().read(simd, line, tap);
                    *signal = pass(simd, form, &input, &delayed, self.lines.head(line));
                    self.lines.publish(line);
                    right_samples += tap.reach_samples().max(1);
                }
            }
        }
    }
}

#[inline(always)]
fn pass<S: Simd>(simd: S, form: &impl Form, input: &Step, delayed: &Step, head: &mut Step) -> Step {
    let mut output = Step::ZERO;
    for at in vectors::<S>() {
        let [state, result] = form.tick(simd, at, input.get(simd, at), delayed.get(simd, at));
        head.set(at, state);
        output.set(at, result);
    }
    output
}
