//! Searching for the bands under which some excerpts peak lowest.

use std::ops::RangeInclusive;

use super::listen::Excerpt;
use crate::phase::{Allpass, Candidate, Format, Job, log_spaced, warp};
use crate::resample::resample;

/// Excerpts run side by side, which the compiler turns into vector code.
const LANES: usize = 16;
type Frame = [f32; LANES];
/// Each excerpt gives the optimiser this many peaks.
const PEAKS_PER_EXCERPT: usize = 6;
/// A band must lower the peak by this share, and by more for each millisecond that it smears.
const PRICE_OF_BAND: f64 = 0.004;
const PRICE_OF_SMEAR_PER_MS: f64 = 0.002;
/// Past this the price soars, because a voice would begin to chirp.
const MOST_SMEAR_MS: f64 = 20.0;
const MOST_STAGES: u8 = 8;

pub(super) struct Rotating {
    /// Scaled so that the sound peaks at 1.
    batches: Vec<Vec<Frame>>,
    rate_hz: f64,
    /// The peaks are raised to this power: a low one finds the way, a high one minds the highest.
    pub norm: i32,
}

impl Rotating {
    pub fn new(excerpts: &[Excerpt], peak: f32, format: Format, norm: i32) -> Self {
        let rate_hz = format.analysis_rate_hz();
        let batches = excerpts.chunks(LANES).map(|excerpts| {
            let mut batch = Vec::new();
            for (lane, excerpt) in excerpts.iter().enumerate() {
                let samples = resample(&excerpt.samples, format.sample_rate_hz, rate_hz);
                let samples = samples.unwrap_or_default();
                batch.resize(samples.len(), [0.0; LANES]);
                for (n, (frame, sample)) in batch.iter_mut().zip(&samples).enumerate() {
                    // A sudden start would ring on into the half that counts.
                    let fade = (8.0 * n as f32 / samples.len() as f32).min(1.0);
                    frame[lane] = fade * sample / peak;
                }
            }
            // A faint buzz keeps the filters' states from turning denormal.
            for frame in batch.iter_mut().step_by(5) {
                *frame = frame.map(|sample| sample + 1e-9);
            }
            batch
        });
        Self {
            batches: batches.collect(),
            rate_hz: rate_hz.into(),
            norm,
        }
    }

    fn through(&self, bands: &[Allpass]) -> Vec<Vec<Frame>> {
        let mut batches = self.batches.clone();
        for band in bands {
            (0..band.stages).for_each(|_| self.run_stage(band, &mut batches));
        }
        batches
    }

    /// A second-order allpass, as a state-variable filter.
    fn run_stage(&self, band: &Allpass, batches: &mut [Vec<Frame>]) {
        let corner = warp(band.frequency_hz, self.rate_hz);
        let from_state = (1.0 + corner * (corner + band.q.recip())).recip();
        let [from_state, from_input, to_low, to_output] =
            [from_state, corner * from_state, 2.0 * corner, 2.0 / band.q].map(|x| x as f32);
        for batch in batches {
            let (mut band_state, mut low_state) = ([0.0; LANES], [0.0; LANES]);
            for frame in batch {
                for lane in 0..LANES {
                    let band_pass = from_state * band_state[lane]
                        + from_input * (frame[lane] - low_state[lane]);
                    band_state[lane] = band_pass + band_pass - band_state[lane];
                    low_state[lane] += to_low * band_pass;
                    frame[lane] -= to_output * band_pass;
                }
            }
        }
    }

    fn push_peaks(&self, batches: &[Vec<Frame>], price: f64, residuals: &mut Vec<f64>) {
        for batch in batches {
            let settled = &batch[batch.len() / 2..];
            for part in settled.chunks(settled.len().div_ceil(PEAKS_PER_EXCERPT).max(1)) {
                let mut peaks = [0f32; LANES];
                for frame in part {
                    for (peak, level) in peaks.iter_mut().zip(frame.map(f32::abs)) {
                        *peak = if level > *peak { level } else { *peak };
                    }
                }
                residuals.extend(peaks.map(|peak| (price * f64::from(peak)).powi(self.norm / 2)));
            }
        }
    }
}

/// What a candidate's peak is multiplied by before it is compared.
pub(super) fn price(candidate: &Candidate) -> f64 {
    let smear_ms = candidate.smear_ms();
    1.0 + PRICE_OF_BAND * candidate.bands.len() as f64
        + PRICE_OF_SMEAR_PER_MS * smear_ms
        + (smear_ms / MOST_SMEAR_MS - 1.0).max(0.0).powi(2)
}

impl Job for Rotating {
    const PROBE: f64 = 2e-4;
    const Q: RangeInclusive<f64> = 0.2..=4.0;

    fn frequencies_hz(&self) -> RangeInclusive<f64> {
        30.0..=6000f64.min(0.4 * self.rate_hz)
    }

    fn delays_seconds(&self, _: &Candidate) -> Option<RangeInclusive<f64>> {
        None
    }

    fn residuals(&self, candidate: &Candidate, residuals: &mut Vec<f64>) {
        self.push_peaks(&self.through(&candidate.bands), price(candidate), residuals);
    }

    fn children(&self, parent: &Candidate) -> Vec<Candidate> {
        let inherited = self.through(&parent.bands);
        let mut children = Vec::new();
        for hz in log_spaced(self.frequencies_hz(), 3.0) {
            for q in [0.4, 0.9, 2.0] {
                let mut batches = inherited.clone();
                for stages in 1..=MOST_STAGES {
                    let band = Allpass::second(hz, q, stages);
                    let (mut child, mut residuals) = (parent.with(band), Vec::new());
                    if stages > 1 && child.smear_ms() > MOST_SMEAR_MS {
                        break;
                    }
                    self.run_stage(&band, &mut batches);
                    self.push_peaks(&batches, price(&child), &mut residuals);
                    child.cost = residuals.iter().map(|x| x * x).sum();
                    children.push(child);
                }
            }
        }
        children
    }
}
