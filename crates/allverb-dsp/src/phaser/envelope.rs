//! The sweep that follows the level of the sound.

use super::CELL_SAMPLES;
use crate::glide::Glide;

/// The peak levels that put the sweep at its bottom and at its top.
const BOTTOM_DB: f32 = -48.0;
const TOP_DB: f32 = 0.0;

/// The time that the sweep takes to sink from top to bottom in silence.
const RELEASE_SECONDS: f32 = 0.6;

/// The time constant of the attack, which also smooths out the ripple of low notes.
const GLIDE_SECONDS: f32 = 0.01;

pub(super) struct Envelope {
    /// The peak of both sides in the present cell.
    peak: f32,
    /// Jumps up to each peak and sinks from there.
    held: f32,
    release_per_cell: f32,
    position: Glide<1>,
}

impl Envelope {
    pub fn new(sample_rate_hz: f32) -> Self {
        let cell_rate_hz = sample_rate_hz / CELL_SAMPLES as f32;
        let mut envelope = Self {
            peak: 0.0,
            held: 0.0,
            release_per_cell: 2.0 / (RELEASE_SECONDS * cell_rate_hz),
            position: Glide::new(GLIDE_SECONDS, cell_rate_hz),
        };
        envelope.restart_at(-1.0);
        envelope
    }

    pub fn restart_at(&mut self, position: f32) {
        self.peak = 0.0;
        self.held = position;
        self.position.jump_to([position.into()]);
    }

    pub fn listen(&mut self, samples: &[f32]) {
        self.peak = (samples.iter()).fold(self.peak, |peak, sample| peak.max(sample.abs()));
    }

    pub fn begin_cell(&mut self) {
        let level_db = 20.0 * std::mem::take(&mut self.peak).log10();
        let heard = 2.0 * (level_db - BOTTOM_DB) / (TOP_DB - BOTTOM_DB) - 1.0;
        self.held = (heard.max(self.held - self.release_per_cell)).clamp(-1.0, 1.0);
        self.position.set([self.held.into()]);
        self.position.advance(1);
    }

    pub fn position(&self) -> f32 {
        self.position.values()[0] as f32
    }

    /// Whether silence would leave it as it is.
    pub fn is_at_rest(&self) -> bool {
        self.peak == 0.0 && self.held == -1.0 && !self.position.is_moving()
    }
}
