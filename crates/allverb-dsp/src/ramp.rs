//! Smoothing for controls.

/// How long a control takes to reach a new value, unless it has a reason to differ.
pub(crate) const RAMP_SECONDS: f32 = 0.04;

/// A value that moves to its target in a straight line and arrives exactly.
///
/// The value is computed from the samples left, not accumulated, so it does not depend on how the
/// host cuts its blocks.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ramp {
    target: f32,
    step: f32,
    samples_left: u32,
    length_samples: u32,
}

impl Ramp {
    /// A ramp at rest at zero, whose moves take `seconds`.
    pub fn new(seconds: f32, sample_rate_hz: f32) -> Self {
        Self {
            target: 0.0,
            step: 0.0,
            samples_left: 0,
            length_samples: ((seconds * sample_rate_hz) as u32).max(1),
        }
    }

    /// Starts a move from the present value, unless it is already heading for `target`.
    pub fn set(&mut self, target: f32) {
        if target != self.target {
            self.step = (target - self.value()) / self.length_samples as f32;
            self.target = target;
            self.samples_left = self.length_samples;
        }
    }

    /// Starts a whole move from `start`, wherever it was.
    pub fn restart(&mut self, start: f32, target: f32) {
        (self.target, self.samples_left) = (start, 0);
        self.set(target);
    }

    /// Jumps to the target.
    pub fn finish(&mut self) {
        self.samples_left = 0;
    }

    #[inline(always)]
    pub fn value(&self) -> f32 {
        self.value_after(0)
    }

    #[inline(always)]
    pub fn value_after(&self, samples: usize) -> f32 {
        // Signed, because vector units convert only signed integers cheaply.
        self.target - self.step * (self.samples_left as i32 - samples as i32).max(0) as f32
    }

    #[inline(always)]
    pub fn target(&self) -> f32 {
        self.target
    }

    #[inline(always)]
    pub fn is_moving(&self) -> bool {
        self.samples_left > 0
    }

    /// The samples until the move ends, if there is one.
    #[inline(always)]
    pub fn samples_to_go(&self) -> Option<usize> {
        self.is_moving().then_some(self.samples_left as usize)
    }

    #[inline(always)]
    pub fn rests_at(&self, value: f32) -> bool {
        !self.is_moving() && self.target == value
    }

    #[inline(always)]
    pub fn advance(&mut self, samples: usize) {
        self.samples_left = self.samples_left.saturating_sub(samples as u32);
    }
}
