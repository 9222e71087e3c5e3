//! A chain with the controls that tune it.

use super::CELL_SAMPLES;
use super::cell::Position;
use super::chain::Chain;
use super::sweep::Sweep;
use super::tuning::{DEPTH_OCTAVES, Tuning};
use crate::SimdLevel;
use crate::glide::Glide;
use crate::handover::{LONGEST_GLIDE_OCTAVES, Sides};
use crate::settings::PhaserSettings;

const GLIDE_SECONDS: f32 = 0.01;

pub(super) struct Voice {
    tuning: Tuning,
    /// In the order of [`controls_of`], one step a cell.
    controls: Glide<5>,
    /// Where the last cell ended.
    position: Option<Position>,
    chain: Chain,
}

impl Voice {
    /// A voice that is off, and passes its input.
    pub fn new(sample_rate_hz: f32, simd: SimdLevel) -> Self {
        let tuning = Tuning::new(sample_rate_hz);
        Self {
            tuning,
            controls: Glide::new(GLIDE_SECONDS, sample_rate_hz / CELL_SAMPLES as f32),
            position: None,
            chain: Chain::new(tuning, simd),
        }
    }

    #[inline]
    pub fn is_on(&self) -> bool {
        self.chain.stages() > 0
    }

    pub fn is_gliding(&self) -> bool {
        self.controls.is_moving()
    }

    pub fn is_silent(&self) -> bool {
        !self.is_on() || self.chain.is_silent()
    }

    /// Empties the voice and jumps to `settings`, or turns it off.
    pub fn restart(&mut self, settings: Option<PhaserSettings>) {
        (self.chain).restart(settings.map_or(0, |settings| settings.stages.into()));
        self.controls
            .jump_to(settings.map_or([0.0; 5], controls_of));
        self.position = None;
    }

    pub fn clear(&mut self) {
        self.chain.clear();
    }

    /// Heads for `settings`, unless that takes another voice.
    pub fn try_glide(&mut self, settings: Option<PhaserSettings>) -> bool {
        let Some(settings) = settings else {
            return !self.is_on();
        };
        let (present, target) = (self.controls.values(), controls_of(settings));
        let octaves = (target[0] / present[0]).log2().abs()
            + (target[1] - present[1]).abs() * f64::from(DEPTH_OCTAVES)
            + (target[2] - present[2]).abs() / 2.0;
        let near =
            self.chain.stages() == usize::from(settings.stages) && octaves <= LONGEST_GLIDE_OCTAVES;
        if near {
            self.controls.set(target);
        }
        near
    }

    /// Makes the next cell start from the sweep as it stands then.
    pub fn forget_position(&mut self) {
        self.position = None;
    }

    /// Plans the present cell anew, for a sweep that has jumped while the voice is silent.
    pub fn follow_jump(&mut self, sweep: &Sweep) {
        self.forget_position();
        if self.is_on() && sweep.cell_offset() > 0 {
            let [start, end] = sweep.cell_ends().map(|sweep| self.position_at(sweep));
            self.position = Some(end);
            self.chain.begin_cell(start, end);
        }
    }

    pub fn begin_cell(&mut self, sweep: &Sweep) {
        if self.is_on() {
            let start =
                (self.position).unwrap_or_else(|| self.position_at(sweep.position_after(0)));
            self.controls.advance(1);
            let end = self.position_at(sweep.position_after(CELL_SAMPLES));
            self.position = Some(end);
            self.chain.begin_cell(start, end);
        }
    }

    /// Processes samples of the present cell, from `offset` on.
    pub fn process(&mut self, offset: usize, sides: Sides) {
        if self.is_on() {
            self.chain.process(offset, sides);
        }
    }

    fn position_at(&self, sweep: [f32; 2]) -> Position {
        let [frequency_hz, depth, spread_octaves, feedback, mix] =
            self.controls.values().map(|value| value as f32);
        Position {
            centre_angles: sweep.map(|sweep| self.tuning.centre_angle(frequency_hz, depth, sweep)),
            spread_octaves,
            feedback,
            mix,
        }
    }
}

fn controls_of(settings: PhaserSettings) -> [f64; 5] {
    [
        settings.frequency_hz,
        settings.depth,
        settings.spread_octaves,
        settings.feedback,
        settings.mix,
    ]
    .map(f64::from)
}
