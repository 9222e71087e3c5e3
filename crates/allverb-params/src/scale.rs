//! How a continuous value is spread over a knob's travel.
//!
//! Automation lanes store positions, so a change to anything here changes saved projects.

use std::ops::RangeInclusive;

/// The share of a cut's travel that lies between Off and its first frequency.
const OFF_TRAVEL: f64 = 0.02;

/// The range, taper and unit of a continuous parameter.
#[derive(Clone, Copy)]
pub(crate) struct Scale {
    pub min: f32,
    pub max: f32,
    pub taper: Taper,
    pub unit: Unit,
    pub off: Option<Off>,
    /// Of the shown unit, unless the taper is logarithmic.
    decimals: i32,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Taper {
    Linear,
    Log,
    /// Fine near zero, which a logarithm cannot reach.
    Cubic,
    /// For a loop gain: even in the logarithm of the decay time.
    Decay,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Unit {
    /// Held as a fraction.
    Percent,
    Hertz,
    Milliseconds,
    Decibels,
    Octaves,
    Degrees,
    Plain,
}

/// The end of a cut's travel at which it switches off.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Off {
    Bottom,
    Top,
}

impl Off {
    /// The frequency at which such a filter would do nothing.
    pub fn value(self) -> f32 {
        match self {
            Self::Bottom => 0.0,
            Self::Top => f32::INFINITY,
        }
    }
}

impl Unit {
    /// What is shown for a value of 1.
    pub fn shown_per_value(self) -> f64 {
        if self == Self::Percent { 100.0 } else { 1.0 }
    }
}

impl Taper {
    /// A decay of this many trips around a comb is where the taper turns from linear to
    /// logarithmic, so that it can start at a gain of zero.
    const KNEE_TRIPS: f64 = 6.0;

    /// Maps a value onto an axis along which the knob moves evenly.
    fn warp(self, value: f64) -> f64 {
        match self {
            Self::Linear => value,
            Self::Log => value.ln(),
            Self::Cubic => value.cbrt(),
            Self::Decay => {
                let trips_to_minus_60_db = 0.001f64.ln() / value.ln();
                (trips_to_minus_60_db / Self::KNEE_TRIPS).ln_1p()
            }
        }
    }

    fn unwarp(self, warped: f64) -> f64 {
        match self {
            Self::Linear => warped,
            Self::Log => warped.exp(),
            Self::Cubic => warped.powi(3),
            Self::Decay => 0.001f64.powf(1.0 / (warped.exp_m1() * Self::KNEE_TRIPS)),
        }
    }
}

impl Scale {
    pub const fn new(range: RangeInclusive<f32>, taper: Taper, unit: Unit) -> Self {
        Self {
            min: *range.start(),
            max: *range.end(),
            taper,
            unit,
            off: None,
            decimals: 3,
        }
    }

    pub const fn with_off(mut self, off: Off) -> Self {
        self.off = Some(off);
        self
    }

    pub const fn with_decimals(mut self, decimals: i32) -> Self {
        self.decimals = decimals;
        self
    }

    pub fn is_off(&self, value: f32) -> bool {
        self.off.is_some_and(|off| off.value() == value)
    }

    /// Holds a value to the range and the grid. The grid is far too fine to hear, yet coarser than
    /// an `f32` position, which is what lets 0 dB come back as exactly 0 dB.
    pub fn confine(&self, value: f64) -> f32 {
        if self.is_off(value as f32) {
            return value.abs() as f32;
        }
        let value = value.clamp(self.min.into(), self.max.into());
        let shown_per_value = self.unit.shown_per_value();
        let shown = value * shown_per_value;
        (round_to(shown, self.grid_decimals(shown)) / shown_per_value) as f32
    }

    /// How many decimals the grid has around a number in the shown unit.
    pub fn grid_decimals(&self, shown: f64) -> i32 {
        match self.taper {
            Taper::Log => decimals_for_digits(shown, 5),
            _ => self.decimals,
        }
    }

    pub fn position_of(&self, value: f32) -> f32 {
        if self.is_off(value) {
            return f32::from(self.off == Some(Off::Top));
        }
        let (low, high) = self.warped_ends();
        let share = (self.taper.warp(value.into()) - low) / (high - low);
        let (start, end) = self.travel();
        (start + share * (end - start)) as f32
    }

    pub fn value_at(&self, position: f32) -> f32 {
        let position = f64::from(position);
        let (start, end) = self.travel();
        let margin = OFF_TRAVEL / 2.0;
        if let Some(off) = self.off
            && !(start - margin..=end + margin).contains(&position)
        {
            return off.value();
        }
        let (low, high) = self.warped_ends();
        let share = (position - start) / (end - start);
        self.confine(self.taper.unwarp(low + share * (high - low)))
    }

    fn warped_ends(&self) -> (f64, f64) {
        let warp = |value: f32| self.taper.warp(value.into());
        (warp(self.min), warp(self.max))
    }

    /// The positions of `min` and `max`.
    fn travel(&self) -> (f64, f64) {
        match self.off {
            None => (0.0, 1.0),
            Some(Off::Bottom) => (OFF_TRAVEL, 1.0),
            Some(Off::Top) => (0.0, 1.0 - OFF_TRAVEL),
        }
    }
}

/// The decimals that give a number so many significant digits; negative to round to tens and up.
pub(crate) fn decimals_for_digits(number: f64, digits: i32) -> i32 {
    digits - 1 - number.abs().max(1e-9).log10().floor() as i32
}

pub(crate) fn round_to(number: f64, decimals: i32) -> f64 {
    let steps = 10f64.powi(decimals);
    // Adding zero turns -0 into 0.
    (number * steps).round() / steps + 0.0
}
