//! The group delay of a measured impulse response.

use std::f64::consts::TAU;
use std::ops::RangeInclusive;

use allverb_dsp::filters::Complex64;

use crate::Progress;
use crate::phase::{Format, PhaseError, SILENCE, Sink, cleaned, log_spaced};

/// How much is kept on either side of the peak.
const REACH_SECONDS: f64 = 2.0;
/// From the most detail to the least. Reflections and noise roughen the delay with a detail that
/// no band can follow, so the first window that gives a smooth curve is used.
const WINDOWS: [Window; 4] = [
    Window::new(16.0, 0.01),
    Window::new(8.0, 0.002),
    Window::new(4.0, 0.0005),
    Window::new(2.5, 0.0),
];
/// How far a smooth curve bends from point to point, as a share of its height.
const SMOOTH_BEND: f64 = 0.01;
/// Where the response is 50 dB down, its delay is neither heard nor measured well.
const QUIETEST_POWER: f64 = 1e-5;

/// A frequency is heard in full for this many cycles and seconds on either side of the peak, and
/// fades out over as long again.
#[derive(Clone, Copy)]
struct Window {
    cycles: f64,
    seconds: f64,
}

impl Window {
    const fn new(cycles: f64, seconds: f64) -> Self {
        Self { cycles, seconds }
    }
}

/// The sound around the peak, on the channel that has it.
pub(super) struct Response {
    samples: Vec<f32>,
    peak: usize,
    rate_hz: f64,
}

impl Response {
    /// Plays the sound twice: to find the peak, and to keep what is around it.
    pub fn read<E: From<PhaseError>>(
        format: Format,
        progress: &Progress,
        mut play: impl FnMut(&mut Sink) -> Result<(), E>,
    ) -> Result<Self, E> {
        let (mut read, mut peak, mut peak_at) = (0u64, SILENCE, None);
        play(&mut |block| {
            for level in block.iter().map(|&sample| cleaned(sample).abs()) {
                if level > peak {
                    (peak, peak_at) = (level, Some(read));
                }
                read += 1;
            }
            Ok(progress.check()?)
        })?;
        let peak_at = peak_at.ok_or(PhaseError::SilentResponse)?;
        let channels = format.channels as u64;
        let (peak_frame, channel) = (peak_at / channels, (peak_at % channels) as usize);

        let rate_hz = f64::from(format.sample_rate_hz);
        let reach = (REACH_SECONDS * rate_hz) as u64;
        let kept = peak_frame.saturating_sub(reach)..peak_frame + reach;
        let (mut samples, mut frame, mut energy, mut near) = (Vec::new(), 0, 0.0, 0.0);
        play(&mut |block| {
            for sample in (block.chunks_exact(format.channels)).map(|all| cleaned(all[channel])) {
                samples.extend(kept.contains(&frame).then_some(sample));
                energy += f64::from(sample).powi(2);
                if peak_frame.abs_diff(frame) < reach / 8 {
                    near += f64::from(sample).powi(2);
                }
                frame += 1;
            }
            Ok(progress.check()?)
        })?;
        if near < energy / 2.0 {
            return Err(PhaseError::NotAResponse.into());
        }
        Ok(Self {
            samples,
            peak: (peak_frame - kept.start) as usize,
            rate_hz,
        })
    }

    /// Frequencies and their delays in seconds, wherever the response passes sound.
    pub fn delays(
        &self,
        range_hz: RangeInclusive<f64>,
        progress: &Progress,
    ) -> Result<Vec<(f64, f64)>, PhaseError> {
        let mut delays = Vec::new();
        for window in WINDOWS {
            delays = self.delays_in(window, range_hz.clone(), progress)?;
            if is_smooth(&delays) {
                break;
            }
        }
        Ok(delays)
    }

    fn delays_in(
        &self,
        window: Window,
        range_hz: RangeInclusive<f64>,
        progress: &Progress,
    ) -> Result<Vec<(f64, f64)>, PhaseError> {
        let octaves = (range_hz.end() / range_hz.start()).log2();
        let per_octave = (48.0 / octaves).max(24.0);
        let mut points = Vec::new();
        for hz in log_spaced(range_hz, per_octave) {
            progress.check()?;
            points.push((hz, self.at(hz, window)));
        }
        let everywhere =
            log_spaced(20.0..=0.49 * self.rate_hz, 2.0).map(|hz| self.at(hz, window)[0]);
        let loudest = everywhere.fold(f64::MIN_POSITIVE, f64::max);

        let reach = (per_octave / 6.0) as usize;
        let delays = points.iter().enumerate().filter_map(|(n, &(hz, own))| {
            // In a notch the delay has a spike that no one hears, so its neighbours fill in.
            let around = &points[n.saturating_sub(reach)..points.len().min(n + reach + 1)];
            let [power, moment] = [0, 1].map(|part| {
                around.iter().map(|(_, at)| at[part]).sum::<f64>() / around.len() as f64
            });
            let fill = (0.5 - own[0] / power).max(0.0);
            let seconds = (own[1] + fill * moment) / (own[0] + fill * power);
            (power > QUIETEST_POWER * loudest).then_some((hz, seconds))
        });
        Ok(delays.collect())
    }

    /// The power at a frequency, and that times its delay after the peak.
    fn at(&self, hz: f64, window: Window) -> [f64; 2] {
        let full_seconds = (window.cycles / hz + window.seconds).min(REACH_SECONDS / 2.0);
        let full = full_seconds * self.rate_hz;
        let start = self.peak.saturating_sub(2 * full as usize);
        let heard = self.samples.iter().enumerate();
        let (mut turn, step) = (Complex64::ONE, Complex64::cis(-TAU * hz / self.rate_hz));
        let (mut sum, mut moment) = (Complex64::ZERO, Complex64::ZERO);
        for (n, &sample) in heard.take(self.peak + 2 * full as usize).skip(start) {
            let after = n as f64 - self.peak as f64;
            let faded = (after.abs() / full - 1.0).max(0.0);
            let part = turn * f64::from(sample) * (1.0 - faded * faded * (3.0 - 2.0 * faded));
            sum += part;
            moment += part * after;
            turn *= step;
        }
        [sum.norm_sqr(), (moment * sum.conj()).re / self.rate_hz]
    }
}

/// Judged by percentiles, so that a filter's one sharp peak does not count as roughness.
fn is_smooth(delays: &[(f64, f64)]) -> bool {
    let percentile = |mut values: Vec<f64>, percent: usize| {
        values.sort_by(f64::total_cmp);
        values.get(values.len() * percent / 100).copied()
    };
    let seconds = Vec::from_iter(delays.iter().map(|&(_, seconds)| seconds));
    let bends = seconds
        .array_windows()
        .map(|[a, b, c]| (a - 2.0 * b + c).abs());
    let [low, high] = [5, 95].map(|percent| percentile(seconds.clone(), percent).unwrap_or(0.0));
    percentile(bends.collect(), 80).unwrap_or(0.0) <= SMOOTH_BEND * (high - low)
}
