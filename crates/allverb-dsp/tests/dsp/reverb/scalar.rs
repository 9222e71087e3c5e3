//! The reverb's equations, one sample at a time in double precision.

use std::array::from_fn;
use std::f64::consts::{FRAC_PI_2, FRAC_PI_4};

use allverb_dsp::settings::{AllpassMode, ReverbSettings};

use super::scalar_filters::{loop_filters, mono_bass};
use crate::support::Stereo;

pub const COMBS: [usize; 8] = [1116, 1188, 1277, 1356, 1422, 1491, 1557, 1617];
pub const ALLPASSES: [usize; 4] = [556, 441, 341, 225];
const DIFFUSERS: [[usize; 5]; 2] = [[33, 38, 45, 64, 101], [32, 41, 47, 61, 97]];
const OUTLETS: [f64; 16] = [
    -0.71, -0.18, 0.31, 0.82, -0.03, -0.38, -0.61, 0.94, -0.71, 0.38, 0.04, -0.23, -0.59, -0.33,
    0.85, -0.96,
];
const REFLECTIONS: [[i32; 24]; 2] = [
    [
        142, 189, 251, -355, 402, -521, 569, 670, -731, 839, 985, -1024, 1180, -1245, 1318, -1500,
        -1578, 1649, 1748, 1944, 1983, 2098, -2270, -2409,
    ],
    [
        153, 225, 254, -327, 429, -464, -599, -695, 723, -837, -945, 1058, -1166, -1211, -1333,
        1472, -1611, -1708, -1778, -1933, -2031, 2138, -2296, -2368,
    ],
];
/// No tap is nearer to the start of its line.
const NEAREST_SAMPLES: usize = 38;

/// The wet signal, without Auto Level and the cuts.
pub fn scalar_reverb(settings: &ReverbSettings, rate_hz: f32, input: &Stereo) -> Stereo {
    let model = Model {
        settings: *settings,
        rate_hz: rate_hz.into(),
    };
    let tail = model.combs([0, 1].map(|side| model.feed(input, side)));
    let (sin, cos) = (f64::from(settings.early) * FRAC_PI_2).sin_cos();
    let mut wet: [Vec<f64>; 2] = from_fn(|side| {
        let parts = model
            .chain(tail[side].clone(), side)
            .into_iter()
            .zip(model.reflections(input, side));
        parts
            .map(|(tail, early)| cos * tail + sin * early)
            .collect()
    });
    if let Some(frequency_hz) = settings.mono_bass_hz {
        wet = mono_bass(wet, frequency_hz, model.rate_hz);
    }
    let [left, right] = wet;
    let width = f64::from(settings.width);
    [(&left, &right), (&right, &left)].map(|(same, other)| {
        let mix = |(same, other): (&f64, &f64)| same * (1.0 + width) + other * (1.0 - width);
        same.iter()
            .zip(other)
            .map(|pair| mix(pair) as f32 / 2.0)
            .collect()
    })
}

struct Model {
    settings: ReverbSettings,
    rate_hz: f64,
}

impl Model {
    fn length(&self, tuned: usize, delay: f32) -> usize {
        (tuned as f64 * f64::from(delay) * self.rate_hz / 44_100.0).round() as usize
    }

    fn feed(&self, input: &Stereo, side: usize) -> Vec<f64> {
        let separation = f64::from(self.settings.separation);
        let plain: Vec<f64> = (input[side].iter().zip(&input[1 - side]))
            .map(|(&own, &other)| (f64::from(own), f64::from(other)))
            .map(|(own, other)| 0.015 * ((1.0 + separation) * own + (1.0 - separation) * other))
            .collect();
        let mut diffused = plain.clone();
        for tuned in DIFFUSERS[side] {
            allpass(
                &mut diffused,
                self.length(tuned, 1.0),
                0.65,
                AllpassMode::True,
            );
        }
        let (sin, cos) = (f64::from(self.settings.density) * FRAC_PI_2).sin_cos();
        let norm = (1.0 - 2.0 * sin * cos * 0.65f64.powi(5)).sqrt();
        let blend = |(plain, diffused): (&f64, f64)| (plain * cos + diffused * sin) / norm;
        plain.iter().zip(diffused).map(blend).collect()
    }

    fn damping_pole(&self) -> f64 {
        pole_with_the_same_loss(0.4 * f64::from(self.settings.damping), self.rate_hz)
    }

    fn reflections(&self, input: &Stereo, side: usize) -> Vec<f64> {
        let gains = REFLECTIONS[side]
            .map(f64::from)
            .map(|at| at.signum() * 10f64.powf(-0.00785 * at.abs() / 20.0));
        let scale = (0.63 / gains.iter().map(|gain| gain * gain).sum::<f64>()).sqrt();
        let reflection = |index: usize, n: usize| {
            let length = self.length(
                REFLECTIONS[side][index].unsigned_abs() as usize,
                self.settings.delay,
            );
            let source = &input[[side, 1 - side, side][index % 3]];
            let sample = n
                .checked_sub(length.max(NEAREST_SAMPLES))
                .map_or(0.0, |at| source[at]);
            scale * gains[index] * f64::from(sample)
        };
        let (d, mut damped) = (self.damping_pole(), 0.0);
        let sample = |n| {
            damped =
                d * damped + (1.0 - d) * (8..24).map(|index| reflection(index, n)).sum::<f64>();
            damped + (0..8).map(|index| reflection(index, n)).sum::<f64>()
        };
        (0..input[0].len()).map(sample).collect()
    }

