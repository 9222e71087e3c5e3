//! Welch's spectra of two streams, summed as they arrive.

use std::sync::Arc;

use allverb_dsp::filters::Complex64;
use realfft::num_complex::Complex32;
use realfft::{RealFftPlanner, RealToComplex};

const HOPS_PER_FRAME: usize = 4;
/// A fold takes this many frames in a row, so that most of a hit lands in one.
const FRAMES_PER_TURN: usize = 6;

/// Sums over frames, for each bin.
#[derive(Clone)]
pub(super) struct Sums {
    /// The track times the conjugate of the reference.
    pub cross: Vec<Complex64>,
    /// The power of the track and of the reference.
    pub power: Vec<[f64; 2]>,
}

impl Sums {
    fn new(bins: usize) -> Self {
        Self {
            cross: vec![Complex64::ZERO; bins],
            power: vec![[0.0; 2]; bins],
        }
    }

    pub fn total(folds: &[Self]) -> Self {
        let mut total = Self::new(folds.first().map_or(0, |fold| fold.cross.len()));
        for fold in folds {
            for (bin, (cross, power)) in total.cross.iter_mut().zip(&mut total.power).enumerate() {
                *cross += fold.cross[bin];
                *power = [0, 1].map(|side| power[side] + fold.power[bin][side]);
            }
        }
        total
    }

    pub fn track_power(&self) -> f64 {
        self.power.iter().map(|[track, _]| track).sum()
    }

    fn add(&mut self, track: &[Complex32], reference: &[Complex32]) {
        let wide = |bin: &Complex32| Complex64::new(bin.re.into(), bin.im.into());
        let bins = track.iter().map(wide).zip(reference.iter().map(wide));
        for ((cross, power), (track, reference)) in
            self.cross.iter_mut().zip(&mut self.power).zip(bins)
        {
            *cross += track * reference.conj();
            power[0] += track.norm_sqr();
            power[1] += reference.norm_sqr();
        }
    }
}

/// Frames see less of what two sounds share the further apart these are. So there are several
/// lanes, each with the track later by one more `lane_samples`.
pub(super) struct Spectra {
    /// For each lane, the folds: sums over separate stretches of time, whose agreement tells a
    /// relation from chance. The last has the frames that overhang the start or the end.
    lanes: Vec<Vec<Sums>>,
    lane_samples: usize,
    frames: usize,
    /// The track and the reference, from the start of the next frame.
    waiting: [Vec<f32>; 2],
    window: Vec<f32>,
    fft: Arc<dyn RealToComplex<f32>>,
}

impl Spectra {
    pub fn new(frame_samples: usize, lanes: usize, lane_samples: usize, folds: usize) -> Self {
        let overhang = frame_samples - frame_samples / HOPS_PER_FRAME;
        let hann = |n| (std::f32::consts::PI * n as f32 / frame_samples as f32).sin();
        Self {
            lanes: vec![vec![Sums::new(frame_samples / 2 + 1); folds + 1]; lanes],
            lane_samples,
            frames: 0,
            waiting: [(lanes - 1) * lane_samples, 0].map(|late| vec![0.0; overhang + late]),
            window: (0..frame_samples).map(|n| hann(n).powi(2)).collect(),
            fft: RealFftPlanner::new().plan_fft_forward(frame_samples),
        }
    }

    /// Takes equal lengths of the track and the reference.
    pub fn push(&mut self, sides: [&[f32]; 2]) {
        self.take(sides, false);
    }

    /// The folds of each lane.
    pub fn finish(mut self) -> Vec<Vec<Sums>> {
        self.take([&vec![0.0; self.window.len()]; 2], true);
        self.lanes
    }

    fn take(&mut self, sides: [&[f32]; 2], ended: bool) {
        for (waiting, samples) in self.waiting.iter_mut().zip(sides) {
            waiting.extend(samples);
        }
        while self.waiting[1].len() >= self.window.len() {
            let folds = self.lanes[0].len() - 1;
            let fold = match self.frames.checked_sub(HOPS_PER_FRAME - 1) {
                Some(frame) if !ended => frame / FRAMES_PER_TURN % folds,
                _ => folds,
            };
            let reference = self.spectrum(&self.waiting[1]);
            for (early, lane) in (0..self.lanes.len()).rev().enumerate() {
                let track = self.spectrum(&self.waiting[0][early * self.lane_samples..]);
                self.lanes[lane][fold].add(&track, &reference);
            }
            for waiting in &mut self.waiting {
                waiting.drain(..self.window.len() / HOPS_PER_FRAME);
            }
            self.frames += 1;
        }
    }

    fn spectrum(&self, samples: &[f32]) -> Vec<Complex32> {
        let windowed = samples.iter().zip(&self.window).map(|(x, gain)| x * gain);
        let mut spectrum = self.fft.make_output_vec();
        let done = self
            .fft
            .process(&mut Vec::from_iter(windowed), &mut spectrum);
        debug_assert!(done.is_ok(), "the lengths are the transform's own");
        spectrum
    }
}
