//! Numbers on the command line, as people type them.

use std::ops::RangeInclusive;

pub fn channel(text: &str) -> Result<u16, String> {
    let number = text.trim().parse().ok().filter(|number| *number > 0);
    number.ok_or("expected channel numbers from 1, as in 3 or 3,4".into())
}

pub fn sample_rate_hz(text: &str) -> Result<u32, String> {
    hertz(text, 1000.0).map(|hz| hz.round() as u32)
}

pub fn frequency_hz(text: &str) -> Result<f32, String> {
    hertz(text, 1.0).map(|hz| hz as f32)
}

/// Reads "44100", "44.1k" or "44,1 kHz".
fn hertz(text: &str, lowest_hz: f64) -> Result<f64, String> {
    let text = text.to_lowercase().replace("hz", "");
    match text.contains('k') {
        true => Ok(1000.0 * number(&text, "k", lowest_hz / 1000.0..=768.0)?),
        false => number(&text, "", lowest_hz..=768_000.0),
    }
}

/// Reads a number that may have its unit and a decimal comma.
pub fn number(text: &str, unit: &str, range: RangeInclusive<f64>) -> Result<f64, String> {
    let text = text.trim().to_lowercase().replace(',', ".");
    let number = text.strip_suffix(unit).unwrap_or(&text).trim().parse().ok();
    number
        .filter(|number| range.contains(number))
        .ok_or_else(|| {
            format!(
                "expected a number from {} to {}",
                range.start(),
                range.end()
            )
        })
}
