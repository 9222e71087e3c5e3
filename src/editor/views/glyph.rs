//! Small pictures of a menu's options, as lines in the square from -1 to 1, with y upwards.

use std::f32::consts::PI;

use allverb_dsp::settings::{BandChannel, BandRoute, BandType, PhaserShape};
use egui::{Pos2, pos2};

pub fn shape(shape: PhaserShape) -> Vec<Vec<Pos2>> {
    vec![match shape {
        PhaserShape::Triangle => path(&[(-1.0, 0.0), (-0.5, 1.0), (0.5, -1.0), (1.0, 0.0)]),
        PhaserShape::RampUp => ramps(1.0),
        PhaserShape::RampDown => ramps(-1.0),
        PhaserShape::Square => steps(&[1.0, -1.0, 1.0, -1.0]),
        PhaserShape::Random => steps(&[-0.3, 1.0, 0.2, -1.0, 0.6]),
        PhaserShape::Envelope => {
            curve(|x| 2.0 * (6.0 * (x + 1.0)).min((-2.0 * (x + 0.83)).exp()) - 1.0)
        }
        _ => curve(|x| -(PI * x).sin()),
    }]
}

/// The magnitude of a bell or shelf, and the phase of an allpass.
pub fn band_type(kind: BandType) -> Vec<Vec<Pos2>> {
    vec![match kind {
        BandType::Allpass1 => curve(|x| -0.55 * (2.2 * x).tanh()),
        BandType::Allpass2 => curve(|x| -(6.0 * x).tanh()),
        BandType::Bell => curve(|x| 1.8 * (-9.0 * x * x).exp() - 0.8),
        BandType::LowShelf => curve(|x| 0.5 - 0.5 * (6.0 * x).tanh()),
        BandType::HighShelf => curve(|x| 0.5 + 0.5 * (6.0 * x).tanh()),
        _ => path(&[(-1.0, 0.0), (1.0, 0.0)]),
    }]
}

/// Two overlapping rings for both sides, or the one ring of a side.
pub fn channel(channel: BandChannel) -> Vec<Vec<Pos2>> {
    let ring = |center: f32| {
        let point = |angle: f32| pos2(center + 0.38 * angle.cos(), 0.9 * angle.sin());
        (0..=32)
            .map(|step| point(step as f32 * PI / 16.0))
            .collect()
    };
    match channel {
        BandChannel::Left => vec![ring(-0.5)],
        BandChannel::Right => vec![ring(0.5)],
        _ => vec![ring(-0.22), ring(0.22)],
    }
}

/// A hit with its tail, or the tail alone.
pub fn route(route: BandRoute) -> Vec<Vec<Pos2>> {
    let bar = |(index, height): (usize, f32)| {
        let x = 0.25 * index as f32 - 0.75;
        path(&[(x, -height), (x, height)])
    };
    let heights = [1.0, 0.0, 0.55, 0.42, 0.3, 0.2, 0.12]
        .into_iter()
        .enumerate();
    let hidden = usize::from(route == BandRoute::TailOnly);
    heights
        .skip(hidden)
        .filter(|it| it.1 > 0.0)
        .map(bar)
        .collect()
}

fn path(points: &[(f32, f32)]) -> Vec<Pos2> {
    points.iter().map(Pos2::from).collect()
}

fn curve(height: impl Fn(f32) -> f32) -> Vec<Pos2> {
    let across = (-24..=24).map(|step| step as f32 / 24.0);
    across.map(|x| pos2(x, height(x))).collect()
}

fn ramps(end: f32) -> Vec<Pos2> {
    path(&[
        (-1.0, -end),
        (0.0, end),
        (0.0, -end),
        (1.0, end),
        (1.0, -end),
    ])
}

fn steps(heights: &[f32]) -> Vec<Pos2> {
    let edge = |index: usize| 2.0 * index as f32 / heights.len() as f32 - 1.0;
    let level = |(index, &y)| [pos2(edge(index), y), pos2(edge(index + 1), y)];
    heights.iter().enumerate().flat_map(level).collect()
}
