//! Where in time two sounds are most alike, from their correlation over more than a second.

use std::ops::Range;

use allverb_dsp::filters::Complex64;
use realfft::RealFftPlanner;

use super::LONGEST_SECONDS;
use super::pair::Heard;

/// The spectra are whitened by their level over this many bins, about 6 Hz.
const SMOOTHED_BINS: usize = 16;
/// Sounds may share only their lows, or their lows and mids.
const TOPS_HZ: [f64; 3] = [500.0, 2500.0, 12_000.0];

/// The peak of the correlation once both sounds are made white.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Arrival {
    /// How much later the reference is.
    pub seconds: f64,
    /// The peak over the level around it. Noise reaches about 3.5, and unrelated hits about 6.
    pub prominence: f64,
    /// Whether the peak is clear, and nothing within Time Shift's reach either way comes near it.
    pub is_far: bool,
}

pub(super) fn arrival(heard: &Heard) -> Arrival {
    let long = &heard.long;
    let powers = long.power.chunks(SMOOTHED_BINS);
    let white = (long.cross.chunks(SMOOTHED_BINS).zip(powers)).flat_map(|(cross, power)| {
        let level = joint_level(power);
        cross.iter().map(move |bin| bin / level)
    });
    let white = Vec::from_iter(white);
    let arrivals = TOPS_HZ.map(|top_hz| {
        let envelope = Envelope::of(&white, bins_up_to(top_hz, heard), heard);
        let seconds = envelope.peak_seconds();
        let (peak, around) = (
            envelope.highest(seconds, 0.0),
            envelope.around(seconds, 0.1),
        );
        let floor = around.iter().map(|x| x * x).sum::<f64>() / around.len() as f64;
        let prominence = peak / floor.sqrt().max(f64::MIN_POSITIVE);
        Arrival {
            seconds,
            prominence,
            is_far: prominence > 5.5 && peak > 1.5 * envelope.highest(0.0, LONGEST_SECONDS),
        }
    });
    let clearest = (arrivals.into_iter()).max_by(|a, b| a.prominence.total_cmp(&b.prominence));
    clearest.unwrap_or_default()
}

/// The highest correlation near a delay, whatever the phase, from 0 to 1.
pub(super) fn likeness(heard: &Heard, near_seconds: f64) -> f64 {
    let bins = bins_up_to(20_000.0, heard);
    let level = joint_level(&heard.long.power[bins.clone()]);
    let cross = Vec::from_iter(heard.long.cross.iter().map(|bin| bin / level));
    Envelope::of(&cross, bins, heard).highest(near_seconds, 0.02)
}

fn joint_level(power: &[[f64; 2]]) -> f64 {
    let [a, b] = [0, 1].map(|side| power.iter().map(|bin| bin[side]).sum::<f64>());
    (a * b).sqrt().max(f64::MIN_POSITIVE)
}

fn bins_up_to(top_hz: f64, heard: &Heard) -> Range<usize> {
    let last = heard.long.cross.len() - 1;
    let bin = |hz: f64| (2.0 * hz / heard.analysis_rate_hz * last as f64) as usize;
    bin(20.0)..bin(top_hz).min(last)
}

/// The envelope of a correlation, with no delay in the middle.
struct Envelope {
    levels: Vec<f64>,
    rate_hz: f64,
}

impl Envelope {
    fn of(cross: &[Complex64], bins: Range<usize>, heard: &Heard) -> Self {
        let fft = RealFftPlanner::<f32>::new().plan_fft_inverse(2 * (cross.len() - 1));
        let [real, imaginary] = [Complex64::ONE, Complex64::I].map(|turn| {
            let (mut spectrum, mut part) = (fft.make_input_vec(), fft.make_output_vec());
            for bin in bins.clone() {
                let turned = cross[bin].conj() * turn / 2.0;
                (spectrum[bin].re, spectrum[bin].im) = (turned.re as f32, turned.im as f32);
            }
            let done = fft.process(&mut spectrum, &mut part);
            debug_assert!(done.is_ok(), "the lengths are the transform's own");
            part
        });
        let parts = real.into_iter().zip(imaginary);
        let mut levels = Vec::from_iter(parts.map(|(re, im)| f64::from(re.hypot(im))));
        levels.rotate_right(fft.len() / 2);
        Self {
            levels,
            rate_hz: heard.analysis_rate_hz,
        }
    }

    fn peak_seconds(&self) -> f64 {
        let levels = self.levels.iter().enumerate();
        let (at, _) = levels
            .max_by(|a, b| a.1.total_cmp(b.1))
            .unwrap_or((0, &0.0));
        (at as f64 - (self.levels.len() / 2) as f64) / self.rate_hz
    }

    fn around(&self, seconds: f64, reach_seconds: f64) -> &[f64] {
        let [first, last] = [seconds - reach_seconds, seconds + reach_seconds].map(|seconds| {
            let at = (self.levels.len() / 2) as f64 + (seconds * self.rate_hz).round();
            (at as usize).min(self.levels.len() - 1)
        });
        &self.levels[first..=last]
    }

    fn highest(&self, seconds: f64, reach_seconds: f64) -> f64 {
        let around = self.around(seconds, reach_seconds);
        around.iter().copied().fold(0.0, f64::max)
    }
}
