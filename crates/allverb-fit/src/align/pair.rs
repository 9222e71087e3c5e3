//! Listening to a track and its reference.

use super::fit::fit;
use super::spectra::{Spectra, Sums};
use super::stream::Stream;
use super::{Alignment, FRAME_SAMPLES, LONGEST_SECONDS};
use crate::Progress;
use crate::phase::{Format, PhaseError};

const LANES: usize = 6;
const FOLDS: usize = 12;
/// Long enough to find two sounds that are a second apart.
const LONG_FRAME_SAMPLES: usize = 1 << 17;

/// One of the two sounds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The sound that goes through Allverb.
    Track,
    /// The sound that it will be mixed with.
    Reference,
}

/// A track and its reference, heard block by block. Both start at the same instant.
///
/// Its memory does not grow as long as neither gets far ahead of the other.
pub struct Pair {
    streams: [Stream; 2],
    track: Format,
    short: Spectra,
    long: Spectra,
    lane_samples: usize,
    energy: [f64; 2],
    /// How much longer one sound is heard once the other has ended.
    overrun_samples: usize,
}

/// All that is kept of a pair.
pub(super) struct Heard {
    /// The folds of each lane, where each lane has the track `lane_seconds` later.
    pub lanes: Vec<Vec<Sums>>,
    pub lane_seconds: f64,
    pub long: Sums,
    /// Of the track and of the reference.
    pub energy: [f64; 2],
    pub analysis_rate_hz: f64,
    pub track_rate_hz: f64,
}

impl Pair {
    /// The settings will be exact at the track's rate. Each sound's channels are summed.
    pub fn new(track: Format, reference: Format) -> Result<Self, PhaseError> {
        track.check()?;
        let rate_hz = track.analysis_rate_hz();
        let lane_samples = (LONGEST_SECONDS * f64::from(rate_hz)) as usize / (LANES - 1);
        Ok(Self {
            streams: [
                Stream::new(track, rate_hz)?,
                Stream::new(reference, rate_hz)?,
            ],
            track,
            short: Spectra::new(FRAME_SAMPLES, LANES, lane_samples, FOLDS),
            long: Spectra::new(LONG_FRAME_SAMPLES, 1, 0, 1),
            lane_samples,
            energy: [0.0; 2],
            overrun_samples: rate_hz as usize,
        })
    }

    /// The sound to [`push`](Self::push) next, or `None` once more of either would be of no use.
    pub fn wanted(&self) -> Option<Role> {
        let open = [Role::Track, Role::Reference]
            .into_iter()
            .filter(|&role| !self.streams[role as usize].ended && self.overrun_samples > 0);
        open.min_by_key(|&role| self.streams[role as usize].ready.len())
    }

    /// Takes the next whole, interleaved frames of one sound.
    pub fn push(&mut self, role: Role, interleaved: &[f32]) {
        if !self.streams[role as usize].ended && self.overrun_samples > 0 {
            self.streams[role as usize].push(interleaved);
            self.analyse();
        }
    }

    /// Says that one sound is over.
    pub fn end(&mut self, role: Role) {
        self.streams[role as usize].end();
        self.analyse();
    }

    /// Finds the settings for what was heard.
    pub fn align(mut self, progress: &Progress) -> Result<Alignment, PhaseError> {
        progress.check()?;
        self.end(Role::Track);
        self.end(Role::Reference);
        let [track, reference] = &self.streams;
        for (stream, name, silent) in [
            (reference, "reference", PhaseError::SilentReference),
            (track, "track", PhaseError::SilentTrack),
        ] {
            if stream.cancels_itself() {
                return Err(PhaseError::SidesCancel(name));
            } else if stream.is_silent() {
                return Err(silent);
            }
        }
        let analysis_rate_hz = f64::from(self.track.analysis_rate_hz());
        let heard = Heard {
            lanes: self.short.finish().into_iter().map(trimmed).collect(),
            lane_seconds: self.lane_samples as f64 / analysis_rate_hz,
            long: Sums::total(&self.long.finish()[0]),
            energy: self.energy,
            analysis_rate_hz,
            track_rate_hz: self.track.sample_rate_hz.into(),
        };
        fit(&heard, progress)
    }

    fn analyse(&mut self) {
        for (this, other) in [(0, 1), (1, 0)] {
            let had = self.streams[this].ready.len();
            let behind = self.streams[other].ready.len().saturating_sub(had);
            if self.streams[this].ended {
                let silence = behind.min(self.overrun_samples);
                self.overrun_samples -= silence;
                self.streams[this].ready.resize(had + silence, 0.0);
            }
        }
        let [track, reference] = self.streams.each_ref().map(|stream| &stream.ready);
        let length = track.len().min(reference.len());
        for (track, reference) in
            (track[..length].chunks(FRAME_SAMPLES)).zip(reference[..length].chunks(FRAME_SAMPLES))
        {
            self.short.push([track, reference]);
            self.long.push([track, reference]);
        }
        for (stream, energy) in self.streams.iter_mut().zip(&mut self.energy) {
            let samples = stream.ready.drain(..length);
            *energy = samples.fold(*energy, |sum, x| sum + f64::from(x).powi(2));
        }
    }
}

/// A capture starts and stops in the middle of the sound, at one instant on both sides, which
/// looks like no delay. So the overhanging frames count only if little else was heard.
fn trimmed(mut folds: Vec<Sums>) -> Vec<Sums> {
    let whole: f64 = folds.iter().map(Sums::track_power).sum();
    folds.pop_if(|overhang| overhang.track_power() < 0.9 * whole);
    folds
}
