//! Feedback as a decay time, which depends on the other values.

use allverb_dsp::reverb;

use super::{ParseError, number, plain};
use crate::scale::{Scale, Taper, Unit};
use crate::{Param, Values};

/// Its top only decides that "1,200 ms" is thousands and "1,200 s" is not.
const DECAY_MS: Scale = Scale::new(0.0..=100_000.0, Taper::Linear, Unit::Milliseconds);

impl Values {
    /// The frequency whose decay stands for the reverb's.
    pub const DECAY_HZ: f32 = 500.0;

    /// The time in which the reverb falls by 60 dB at [`Values::DECAY_HZ`], when it is not frozen.
    pub fn decay_seconds(&self, sample_rate_hz: f32) -> f32 {
        let mut settings = self.to_settings().reverb;
        settings.freeze = false;
        reverb::decay_seconds(&settings, Self::DECAY_HZ, sample_rate_hz)
    }

    /// The Feedback that comes nearest to this decay, with the other values as they are.
    pub fn feedback_for_decay(&self, seconds: f32, sample_rate_hz: f32) -> f32 {
        let settings = self.to_settings().reverb;
        let feedback =
            reverb::feedback_for_decay(&settings, seconds, Self::DECAY_HZ, sample_rate_hz);
        Param::FEEDBACK.confine(feedback)
    }

    /// The seconds in a time with its unit, such as "2.5 s", "2,5 sec" or "800 ms".
    pub fn parse_seconds(text: &str) -> Option<f32> {
        let text = plain(text);
        let ms = number::read(&text, &DECAY_MS).ok()?;
        (ms >= 0.0 && text.ends_with(char::is_alphabetic)).then_some((ms / 1000.0) as f32)
    }

    /// As [`Param::parse`], except that Feedback also takes a decay time.
    pub fn parse(&self, param: Param, text: &str, sample_rate_hz: f32) -> Result<f32, ParseError> {
        match Self::parse_seconds(text).filter(|_| param == Param::FEEDBACK) {
            Some(seconds) => Ok(self.feedback_for_decay(seconds, sample_rate_hz)),
            None => param.parse(text),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_time_needs_its_unit() {
        for text in ["2.5 s", "2,5 Secs", "2500ms", "2,500 ms", "2,500 s"] {
            assert_eq!(Values::parse_seconds(text), Some(2.5), "{text}");
        }
        for text in ["2.5", "-1 s", "s", "84 %", "84 percent", "2 Hz"] {
            assert_eq!(Values::parse_seconds(text), None, "{text}");
        }
    }

    #[test]
    fn a_typed_decay_comes_true_at_any_size() {
        for delay in [0.5, 1.0, 2.0] {
            let mut values = Values::default();
            values.set(Param::DELAY, delay);
            let feedback = values.parse(Param::FEEDBACK, "2.5 s", 48_000.0).unwrap();
            values.set(Param::FEEDBACK, feedback);
            assert!((values.decay_seconds(48_000.0) - 2.5).abs() < 0.005);
        }
    }
}
