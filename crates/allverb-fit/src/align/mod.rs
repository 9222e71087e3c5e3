//! Aligns a track with a reference, so that the two add up.
//!
//! ```
//! use allverb_dsp::Settings;
//! use allverb_fit::align::{Pair, Role};
//! use allverb_fit::{Format, Progress};
//!
//! let mut random = fastrand::Rng::with_seed(1);
//! let noise: Vec<f32> = (0..48_096).map(|_| random.f32() - 0.5).collect();
//! let mono = Format { sample_rate_hz: 48_000, channels: 1 };
//! let mut pair = Pair::new(mono, mono)?;
//! pair.push(Role::Track, &noise[96..]);
//! pair.push(Role::Reference, &noise[..48_000]);
//!
//! let mut settings = Settings::default();
//! pair.align(&Progress::default())?.apply(&mut settings);
//! assert!((settings.time_shift_ms - 2.0).abs() < 0.001);
//! # Ok::<(), allverb_fit::PhaseError>(())
//! ```

mod arrival;
mod curve;
mod evidence;
mod fit;
mod loss;
mod pair;
mod search;
mod spectra;
mod stream;

use std::fmt;

use allverb_dsp::Settings;
use allverb_dsp::settings::{Polarity, limits};

pub use curve::{Point, Sum};
pub use pair::{Pair, Role};

use crate::phase::{Candidate, set_bands};

/// About 170 ms at the rate of the analysis.
const FRAME_SAMPLES: usize = 8192;
const LONGEST_SECONDS: f64 = *limits::TIME_SHIFT_MS.end() as f64 / 1e3;

/// The settings that align a track, and what they gain.
#[derive(Clone, Debug)]
pub struct Alignment {
    /// What cancels with the track as it came: the mean over thirds of an octave.
    pub loss_before_db: f32,
    /// What cancels with the best plain delay and polarity.
    pub loss_plain_db: f32,
    /// What cancels with these settings.
    pub loss_after_db: f32,
    /// From 20 Hz to 20 kHz, or to where the sounds end.
    pub curve: Vec<Point>,
    found: Candidate,
}

impl Alignment {
    /// Sets Time Shift, Polarity and the bands on the input.
    pub fn apply(&self, settings: &mut Settings) {
        settings.time_shift_ms = ((self.found.delay_seconds * 1e7).round() / 1e4) as f32;
        settings.polarity = if self.found.inverted {
            Polarity::Invert
        } else {
            Polarity::Normal
        };
        set_bands(settings, &self.found.bands);
    }
}

impl fmt::Display for Alignment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{:.2} dB cancelled before and {:.2} dB after; the best plain delay leaves {:.2} dB",
            self.loss_before_db, self.loss_after_db, self.loss_plain_db
        )
    }
}
