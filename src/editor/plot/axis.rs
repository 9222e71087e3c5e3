//! Scales and their labels.

/// Maps values to fractions of a plot's width or height, and back.
#[derive(Clone, Copy)]
pub enum Axis {
    /// Even steps between two values.
    Linear(f32, f32),
    /// Even ratios between two values.
    Log(f32, f32),
    /// Even steps from zero to a value, and everything beyond it in what is left.
    Knee(f32),
}

/// The share of an [`Axis::Knee`] that is to scale.
const TO_SCALE: f32 = 0.8;

impl Axis {
    /// The audible frequencies in hertz, with room for a handle at each end.
    pub const AUDIBLE: Self = Self::Log(17.0, 23_500.0);

    /// How far along the axis a value lies.
    pub fn fraction(self, value: f32) -> f32 {
        match self {
            Self::Linear(min, max) => (value - min) / (max - min),
            Self::Log(min, max) => (value / min).ln() / (max / min).ln(),
            Self::Knee(knee) if value <= knee => TO_SCALE * value / knee,
            Self::Knee(knee) => 1.0 - (1.0 - TO_SCALE) * knee / value,
        }
    }

    /// The inverse of [`Axis::fraction`].
    pub fn value(self, fraction: f32) -> f32 {
        match self {
            Self::Linear(min, max) => min + fraction * (max - min),
            Self::Log(min, max) => min * (max / min).powf(fraction),
            Self::Knee(knee) if fraction <= TO_SCALE => knee * fraction / TO_SCALE,
            Self::Knee(knee) => (1.0 - TO_SCALE) * knee / (1.0 - fraction).max(1e-3),
        }
    }
}

/// The least of 1, 2, 5, 10, 20 and so on, and of their tenths, that is at least `value`.
pub fn round_up(value: f32) -> f32 {
    let decade = 10_f32.powf(value.log10().floor());
    let mut steps = [1.0, 2.0, 5.0].map(|step| step * decade).into_iter();
    steps.find(|&step| step >= value).unwrap_or(10.0 * decade)
}

/// A level as an axis shows it.
pub fn decibels(db: f32) -> String {
    match db {
        0.0 => "0 dB".into(),
        _ => format!("{db:+.0}").replace('-', "−"),
    }
}

/// A round time as an axis shows it.
pub fn time(seconds: f32) -> String {
    let trimmed = |number: f32| (number * 100.0).round() / 100.0;
    match seconds.abs() {
        0.0 => "0".into(),
        ..0.9995 => format!("{} ms", trimmed(seconds * 1000.0)),
        _ => format!("{} s", trimmed(seconds)),
    }
}
