//! Takes mains hum, and any other steady tone, out of a recording.
//!
//! All of a hum's power falls in one octave, where it can drown a tail that stands far above the
//! hiss. A notch would ring like a room, so each tone is measured late in the file, where little
//! else is left, and subtracted from the whole.

use std::f64::consts::TAU;
use std::iter::successors;
use std::ops::Range;

use allverb_dsp::filters::Complex64;

use super::measures::quantile;
use super::spectrum::{hann, magnitudes};
use crate::Progress;
use crate::progress::Cancelled;
use crate::room::{RATE_HZ, mean};

const MOST_TONES: usize = 16;
/// A tone stands 15 dB above the bins around it, which noise never does.
const PROMINENCE: f64 = 5.6;
const NEIGHBOUR_BINS: usize = 24;
/// A tone differs by less than this share between two halves of the stretch. A room's mode dies.
const STEADINESS: f64 = 0.2;
/// The stretch is a multiple of this, which keeps its transform fast.
const GRAIN_SAMPLES: usize = 2048;

pub fn remove(samples: &mut [f32], progress: &Progress) -> Result<(), Cancelled> {
    // The second stretch lies before any ordinary fade.
    for percents in [55..100, 35..70] {
        let [start, end] = [percents.start, percents.end].map(|at| samples.len() * at / 100);
        let length = ((end - start) / GRAIN_SAMPLES * GRAIN_SAMPLES).min(8 * RATE_HZ as usize);
        let stretch = end - length..end;
        if length < 2 * GRAIN_SAMPLES {
            break;
        }
        let offset = mean(samples[stretch.clone()].iter().map(|x| f64::from(*x)));
        let steady_offset = steady_amplitude(samples, stretch.clone(), 0.0).map(|_| offset);
        samples
            .iter_mut()
            .for_each(|x| *x -= steady_offset.unwrap_or(0.0) as f32);
        for radians in peaks_radians(&samples[stretch.clone()]) {
            progress.check()?;
            if let Some(amplitude) = steady_amplitude(samples, stretch.clone(), radians) {
                for (sample, turn) in samples.iter_mut().zip(turns(radians, 0)) {
                    *sample -= 2.0 * (amplitude * turn).re as f32;
                }
            }
        }
    }
    Ok(())
}

/// The frequencies of the narrow peaks in the spectrum, in radians a sample, the largest first.
fn peaks_radians(samples: &[f32]) -> Vec<f64> {
    let bins = magnitudes(samples);
    let mut peaks = Vec::new();
    for (group, near) in bins.chunks(NEIGHBOUR_BINS).enumerate() {
        let first = group * NEIGHBOUR_BINS;
        let around = first.saturating_sub(NEIGHBOUR_BINS / 2)..first + 3 * NEIGHBOUR_BINS / 2;
        let usual = quantile(
            &mut bins[around.start..around.end.min(bins.len())].to_vec(),
            0.4,
        );
        for bin in first.max(2)..(first + near.len()).min(bins.len() - 1) {
            let [below, size, above] = [bins[bin - 1], bins[bin], bins[bin + 1]];
            if size > PROMINENCE * usual && size > below && size >= above {
                // Exact for a lone tone under a Hann window.
                let offset = 2.0 * (above - below) / (below + 2.0 * size + above);
                peaks.push((size, TAU * (bin as f64 + offset) / samples.len() as f64));
            }
        }
    }
    peaks.sort_by(|a, b| b.0.total_cmp(&a.0));
    peaks.iter().take(MOST_TONES).map(|peak| peak.1).collect()
}

/// The complex amplitude of a tone at sample 0, if it holds through the stretch.
fn steady_amplitude(samples: &[f32], stretch: Range<usize>, radians: f64) -> Option<Complex64> {
    let half = stretch.len() / 2;
    let [first, second] = [stretch.start, stretch.start + half].map(|start| {
        let terms = (samples[start..][..half].iter()).zip(turns(-radians, start));
        let weighted =
            (terms.enumerate()).map(|(at, (x, turn))| turn * f64::from(*x) * hann(at, half));
        weighted.sum::<Complex64>() * 2.0 / half as f64
    });
    let amplitude = (first + second) / 2.0;
    ((first - second).norm() < STEADINESS * amplitude.norm()).then_some(amplitude)
}

/// A unit tone, from a sample on.
fn turns(radians: f64, start: usize) -> impl Iterator<Item = Complex64> {
    let step = Complex64::cis(radians);
    let first = Complex64::cis(radians * start as f64);
    successors(Some(first), move |turn| Some(turn * step))
}
