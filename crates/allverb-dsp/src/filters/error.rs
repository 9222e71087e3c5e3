//! Why a filter cannot be built, and the checks that say so.

use std::fmt;

/// Why a filter cannot be built.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum FilterError {
    /// A pole would lie on or outside the unit circle.
    Unstable {
        /// The number that has to stay between -1 and 1.
        name: &'static str,
        /// What it was.
        value: f64,
    },
    /// A number is outside its range, or is not finite.
    OutOfRange {
        /// Which number.
        name: &'static str,
        /// What it was.
        value: f64,
        /// What it has to be.
        expected: &'static str,
    },
}

impl fmt::Display for FilterError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unstable { name, value } => write!(
                f,
                "the filter is unstable: its {name} is {value}, and must be less than 1 in size"
            ),
            Self::OutOfRange {
                name,
                value,
                expected,
            } => write!(f, "the {name} is {value}, and must be {expected}"),
        }
    }
}

impl std::error::Error for FilterError {}

pub(super) fn require(
    name: &'static str,
    value: f64,
    holds: bool,
    expected: &'static str,
) -> Result<f64, FilterError> {
    if holds && value.is_finite() {
        Ok(value)
    } else {
        Err(FilterError::OutOfRange {
            name,
            value,
            expected,
        })
    }
}

pub(super) fn require_positive(name: &'static str, value: f64) -> Result<f64, FilterError> {
    require(name, value, value > 0.0, "finite and above 0")
}

pub(super) fn require_stable(name: &'static str, value: f64) -> Result<f64, FilterError> {
    if require(name, value, true, "finite")?.abs() < 1.0 {
        Ok(value)
    } else {
        Err(FilterError::Unstable { name, value })
    }
}
