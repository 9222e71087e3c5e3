//! The slow swing of each comb's length.

use super::side::COMBS;
use super::step::STEP;
use crate::reverb::tuning::{LOWEST_RATE_HZ, MODULATION_RATES_HZ, MODULATION_SAMPLES, rate_scale};

/// The range of a `u32` is one turn, so phases wrap by themselves.
const TURN: f64 = 4_294_967_296.0;
/// The golden section of a turn spreads any number of phases evenly.
const GOLDEN_PHASE: u32 = 0x9E37_79B9;

pub struct Modulation {
    phases_per_step: [u32; COMBS],
    full_depth_samples: f32,
    depth_samples: f32,
    /// Each comb's offset at the start and at the end of the present step.
    pub offsets_samples: [[f32; COMBS]; 2],
    moving: bool,
}

impl Modulation {
    pub fn new(sample_rate_hz: f32) -> Self {
        let [slowest_hz, fastest_hz] = MODULATION_RATES_HZ.map(f64::from);
        Self {
            phases_per_step: std::array::from_fn(|comb| {
                // Dealt out of order, so that combs of like length get unlike rates.
                let rank = (comb * 7 % COMBS) as f64 / (COMBS - 1) as f64;
                let rate_hz = slowest_hz * (fastest_hz / slowest_hz).powf(rank);
                (rate_hz * STEP as f64 / f64::from(sample_rate_hz.max(LOWEST_RATE_HZ)) * TURN)
                    as u32
            }),
            full_depth_samples: MODULATION_SAMPLES * rate_scale(sample_rate_hz),
            depth_samples: 0.0,
            offsets_samples: [[0.0; COMBS]; 2],
            moving: false,
        }
    }

    /// The furthest that a comb can swing.
    pub fn full_depth_samples(&self) -> f32 {
        self.full_depth_samples
    }

    pub fn aim(&mut self, depth: f32) {
        self.depth_samples = depth * self.full_depth_samples;
    }

    pub fn clear(&mut self) {
        self.offsets_samples = [[0.0; COMBS]; 2];
        self.moving = false;
    }

    /// Moves to the given step since the reset, and says whether any comb swings during it.
    #[inline(always)]
    pub fn advance(&mut self, step_count: u32) -> bool {
        let was_moving = std::mem::replace(&mut self.moving, self.depth_samples > 0.0);
        let [from, to] = &mut self.offsets_samples;
        *from = *to;
        if !(was_moving || self.moving) {
            return false;
        }
        for (comb, offset) in to.iter_mut().enumerate() {
            let start = GOLDEN_PHASE.wrapping_mul(comb as u32);
            let phase = self.phases_per_step[comb]
                .wrapping_mul(step_count)
                .wrapping_add(start);
            // Two parabolas are near enough to a sine: their slope is continuous too.
            let half_turns = phase as i32 as f32 * (2.0 / TURN as f32);
            *offset = 4.0 * self.depth_samples * half_turns * (1.0 - half_turns.abs());
        }
        true
    }
}
