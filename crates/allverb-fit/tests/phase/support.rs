//! Signals, textbook filters and the engine.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};

use allverb_dsp::settings::BandType;
use allverb_dsp::{Engine, Settings};
use allverb_fit::align::{Alignment, Pair, Role};
use allverb_fit::{Format, PhaseError, Progress};

pub const RATE_HZ: u32 = 48_000;
pub const MONO: Format = format(RATE_HZ, 1);

pub const fn format(sample_rate_hz: u32, channels: usize) -> Format {
    Format {
        sample_rate_hz,
        channels,
    }
}

pub fn samples(seconds: f64) -> usize {
    (seconds * f64::from(RATE_HZ)).round() as usize
}

pub fn noise(seed: u64, seconds: f64) -> Vec<f32> {
    let mut random = fastrand::Rng::with_seed(seed);
    (0..samples(seconds)).map(|_| random.f32() - 0.5).collect()
}

pub fn impulse(seconds: f64) -> Vec<f32> {
    let mut impulse = vec![0.0; samples(seconds)];
    impulse[0] = 1.0;
    impulse
}

/// Bursts of noise that die away, two a second.
pub fn hits(seed: u64, seconds: f64) -> Vec<f32> {
    let level = |n: usize| (-((n % samples(0.5)) as f32) / samples(0.03) as f32).exp();
    let bursts = noise(seed, seconds).into_iter().enumerate();
    late(&Vec::from_iter(bursts.map(|(n, x)| x * level(n))), 0.2)
}

/// As long as before.
pub fn late(signal: &[f32], seconds: f64) -> Vec<f32> {
    let silence = std::iter::repeat_n(0.0, samples(seconds));
    let late = silence.chain(signal.iter().copied());
    late.take(signal.len()).collect()
}

pub fn mix(a: &[f32], b: &[f32], gain_of_b: f32) -> Vec<f32> {
    a.iter().zip(b).map(|(a, b)| a + gain_of_b * b).collect()
}

pub fn scaled(signal: &[f32], gain: f32) -> Vec<f32> {
    signal.iter().map(|x| gain * x).collect()
}

pub fn interleaved(left: &[f32], right: &[f32]) -> Vec<f32> {
    left.iter().zip(right).flat_map(|(&l, &r)| [l, r]).collect()
}

pub fn level_db(signal: &[f32]) -> f64 {
    let energy: f64 = signal.iter().map(|&x| f64::from(x).powi(2)).sum();
    10.0 * (energy / signal.len() as f64).log10()
}

#[derive(Clone, Copy)]
pub enum Pass {
    Low,
    High,
}

/// A second-order filter in direct form.
pub fn filtered(signal: &[f32], pass: Pass, hz: f64, q: f64) -> Vec<f32> {
    let (sin, cos) = (TAU * hz / f64::from(RATE_HZ)).sin_cos();
    let (outer, middle) = match pass {
        Pass::Low => ((1.0 - cos) / 2.0, 1.0 - cos),
        Pass::High => ((1.0 + cos) / 2.0, -1.0 - cos),
    };
    let alpha = sin / (2.0 * q);
    let [mut x1, mut x2, mut y1, mut y2] = [0.0; 4];
    let output = signal.iter().map(|&x| {
        let x = f64::from(x);
        let fed_back = 2.0 * cos * y1 - (1.0 - alpha) * y2;
        let y = (outer * (x + x2) + middle * x1 + fed_back) / (1.0 + alpha);
        [x1, x2, y1, y2] = [x, x1, y, y1];
        y as f32
    });
    output.collect()
}

/// The sum of a fourth-order Linkwitz-Riley crossover.
pub fn crossover(signal: &[f32], hz: f64) -> Vec<f32> {
    let [low, high] = [Pass::Low, Pass::High].map(|pass| {
        let once = filtered(signal, pass, hz, FRAC_1_SQRT_2);
        filtered(&once, pass, hz, FRAC_1_SQRT_2)
    });
    mix(&low, &high, 1.0)
}

/// The defaults without the reverb, and then with a fit applied.
pub fn dry(apply: impl FnOnce(&mut Settings)) -> Settings {
    let mut settings = Settings::default();
    settings.reverb.enabled = false;
    apply(&mut settings);
    settings
}

pub fn bands_in_use(settings: &Settings) -> usize {
    let kinds = settings.bands.iter().map(|band| band.kind);
    kinds.filter(|&kind| kind != BandType::Off).count()
}

pub fn render(settings: &Settings, signal: &[f32]) -> Vec<f32> {
    let mut engine = Engine::new(RATE_HZ as f32).unwrap();
    engine.set_settings(settings);
    let mut output = signal.to_vec();
    engine.process_mono(&mut output);
    output
}

/// Streams two sounds as the renderer does, in blocks of `frames`.
pub fn streamed(sounds: [(Format, &[f32]); 2], frames: usize) -> Result<Pair, PhaseError> {
    let mut pair = Pair::new(sounds[0].0, sounds[1].0)?;
    let mut blocks = sounds.map(|(format, sound)| sound.chunks(frames * format.channels));
    while let Some(role) = pair.wanted() {
        match blocks[usize::from(role == Role::Reference)].next() {
            Some(block) => pair.push(role, block),
            None => pair.end(role),
        }
    }
    Ok(pair)
}

pub fn align(track: &[f32], reference: &[f32]) -> Result<Alignment, PhaseError> {
    streamed([(MONO, track), (MONO, reference)], 4096)?.align(&Progress::default())
}
