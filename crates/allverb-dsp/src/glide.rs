//! Smoothing for the tuning of a filter.

/// After this many time constants a glide is within a millionth of its way, and stops.
const SETTLING_TIME_CONSTANTS: f64 = 17.0;

/// Values that follow their targets through two one-pole lags.
///
/// A moving filter shifts the pitch of what it holds, so a corner in its movement is heard where
/// a corner in a gain is not. A glide has none.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Glide<const N: usize> {
    target: [f64; N],
    /// How far the first and the second lag are from the target.
    offsets: [[f64; 2]; N],
    kept_per_step: f64,
    steps_left: usize,
    settling_steps: usize,
}

impl<const N: usize> Glide<N> {
    /// A glide at rest at zero.
    pub fn new(time_constant_seconds: f32, step_rate_hz: f32) -> Self {
        let time_constant_steps = f64::from(time_constant_seconds * step_rate_hz);
        Self {
            target: [0.0; N],
            offsets: [[0.0; 2]; N],
            kept_per_step: (-time_constant_steps.recip()).exp(),
            steps_left: 0,
            settling_steps: (SETTLING_TIME_CONSTANTS * time_constant_steps).ceil() as usize,
        }
    }

    /// Heads for `target` from where it is.
    pub fn set(&mut self, target: [f64; N]) {
        self.displace(std::array::from_fn(|i| self.target[i] - target[i]));
        self.target = target;
    }

    /// Rests at `target` at once.
    pub fn jump_to(&mut self, target: [f64; N]) {
        self.target = target;
        self.offsets = [[0.0; 2]; N];
        self.steps_left = 0;
    }

    /// Moves the values at once, and lets them find their way back.
    pub fn displace(&mut self, distances: [f64; N]) {
        if distances != [0.0; N] {
            for (offsets, distance) in self.offsets.iter_mut().zip(distances) {
                *offsets = offsets.map(|offset| offset + distance);
            }
            self.steps_left = self.settling_steps;
        }
    }

    #[inline(always)]
    pub fn values(&self) -> [f64; N] {
        std::array::from_fn(|i| self.target[i] + self.offsets[i][1])
    }

    #[inline(always)]
    pub fn is_moving(&self) -> bool {
        self.steps_left > 0
    }

    #[inline(always)]
    pub fn advance(&mut self, steps: usize) {
        if steps < self.steps_left {
            self.steps_left -= steps;
            let kept = self.kept_per_step.powi(steps as i32);
            let passed_on = steps as f64 * (1.0 - self.kept_per_step);
            for [first, second] in &mut self.offsets {
                *second = kept * (*second + passed_on * *first);
                *first *= kept;
                // One value can rest for good while another keeps the glide going.
                if first.abs() + second.abs() < 1e-30 {
                    (*first, *second) = (0.0, 0.0);
                }
            }
        } else if self.is_moving() {
            self.jump_to(self.target);
        }
    }
}
