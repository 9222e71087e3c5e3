//! One pass over the whole sound: its peak through the real engine, and its loudest moments.

use allverb_dsp::{Engine, Settings};

use crate::phase::{Candidate, Format, PhaseError, cleaned, set_bands};

/// Long enough for the bands to settle in the first half of an excerpt.
const STRETCH_SECONDS: f64 = 0.04;

/// Two stretches of one channel. The second is the loud one.
pub(super) struct Excerpt {
    pub samples: Vec<f32>,
    loudness: f32,
}

pub(super) struct Listener<'a> {
    /// For each candidate, an engine for each two channels.
    engines: Vec<Vec<Engine>>,
    peaks: Vec<f32>,
    /// For each channel, the last stretch and what has come of this one.
    recent: Vec<Vec<f32>>,
    stretch_samples: usize,
    known: &'a [Excerpt],
    wanted: usize,
    loudest: Vec<Excerpt>,
}

impl<'a> Listener<'a> {
    /// Keeps the `wanted` excerpts that peak highest through the candidates and are not `known`.
    pub fn new(
        format: Format,
        candidates: &[Candidate],
        known: &'a [Excerpt],
        wanted: usize,
    ) -> Result<Self, PhaseError> {
        let engine = |candidate: &Candidate| {
            let mut settings = Settings::default();
            settings.reverb.enabled = false;
            set_bands(&mut settings, &candidate.bands);
            let mut engine = Engine::new(format.sample_rate_hz as f32)
                .map_err(|_| PhaseError::SampleRate(format.sample_rate_hz))?;
            engine.set_settings(&settings);
            Ok(engine)
        };
        let engines = candidates.iter().map(|candidate| {
            let pairs = 0..format.channels.div_ceil(2);
            pairs.map(|_| engine(candidate)).collect()
        });
        let stretch_samples = (STRETCH_SECONDS * f64::from(format.sample_rate_hz)) as usize;
        Ok(Self {
            engines: engines.collect::<Result<_, PhaseError>>()?,
            peaks: vec![0.0; candidates.len()],
            recent: vec![vec![0.0; stretch_samples]; format.channels],
            stretch_samples,
            known,
            wanted,
            loudest: Vec::new(),
        })
    }

    pub fn push(&mut self, interleaved: &[f32]) {
        for frame in interleaved.chunks_exact(self.recent.len()) {
            for (recent, &sample) in self.recent.iter_mut().zip(frame) {
                recent.push(cleaned(sample));
            }
            if self.recent[0].len() == 2 * self.stretch_samples {
                self.hear_stretch();
            }
        }
    }

    /// The peak through each candidate, and the excerpts.
    pub fn finish(mut self) -> (Vec<f32>, Vec<Excerpt>) {
        // The bands still hold sound.
        self.push(&vec![0.0; 4 * self.stretch_samples * self.recent.len()]);
        (self.peaks, self.loudest)
    }

    fn hear_stretch(&mut self) {
        let mut loudness = vec![0.0; self.recent.len()];
        for (engines, peak) in self.engines.iter_mut().zip(&mut self.peaks) {
            let pairs = self.recent.chunks(2).zip(loudness.chunks_mut(2));
            for (engine, (inputs, loudness)) in engines.iter_mut().zip(pairs) {
                let mut sides =
                    [0, inputs.len() - 1].map(|side| inputs[side][self.stretch_samples..].to_vec());
                let [left, right] = &mut sides;
                engine.process_stereo(left, right);
                for (side, loudness) in sides.iter().zip(loudness) {
                    let own = side.iter().fold(0f32, |peak, x| peak.max(x.abs()));
                    *peak = peak.max(own);
                    *loudness += own.powi(4);
                }
            }
        }
        for (channel, loudness) in loudness.into_iter().enumerate() {
            self.consider(channel, loudness);
        }
        for recent in &mut self.recent {
            recent.drain(..self.stretch_samples);
        }
    }

    fn consider(&mut self, channel: usize, loudness: f32) {
        let samples = &self.recent[channel];
        let rank = (self.loudest).partition_point(|kept| kept.loudness >= loudness);
        // A loop, or mono on two channels, would fill the list with one excerpt.
        let mut kept = self.known.iter().chain(&self.loudest);
        if rank < self.wanted && !kept.any(|kept| kept.samples == *samples) {
            let excerpt = Excerpt {
                samples: samples.clone(),
                loudness,
            };
            self.loudest.insert(rank, excerpt);
            self.loudest.truncate(self.wanted);
        }
    }
}
