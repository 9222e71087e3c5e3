//! The reverb's equations one sample at a time in double precision, without Density or Modulation.

use std::collections::VecDeque;

use allverb_dsp::settings::{AllpassMode, ReverbSettings};

use super::Stereo;

/// The wet signal.
pub fn scalar_reverb(settings: &ReverbSettings, rate_hz: f32, input: &Stereo) -> Stereo {
    let [left, right] = [0, 1].map(|side| one_side(settings, rate_hz.into(), input, side));
    let width = f64::from(settings.width);
    [(&left, &right), (&right, &left)].map(|(same, other)| {
        let mix = |(same, other): (&f64, &f64)| {
            (same * (1.0 + width) + other * (1.0 - width)) as f32 / 2.0
        };
        same.iter().zip(other).map(mix).collect()
    })
}

fn one_side(settings: &ReverbSettings, rate_hz: f64, input: &Stereo, side: usize) -> Vec<f64> {
    let [f, g, separation, delay] = [
        settings.feedback,
        settings.diffusion,
        settings.separation,
        settings.delay,
    ]
    .map(f64::from);
    let line = |tuned: usize| {
        let length = (tuned + 23 * side) as f64 * delay * rate_hz / 44_100.0;
        VecDeque::from(vec![0.0; length.round() as usize])
    };
    let mut combs = [1116, 1188, 1277, 1356, 1422, 1491, 1557, 1617].map(|n| (line(n), 0.0));
    let mut allpasses = [556, 441, 341, 225].map(line);
    let d = pole_with_the_same_loss(0.4 * f64::from(settings.damping), rate_hz);
    let original = settings.allpass == AllpassMode::Original;
    let stage_power = if original {
        1.0 + 1.0 / (1.0 - g * g)
    } else {
        1.0
    };
    let make_up = ((1.0 + 1.0 / 0.75) / stage_power).powi(2);

    let tick = |(&own, &other): (&f32, &f32)| {
        let feed =
            0.015 * ((1.0 + separation) * f64::from(own) + (1.0 - separation) * f64::from(other));
        let mut x = 0.0;
        for (line, s) in &mut combs {
            let y = line.pop_front().unwrap();
            *s = (1.0 - d) * y + d * *s;
            line.push_back(feed + f * *s);
            x += y;
        }
        for line in &mut allpasses {
            let delayed = line.pop_front().unwrap();
            let v = x + g * delayed;
            line.push_back(v);
            x = if original {
                delayed - x
            } else {
                delayed - g * v
            };
        }
        x * make_up
    };
    input[side].iter().zip(&input[1 - side]).map(tick).collect()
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
