//! Rooms with known figures, and a way to measure that shares no code with the fit.

use allverb_dsp::{Engine, Settings};
use allverb_fit::Progress;
use allverb_fit::room::{Error, Match, match_samples};
use rustfft::num_complex::Complex32;
use rustfft::{Fft, FftDirection, algorithm::Radix4};

pub const RATE_HZ: u32 = 48_000;
pub const OCTAVES_HZ: [f32; 7] = [125., 250., 500., 1e3, 2e3, 4e3, 8e3];

pub type Channels = Vec<Vec<f32>>;

pub fn samples(seconds: f32) -> usize {
    (seconds * RATE_HZ as f32) as usize
}

/// Two sides, from a function of the time in seconds and of white noise with a power of 1.
pub fn stereo(seconds: f32, rate_hz: u32, seed: u64, of: impl Fn(f32, f32) -> f32) -> Channels {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut side = || {
        let noise = |n| {
            of(
                n as f32 / rate_hz as f32,
                12f32.sqrt() * (random.f32() - 0.5),
            )
        };
        (0..(seconds * rate_hz as f32) as usize)
            .map(noise)
            .collect()
    };
    vec![side(), side()]
}

pub fn fall(seconds: f32, decay_seconds: f32) -> f32 {
    0.001f32.powf(seconds / decay_seconds)
}

/// A white room with no direct sound.
pub fn plain_room(decay_seconds: f32) -> Channels {
    stereo(1.3 * decay_seconds, RATE_HZ, 1, |t, noise| {
        noise * fall(t, decay_seconds)
    })
}

/// Changes each sample, knowing its time in seconds and a noise with a power of 1.
pub fn changed(channels: &Channels, change: impl Fn(f32, f32, f32) -> f32) -> Channels {
    let noise = stereo(
        channels[0].len() as f32 / RATE_HZ as f32 + 0.1,
        RATE_HZ,
        2,
        |_, x| x,
    );
    let side = |(side, noise): (&Vec<f32>, Vec<f32>)| {
        let pairs = side.iter().zip(noise).enumerate();
        pairs
            .map(|(n, (x, noise))| change(*x, n as f32 / RATE_HZ as f32, noise))
            .collect()
    };
    channels.iter().zip(noise).map(side).collect()
}

pub fn after_silence(channels: &Channels, seconds: f32) -> Channels {
    let side = |side: &Vec<f32>| [&vec![0.0; samples(seconds)][..], side].concat();
    channels.iter().map(side).collect()
}

pub fn with_direct(mut channels: Channels, size: f32) -> Channels {
    channels.iter_mut().for_each(|side| side[0] = size);
    channels
}

pub fn try_match(channels: &Channels) -> Result<Match, Error> {
    match_samples(
        channels,
        RATE_HZ,
        &Settings::default(),
        &Progress::default(),
    )
}

pub fn impulse_response(settings: &Settings, mix: f32, seconds: f32) -> Channels {
    let mut settings = *settings;
    settings.reverb.mix = mix;
    let mut engine = Engine::new(RATE_HZ as f32).unwrap();
    engine.set_settings(&settings);
    let mut sides = with_direct(vec![vec![0.0; samples(seconds)]; 2], 1.0);
    let [left, right] = &mut sides[..] else {
        unreachable!()
    };
    engine.process_stereo(left, right);
    sides
}

/// Filters without a delay, by a gain for each frequency.
pub fn filtered(side: &[f32], gain: impl Fn(f32) -> f32) -> Vec<f32> {
    let length = (side.len() + samples(0.2)).next_power_of_two();
    let mut bins = Vec::from_iter(side.iter().map(Complex32::from));
    bins.resize(length, Complex32::ZERO);
    Radix4::new(length, FftDirection::Forward).process(&mut bins);
    for (n, bin) in bins.iter_mut().enumerate() {
        *bin *= gain(n.min(length - n) as f32 * RATE_HZ as f32 / length as f32) / length as f32;
    }
    Radix4::new(length, FftDirection::Inverse).process(&mut bins);
    bins[..side.len()].iter().map(|bin| bin.re).collect()
}

pub fn octave(side: &[f32], centre_hz: f32) -> Vec<f32> {
    let off_centre = |hz: f32| 2f32.sqrt() * (hz / centre_hz - centre_hz / hz);
    filtered(side, |hz| (1.0 + off_centre(hz).powi(8)).sqrt().recip())
}

pub fn energy(samples: &[f32]) -> f32 {
    samples.iter().map(|x| f64::from(x * x)).sum::<f64>() as f32
}

/// The decay in seconds, the gain in dB and the clarity in dB of one octave.
pub fn measure(channels: &Channels, centre_hz: f32) -> [f32; 3] {
    let [left, right] = [0, 1].map(|side| octave(&channels[side], centre_hz));
    let pairs = left
        .chunks(samples(0.001))
        .zip(right.chunks(samples(0.001)));
    let mut to_come: Vec<f32> = pairs.map(|(l, r)| energy(l) + energy(r)).collect();
    for ms in (1..to_come.len()).rev() {
        to_come[ms - 1] += to_come[ms];
    }
    let ms_until = |db: f32| to_come.partition_point(|x| 10.0 * (x / to_come[0]).log10() > db);
    [
        0.002 * (ms_until(-35.0) - ms_until(-5.0)) as f32,
        10.0 * (to_come[0] / centre_hz).log10(),
        10.0 * (to_come[0] / to_come[50] - 1.0).log10(),
    ]
}

pub fn rms(values: impl IntoIterator<Item = f32>) -> f32 {
    let values: Vec<_> = values.into_iter().collect();
    (energy(&values) / values.len() as f32).sqrt()
}

/// Holds the engine's real output at the matched settings against the wet part of a room.
#[track_caller]
pub fn assert_near(name: &str, found: &Match, wet: &Channels, limits: [f32; 3]) {
    let seconds = wet[0].len() as f32 / RATE_HZ as f32;
    let ours = impulse_response(&found.settings, 1.0, seconds);
    let pairs: Vec<_> = (found.octaves.iter())
        .map(|each| [&ours, wet].map(|sound| measure(sound, each.frequency_hz)))
        .collect();
    let louder_db = pairs.iter().map(|[a, b]| a[1] - b[1]).sum::<f32>() / pairs.len() as f32;
    let errors = [
        100.0 * rms(pairs.iter().map(|[a, b]| a[0] / b[0] - 1.0)),
        rms(pairs.iter().map(|[a, b]| a[1] - b[1] - louder_db)),
        rms(pairs[2..].iter().map(|[a, b]| a[2] - b[2])),
    ];
    println!("{name}: {errors:.1?}");
    let is_near = errors
        .iter()
        .zip(limits)
        .all(|(error, limit)| *error <= limit);
    assert!(is_near, "{name}: {errors:?} against {limits:?}");
    assert_eq!(found.shortfall, None, "{name}");
}
