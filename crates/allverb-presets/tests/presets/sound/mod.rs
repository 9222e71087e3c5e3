//! How the presets sound through the engine. Real speech is in `tests/python/test_renderer.py`.

mod clicks;
mod decay;
mod distinct;
mod format_1;
mod odd_input;

use std::f64::consts::TAU;

use allverb_dsp::{Engine, Settings, SimdLevel, Transport};

const RATE_HZ: f64 = 48_000.0;
const TEMPO_BPM: f64 = 120.0;

type Stereo = [Vec<f32>; 2];

/// An engine in a song that is playing.
struct Player {
    engine: Engine,
    samples_played: usize,
}

impl Player {
    fn new(simd: SimdLevel) -> Self {
        Self {
            engine: Engine::with_simd(RATE_HZ as f32, simd).unwrap(),
            samples_played: 0,
        }
    }

    fn play(&mut self, settings: &Settings, [mut left, mut right]: Stereo) -> Stereo {
        let mut transport = Transport::default();
        transport.tempo_bpm = Some(TEMPO_BPM);
        transport.position_beats = Some(self.samples_played as f64 / RATE_HZ * TEMPO_BPM / 60.0);
        self.engine.set_settings(settings);
        self.engine.set_transport(transport);
        self.engine.process_stereo(&mut left, &mut right);
        self.samples_played += left.len();
        [left, right]
    }
}

/// A second-order filter to measure with, which shares no code with the engine.
struct Biquad {
    zeros: [f64; 3],
    poles: [f64; 2],
    state: [f64; 2],
}

impl Biquad {
    fn high_pass(frequency_hz: f64, q: f64) -> Self {
        Self::new(frequency_hz, q, |_| [1.0, -2.0, 1.0])
    }

    fn band_pass(frequency_hz: f64, q: f64) -> Self {
        Self::new(frequency_hz, q, |k| [k / q, 0.0, -k / q])
    }

    fn new(frequency_hz: f64, q: f64, zeros: impl Fn(f64) -> [f64; 3]) -> Self {
        let k = (TAU / 2.0 * frequency_hz / RATE_HZ).tan();
        let scale = 1.0 + k / q + k * k;
        Self {
            zeros: zeros(k).map(|zero| zero / scale),
            poles: [2.0 * (k * k - 1.0), 1.0 - k / q + k * k].map(|pole| pole / scale),
            state: [0.0; 2],
        }
    }

    fn filter(&mut self, samples: &mut [f32]) {
        for sample in samples {
            let input = f64::from(*sample);
            let output = self.zeros[0] * input + self.state[0];
            self.state = [
                self.zeros[1] * input - self.poles[0] * output + self.state[1],
                self.zeros[2] * input - self.poles[1] * output,
            ];
            *sample = output as f32;
        }
    }
}

fn samples(seconds: f64) -> usize {
    (seconds * RATE_HZ) as usize
}

fn impulse_response(settings: &Settings, seconds: f64) -> Stereo {
    let mut impulse = vec![0.0; samples(seconds)];
    impulse[0] = 1.0;
    Player::new(SimdLevel::best()).play(settings, [impulse.clone(), impulse])
}

/// The octave around a frequency.
fn octave(samples: &[f32], centre_hz: f64) -> Vec<f32> {
    let mut band = samples.to_vec();
    for _ in 0..2 {
        Biquad::band_pass(centre_hz, 1.0).filter(&mut band);
    }
    band
}

fn energy(samples: &[f32]) -> f64 {
    samples.iter().map(|s| f64::from(*s).powi(2)).sum()
}

fn peak_dbfs(samples: impl Iterator<Item = f32>) -> f32 {
    // Unlike `f32::max`, this order lets a NaN through.
    let peak = samples.map(f32::abs).max_by(f32::total_cmp);
    20.0 * peak.unwrap().log10()
}
