//! Values as text.

use crate::Param;
use crate::scale::{Off, Scale, Taper, Unit, decimals_for_digits, round_to};
use crate::table::Domain;

impl Param {
    /// A value with its unit, rounded for the eye: "1.23 kHz". It parses back to the same text.
    pub fn format(self, value: f32) -> String {
        self.format_with(value, display_decimals)
    }

    /// A value with every digit that it has: "1.2345 kHz". It parses back to the same value.
    pub fn format_exact(self, value: f32) -> String {
        self.format_with(value, Scale::grid_decimals)
    }

    /// What the parameter takes, in words: "Off, 20 Hz to 2 kHz" or "Original, True".
    pub fn range_text(self) -> String {
        let (min, max) = self.range().into_inner();
        let span = format!("{} to {}", self.format(min), self.format(max));
        match self.row().domain {
            Domain::Number(scale) => match scale.off {
                None => span,
                Some(Off::Bottom) => format!("Off, {span}"),
                Some(Off::Top) => format!("{span}, Off"),
            },
            Domain::Count { .. } => span,
            Domain::Switch | Domain::Choice(_) => {
                let names = (0..=max as u8).map(|index| self.format(index.into()));
                names.collect::<Vec<_>>().join(", ")
            }
        }
    }

    fn format_with(self, value: f32, decimals: fn(&Scale, f64) -> i32) -> String {
        let value = self.confine(value);
        match &self.row().domain {
            Domain::Number(scale) if scale.is_off(value) => "Off".into(),
            Domain::Number(scale) => {
                let shown = f64::from(value) * scale.unit.shown_per_value();
                with_unit(round_to(shown, decimals(scale, shown)), scale.unit)
            }
            Domain::Count { .. } => value.to_string(),
            Domain::Switch => if value > 0.0 { "On" } else { "Off" }.into(),
            Domain::Choice(variants) => variants[value as usize].name.into(),
        }
    }
}

fn display_decimals(scale: &Scale, shown: f64) -> i32 {
    match scale.unit {
        // Up here a tenth of a percent is seconds of decay.
        Unit::Percent if scale.taper == Taper::Decay && shown > 95.0 => 2,
        Unit::Percent | Unit::Decibels | Unit::Degrees => 1,
        Unit::Octaves => 2,
        Unit::Milliseconds => decimals_for_digits(shown, 3).min(2),
        Unit::Hertz | Unit::Plain => decimals_for_digits(shown, 3),
    }
}

fn with_unit(shown: f64, unit: Unit) -> String {
    // An f32 prints with the fewest digits that identify it, which drops the noise of the rounding.
    let number = shown as f32;
    match unit {
        Unit::Percent => format!("{number} %"),
        Unit::Hertz if number >= 1000.0 => format!("{} kHz", (shown / 1000.0) as f32),
        Unit::Hertz => format!("{number} Hz"),
        Unit::Milliseconds => format!("{number} ms"),
        Unit::Decibels if number > 0.0 => format!("+{number} dB"),
        Unit::Decibels => format!("{number} dB"),
        Unit::Octaves => format!("{number} oct"),
        Unit::Degrees => format!("{number}°"),
        Unit::Plain => number.to_string(),
    }
}
