//! Makes and compares audio.

use std::process::Command;

use allverb_dsp::{Engine, Transport};
use allverb_hosts::{Audio, Event, SAMPLE_RATE_HZ, Timed, random};
use allverb_params::Values;
use fastrand::Rng;

pub const SECOND: usize = SAMPLE_RATE_HZ as usize;

pub fn noise(samples: usize) -> Audio {
    random::noise(&mut Rng::with_seed(1), samples)
}

pub fn silence(samples: usize) -> Audio {
    vec![vec![0.0; samples]; 2]
}

pub const SPEECH_RATE_HZ: f64 = 22_050.0;
pub const SPEECH_PAUSE_SAMPLES: usize = 11_025;

/// A sentence and a pause, or `None` if the test has to be skipped.
pub fn speech() -> Option<Audio> {
    let mut espeak = Command::new("espeak-ng");
    let Ok(spoken) = espeak
        .args(["--stdout", "Every filter passes all."])
        .output()
    else {
        super::skip("espeak-ng", "espeak-ng");
        return None;
    };
    // espeak-ng streams 16-bit mono, after a header with no true length in it.
    let samples = spoken.stdout[44..].as_chunks().0.iter();
    let speech = samples.map(|&bytes| f32::from(i16::from_le_bytes(bytes)) / 65_536.0);
    Some(vec![
        Vec::from_iter(
            speech.chain([0.0; SPEECH_PAUSE_SAMPLES])
        );
        2
    ])
}

/// The amplitude of one frequency in a signal at the usual rate.
pub fn amplitude_at(samples: &[f32], frequency_hz: f64) -> f64 {
    let feedback = 2.0 * (std::f64::consts::TAU * frequency_hz / SAMPLE_RATE_HZ).cos();
    let (mut last, mut before) = (0.0, 0.0);
    for &sample in samples {
        (last, before) = (f64::from(sample) + feedback * last - before, last);
    }
    2.0 * (last * last + before * before - feedback * last * before).sqrt() / samples.len() as f64
}

/// Infinite if any sample is not a number.
pub fn peak_dbfs(audio: &[Vec<f32>]) -> f32 {
    let level = |sample: &f32| {
        if sample.is_nan() {
            f32::INFINITY
        } else {
            sample.abs()
        }
    };
    20.0 * audio
        .iter()
        .flatten()
        .map(level)
        .fold(0.0, f32::max)
        .log10()
}

pub fn difference_dbfs(a: &Audio, b: &Audio) -> f32 {
    assert_eq!((a.len(), a[0].len()), (b.len(), b[0].len()));
    let subtract =
        |(a, b): (&Vec<f32>, _)| a.iter().zip(b).map(|(a, b): (_, &f32)| a - b).collect();
    peak_dbfs(&Vec::from_iter(a.iter().zip(b).map(subtract)))
}

/// The two are audible, and differ by less than -100 dB.
#[track_caller]
pub fn assert_same_sound(a: &Audio, b: &Audio) {
    let (peak_dbfs, difference_dbfs) = (peak_dbfs(a), difference_dbfs(a, b));
    assert!(
        (-70.0..60.0).contains(&peak_dbfs),
        "peak of {peak_dbfs} dBFS"
    );
    let limit_dbfs = peak_dbfs.max(0.0) - 100.0;
    assert!(
        difference_dbfs < limit_dbfs,
        "they differ by {difference_dbfs} dBFS"
    );
}

/// The engine with no plugin around it.
pub struct Bare {
    engine: Engine,
    values: Values,
}

impl Bare {
    pub fn new(values: &Values) -> Self {
        Self::at_rate(values, SAMPLE_RATE_HZ)
    }

    pub fn at_rate(&values: &Values, sample_rate_hz: f64) -> Self {
        let mut engine = Engine::new(sample_rate_hz as f32).unwrap();
        engine.set_settings(&values.to_settings());
        Self { engine, values }
    }

    pub fn with_transport(mut self, transport: Transport) -> Self {
        self.engine.set_transport(transport);
        self
    }

    /// Stops at each sample that has events, to make the changes.
    pub fn play(&mut self, input: &Audio, events: &[Timed]) -> Audio {
        let [mut left, mut right] = [input[0].clone(), input[1].clone()];
        let mut start = 0;
        for events in events.chunk_by(|a, b| a.0 == b.0) {
            let end = events[0].0;
            (self.engine).process_stereo(&mut left[start..end], &mut right[start..end]);
            for &(_, event) in events {
                let Event::Set(param, position) = event else {
                    panic!("the engine has no {event:?}");
                };
                self.values.set(param, param.from_position(position));
            }
            self.engine.set_settings(&self.values.to_settings());
            start = end;
        }
        (self.engine).process_stereo(&mut left[start..], &mut right[start..]);
        vec![left, right]
    }
}
