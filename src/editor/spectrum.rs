//! The spectrum analyser.

use std::f32::consts::TAU;
use std::sync::Arc;

use realfft::{RealFftPlanner, RealToComplex};

use super::plot::Axis;
use crate::feed::{Readings, SPECTRUM_FLOOR_DB};

const WINDOW_SAMPLES: usize = 8192;
const COLUMNS: usize = 200;
const FALL_DB_PER_SECOND: f32 = 60.0;
/// After this long without samples, the sound has ended.
const STALE_SECONDS: f32 = 0.25;

/// A sound's spectrum over the audible frequencies, in dB below a full-scale sine.
pub struct Spectrum {
    fft: Arc<dyn RealToComplex<f32>>,
    window: Vec<f32>,
    samples: Vec<[f32; 2]>,
    seconds_since_samples: f32,
    levels_db: [f32; COLUMNS],
}

impl Default for Spectrum {
    fn default() -> Self {
        let length = WINDOW_SAMPLES as f32;
        // A Hann window, scaled so that a full-scale sine has magnitude 1.
        let hann = |index| (1.0 - (TAU * index as f32 / length).cos()) * 2.0 / length;
        Self {
            fft: RealFftPlanner::new().plan_fft_forward(WINDOW_SAMPLES),
            window: (0..WINDOW_SAMPLES).map(hann).collect(),
            samples: vec![[0.0; 2]; WINDOW_SAMPLES],
            seconds_since_samples: STALE_SECONDS,
            levels_db: [Self::FLOOR_DB; COLUMNS],
        }
    }
}

impl Spectrum {
    /// The bottom of the scale.
    pub const FLOOR_DB: f32 = SPECTRUM_FLOOR_DB;

    /// Takes in the samples of the last `seconds`.
    pub fn advance(&mut self, readings: &Readings, seconds: f32) {
        readings.take_samples(&mut self.samples);
        let arrived = self.samples.len() - WINDOW_SAMPLES;
        self.samples.drain(..arrived);
        self.seconds_since_samples = match arrived {
            0 => self.seconds_since_samples + seconds,
            _ => 0.0,
        };
        for level_db in &mut self.levels_db {
            *level_db = (*level_db - FALL_DB_PER_SECOND * seconds).max(Self::FLOOR_DB);
        }
        if self.seconds_since_samples < STALE_SECONDS {
            self.analyse(readings.sample_rate_hz());
        } else {
            self.samples.fill([0.0; 2]);
        }
    }

    /// Frequencies in hertz with their levels.
    pub fn points(&self) -> impl Iterator<Item = (f32, f32)> {
        (0..COLUMNS).map(|column| {
            // Each level leans on its neighbours, which calms the outline.
            let [before, after] = [column.saturating_sub(1), (column + 1).min(COLUMNS - 1)];
            let around = self.levels_db[before].midpoint(self.levels_db[after]);
            let level_db = self.levels_db[column].midpoint(around);
            (column_hz(column as f32), level_db)
        })
    }

    /// Whether anything is above the floor.
    pub fn is_moving(&self) -> bool {
        self.levels_db.iter().any(|&db| db > Self::FLOOR_DB)
    }

    fn analyse(&mut self, sample_rate_hz: f32) {
        let powers = self.powers();
        let bin = |column: f32| column_hz(column) * WINDOW_SAMPLES as f32 / sample_rate_hz;
        let power_at = |bin: usize| powers.get(bin).copied().unwrap_or(0.0);
        for (column, level_db) in self.levels_db.iter_mut().enumerate() {
            let [low, middle, high] = [-0.5, 0.0, 0.5].map(|edge| bin(column as f32 + edge));
            // Low columns lie between two bins; high ones hold many.
            let neighbours = power_at(middle as usize)..=power_at(middle as usize + 1);
            let between = egui::lerp(neighbours, middle.fract());
            let inside = (low.ceil() as usize..=high as usize).map(power_at);
            let power = inside.fold(between, f32::max);
            *level_db = level_db.max(10.0 * power.log10()).min(0.0);
        }
    }

    /// The mean power of the two sides. Their sum would cancel when Polarity inverts one.
    fn powers(&self) -> Vec<f32> {
        let mut bins = self.fft.make_output_vec();
        let mut powers = vec![0.0; bins.len()];
        for side in 0..2 {
            let weighted = self.samples.iter().zip(&self.window);
            let mut signal: Vec<f32> = weighted.map(|(pair, gain)| pair[side] * gain).collect();
            if self.fft.process(&mut signal, &mut bins).is_ok() {
                for (power, bin) in powers.iter_mut().zip(&bins) {
                    *power += 0.5 * bin.norm_sqr();
                }
            }
        }
        powers
    }
}

fn column_hz(column: f32) -> f32 {
    Axis::AUDIBLE.value(column / (COLUMNS - 1) as f32)
}
