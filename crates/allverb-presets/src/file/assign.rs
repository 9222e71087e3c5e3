//! Sets parameters from keys and values as people write them.

use allverb_params::{Param, Values};

use super::error::{Cause, ReadError};
use crate::Preset;

/// What people call the time that Feedback sets.
const DECAY_KEYS: [&str; 4] = ["decay", "decaytime", "reverbtime", "rt60"];

/// A preset knows no sample rate, and the decay hardly depends on it.
const DECAY_RATE_HZ: f32 = 48_000.0;

/// How far a decay may lie past what Feedback reaches, so that a rounded figure is taken.
const DECAY_TOLERANCE: f32 = 0.05;

/// A decay time waits for the end, because the Feedback that gives it depends on other values.
pub(super) struct Assigner<'a> {
    values: &'a mut Values,
    decay_seconds: Option<f32>,
}

impl Preset {
    /// Changes `values` as these keys and values would in a preset file. Of two for one parameter
    /// the later counts. An error comes with the index of the pair that caused it.
    pub fn assign(values: &mut Values, pairs: &[(&str, &str)]) -> Result<(), (usize, ReadError)> {
        let mut assigner = Assigner::new(values);
        let mut feedback_index = 0;
        for (index, (key, text)) in pairs.iter().enumerate() {
            if assigner
                .set(key, text)
                .map_err(|cause| (index, cause.into()))?
                == Param::FEEDBACK
            {
                feedback_index = index;
            }
        }
        assigner
            .finish()
            .map_err(|cause| (feedback_index, cause.into()))
    }
}

impl<'a> Assigner<'a> {
    pub fn new(values: &'a mut Values) -> Self {
        Self {
            values,
            decay_seconds: None,
        }
    }

    /// Returns the parameter that the key stands for.
    pub fn set(&mut self, key: &str, text: &str) -> Result<Param, Cause> {
        let seconds = Values::parse_seconds(text);
        if DECAY_KEYS.contains(&key.to_lowercase().replace([' ', '_', '-'], "").as_str()) {
            let seconds = seconds.or_else(|| Values::parse_seconds(&format!("{text} s")));
            self.decay_seconds = Some(seconds.ok_or_else(|| Cause::NotATime(text.into()))?);
            return Ok(Param::FEEDBACK);
        }
        let param = Param::find(key)?;
        if param == Param::FEEDBACK {
            self.decay_seconds = seconds;
        }
        if param != Param::FEEDBACK || seconds.is_none() {
            self.values.set(param, param.parse(text)?);
        }
        Ok(param)
    }

    pub fn finish(self) -> Result<(), Cause> {
        let Some(wanted_seconds) = self.decay_seconds else {
            return Ok(());
        };
        let feedback = self
            .values
            .feedback_for_decay(wanted_seconds, DECAY_RATE_HZ);
        self.values.set(Param::FEEDBACK, feedback);
        let nearest_seconds = self.values.decay_seconds(DECAY_RATE_HZ);
        match (nearest_seconds - wanted_seconds).abs() <= DECAY_TOLERANCE * nearest_seconds {
            true => Ok(()),
            false => Err(Cause::DecayOutOfRange {
                wanted_seconds,
                nearest_seconds,
            }),
        }
    }
}