    fn combs(&self, feed: [Vec<f64>; 2]) -> [Vec<f64>; 2] {
        let mut filters = vec![loop_filters(&self.settings, self.damping_pole(), self.rate_hz); 16];
        let lack = 1.0 - self.settings.attack;
        let (taps_gain, ends_gain) = (f64::from(20.0 * lack).min(1.0) * FRAC_PI_2).sin_cos();
        let taps: [usize; 16] = from_fn(|comb| {
            let scale = self.settings.delay * (OUTLETS[comb].abs() as f32).powf(lack);
            self.length(COMBS[comb % 8] + 23 * (comb / 8), scale)
                .max(NEAREST_SAMPLES)
        });
        let mut lines: [Vec<f64>; 16] = Default::default();
        let mut sums = [vec![], vec![]];
        for (n, (left, right)) in feed[0].iter().zip(&feed[1]).enumerate() {
            let outputs: [f64; 16] = from_fn(|comb| {
                let length = self.length(COMBS[comb % 8] + 23 * (comb / 8), self.settings.delay);
                lagrange(&lines[comb], n as f64 - length as f64 - self.swing(comb, n))
            });
            let heard: [f64; 16] = from_fn(|comb| {
                let tap = n.checked_sub(taps[comb]).map_or(0.0, |at| lines[comb][at]);
                ends_gain * outputs[comb] + taps_gain * OUTLETS[comb].signum() * tap
            });
            let filtered = from_fn(|comb| {
                let [low, high] = &mut filters[comb];
                high.tick(low.tick(outputs[comb]))
            });
            for (comb, trip) in self.exchange(filtered).into_iter().enumerate() {
                lines[comb]
                    .push([left, right][comb / 8] + f64::from(self.settings.feedback) * trip);
            }
            sums[0].push(heard[..8].iter().sum());
            sums[1].push(heard[8..].iter().sum());
        }
        sums
    }

    /// Two parabolas a cycle, one step of 32 samples late.
    fn swing(&self, comb: usize, n: usize) -> f64 {
        let rate_hz = 0.5 * 2.6f64.powf((comb * 7 % 16) as f64 / 15.0);
        let turns = 0.618_033_988_6 * comb as f64 + rate_hz * (n as f64 - 32.0) / self.rate_hz;
        let half_turns = 2.0 * (turns - turns.round());
        let depth = f64::from(self.settings.modulation * self.settings.delay.min(1.0));
        depth * 42.0 * self.rate_hz / 44_100.0 * 4.0 * half_turns * (1.0 - half_turns.abs())
    }

    fn exchange(&self, mut combs: [f64; 16]) -> [f64; 16] {
        let within = f64::from(self.settings.density) * FRAC_PI_4;
        let between = within * f64::from(1.0 - self.settings.separation);
        for distance in [1, 2, 4, 8] {
            for a in (0..16).filter(|a| a & distance == 0) {
                let alternating = [between, -between][a % 2];
                let (sin, cos) = if distance < 8 { within } else { alternating }.sin_cos();
                let (x, y) = (combs[a], combs[a + distance]);
                (combs[a], combs[a + distance]) = (cos * x + sin * y, cos * y - sin * x);
            }
        }
        combs
    }

    fn chain(&self, mut signal: Vec<f64>, side: usize) -> Vec<f64> {
        let g = f64::from(self.settings.diffusion);
        let scale = 0.15 + self.settings.attack * (self.settings.delay - 0.15);
        for tuned in ALLPASSES {
            let length = self.length(tuned + 23 * side, scale);
            allpass(&mut signal, length, g, self.settings.allpass);
        }
        let stage_power = match self.settings.allpass {
            AllpassMode::Original => 1.0 + 1.0 / (1.0 - g * g),
            _ => 1.0,
        };
        let make_up = ((1.0 + 1.0 / 0.75) / stage_power).powi(2);
        signal.into_iter().map(|x| x * make_up).collect()
    }
}

fn allpass(signal: &mut [f64], length: usize, g: f64, mode: AllpassMode) {
    let mut line = vec![0.0; length];
    for (n, x) in signal.iter_mut().enumerate() {
        let delayed = line[n];
        let v = *x + g * delayed;
        line.push(v);
        *x = match mode {
            AllpassMode::Original => delayed - *x,
            _ => delayed - g * v,
        };
    }
}

/// The polynomial through the six samples around `position`.
fn lagrange(signal: &[f64], position: f64) -> f64 {
    let sample = |i: i64| usize::try_from(i).map_or(0.0, |i| signal[i]);
    let below = position.floor() as i64;
    if position == below as f64 {
        return sample(below);
    }
    let points = below - 2..=below + 3;
    let weight = |i: i64| {
        let others = points.clone().filter(|&j| j != i);
        others
            .map(|j| (position - j as f64) / (i - j) as f64)
            .product::<f64>()
    };
    points.clone().map(|i| sample(i) * weight(i)).sum()
}

/// Searches for the pole that takes as much from a low frequency as `tuned` does at 44.1 kHz.
fn pole_with_the_same_loss(tuned: f64, rate_hz: f64) -> f64 {
    let loss = |d: f64, rate_hz: f64| d / ((1.0 - d) * rate_hz).powi(2);
    let (mut low, mut high) = (0.0, 1.0);
    for _ in 0..50 {
        let middle = f64::midpoint(low, high);
        if loss(middle, rate_hz) < loss(tuned, 44_100.0) {
            low = middle;
        } else {
            high = middle;
        }
    }
    low
}
