//! The reverb's equations, one sample at a time in double precision.

use std::array::from_fn;
use std::f64::consts::{FRAC_PI_2, FRAC_PI_4};

use allverb_dsp::settings::{AllpassMode, ReverbSettings};

use crate::support::Stereo;

pub const COMBS: [usize; 8] = [1116, 1188, 1277, 1356, 1422, 1491, 1557, 1617];
pub const ALLPASSES: [usize; 4] = [556, 441, 341, 225];
const DIFFUSERS: [[usize; 5]; 2] = [[33, 38, 45, 64, 101], [32, 41, 47, 61, 97]];

/// The wet signal.
pub fn scalar_reverb(settings: &ReverbSettings, rate_hz: f32, input: &Stereo) -> Stereo {
    let model = Model {
        settings: *settings,
        rate_hz: rate_hz.into(),
    };
    let [left, right] = model.combs([0, 1].map(|side| model.feed(input, side)));
    let (left, right) = (model.chain(left, 0), model.chain(right, 1));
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

    fn combs(&self, feed: [Vec<f64>; 2]) -> [Vec<f64>; 2] {
        let d = pole_with_the_same_loss(0.4 * f64::from(self.settings.damping), self.rate_hz);
        let mut lines: [Vec<f64>; 16] = Default::default();
        let mut low_passed = [0.0; 16];
        let mut sums = [vec![], vec![]];
        for (n, (left, right)) in feed[0].iter().zip(&feed[1]).enumerate() {
            let outputs: [f64; 16] = from_fn(|comb| {
                let length = self.length(COMBS[comb % 8] + 23 * (comb / 8), self.settings.delay);
                lagrange(&lines[comb], n as f64 - length as f64 - self.swing(comb, n))
            });
            low_passed = from_fn(|comb| (1.0 - d) * outputs[comb] + d * low_passed[comb]);
            for (comb, trip) in self.exchange(low_passed).into_iter().enumerate() {
                lines[comb]
                    .push([left, right][comb / 8] + f64::from(self.settings.feedback) * trip);
            }
            sums[0].push(outputs[..8].iter().sum());
            sums[1].push(outputs[8..].iter().sum());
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
        for tuned in ALLPASSES {
            let length = self.length(tuned + 23 * side, self.settings.delay);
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
