//! Numbers as they are written around the world, and their units.

use crate::scale::{Scale, Unit};

/// Why text is not a number on some scale.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Unreadable {
    Number,
    Unit,
}

/// Reads [plain](super::plain) text as a value, which may lie outside the scale's range.
pub(super) fn read(text: &str, scale: &Scale) -> Result<f64, Unreadable> {
    let (sign, text) = match text.strip_prefix('-') {
        Some(rest) => (-1.0, rest),
        None => (1.0, text.strip_prefix('+').unwrap_or(text)),
    };
    let is_numeral = |c: char| c.is_ascii_digit() || ".,' ".contains(c);
    let (numeral, suffix) = text.split_at(text.find(|c| !is_numeral(c)).unwrap_or(text.len()));
    let numeral = numeral.trim();
    let (exponent, suffix) = split_exponent(suffix);

    // "1k5", as on a circuit diagram.
    if let Some(decimals) = suffix.strip_prefix('k').filter(|rest| is_digits(rest))
        && is_digits(numeral)
    {
        return read(&format!("{numeral}.{decimals}k"), scale).map(|value| sign * value);
    }

    let as_decimal = with_mark(numeral, numeral.chars().rfind(|c| ".,".contains(*c)));
    let as_whole = with_mark(numeral, None);
    let number = as_decimal.or(as_whole).ok_or(Unreadable::Number)?;
    let per_typed =
        unit_factor(scale, suffix, number).ok_or(Unreadable::Unit)? / scale.unit.shown_per_value();

    // "1,200" and "1.200" can each be read both ways. They are thousands only on a scale that has
    // thousands, and a point only where the decimal reading is too small to be meant.
    let has_thousands = f64::from(scale.max) >= 1000.0 * per_typed;
    let too_small = number * per_typed < f64::from(scale.min);
    let number = match as_whole {
        Some(whole) if has_thousands && (numeral.contains(',') || too_small) => whole,
        _ => number,
    };
    let value = sign * number * 10f64.powi(exponent.into()) * per_typed;
    Some(value)
        .filter(|value| value.is_finite())
        .ok_or(Unreadable::Number)
}

/// Reads a numeral in which `mark` is the decimal mark and any other mark sets off thousands.
fn with_mark(numeral: &str, mark: Option<char>) -> Option<f64> {
    let split = mark.and_then(|mark| numeral.split_once(mark));
    let (whole, decimals) = split.unwrap_or((numeral, ""));
    let groups: Vec<&str> = whole.split(['.', ',', '\'', ' ']).collect();
    if let [first, rest @ ..] = groups.as_slice()
        && !rest.is_empty()
    {
        let leads = (1..=3).contains(&first.len()) && !first.starts_with('0');
        if !leads || rest.iter().any(|group| group.len() != 3) {
            return None;
        }
    }
    format!("{}.{decimals}", groups.concat()).parse().ok()
}

/// Takes a leading "e3" or "e-2" off what follows a numeral.
fn split_exponent(suffix: &str) -> (i8, &str) {
    let split = suffix.strip_prefix('e').and_then(|rest| {
        let is_exponent = |c: char| c.is_ascii_digit() || "+-".contains(c);
        let after = rest.trim_start_matches(is_exponent);
        Some((rest[..rest.len() - after.len()].parse().ok()?, after))
    });
    split.unwrap_or((0, suffix))
}

/// How many of the shown unit make one of the typed unit.
fn unit_factor(scale: &Scale, suffix: &str, number: f64) -> Option<f64> {
    let suffix = suffix.replace(' ', "");
    Some(match (scale.unit, suffix.as_str()) {
        // High Cut shows kilohertz nearly everywhere, so that is what a bare "8" means there.
        (Unit::Hertz, "") if scale.min >= 100.0 && number * 1000.0 <= scale.max.into() => 1000.0,
        (_, "")
        | (Unit::Percent, "%" | "percent" | "pct")
        | (Unit::Hertz, "hz" | "hertz")
        | (Unit::Milliseconds, "ms" | "msec" | "millisecond" | "milliseconds")
        | (Unit::Decibels, "db" | "decibel" | "decibels")
        | (Unit::Octaves, "oct" | "octave" | "octaves")
        | (Unit::Degrees, "°" | "deg" | "degree" | "degrees") => 1.0,
        (Unit::Hertz, "k" | "khz" | "kilohertz")
        | (Unit::Milliseconds, "s" | "sec" | "secs" | "second" | "seconds") => 1000.0,
        _ => return None,
    })
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
