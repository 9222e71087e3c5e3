//! Supplies the straight quotes that TOML wants and people leave out, so that `Low Cut = 0,2 kHz`
//! reads as `"Low Cut" = "0,2 kHz"`. Every line keeps its number, and valid TOML its meaning.

use toml::de::DeValue;
use toml_writer::{ToTomlKey, ToTomlValue, TomlStringBuilder};

const CURLY_QUOTES: [char; 8] = ['“', '”', '„', '‘', '’', '‚', '«', '»'];

pub(super) fn tidy(text: &str) -> String {
    let mut tidy = String::with_capacity(text.len());
    let mut open_quotes: Option<&str> = None;
    for line in text.lines() {
        if let Some(quotes) = open_quotes {
            open_quotes = Some(quotes).filter(|quotes| !line.contains(quotes));
            tidy += line;
        } else if let Some((key, value)) = split_assignment(line) {
            open_quotes = ["\"\"\"", "'''"].into_iter().find(|quotes| {
                (value.strip_prefix(quotes)).is_some_and(|rest| !rest.contains(quotes))
            });
            tidy += &format!("{} = {}", tidy_key(key), tidy_value(value));
        } else if line.trim().starts_with("```") {
            // The fence that comes along with a preset copied from a forum.
        } else {
            tidy += line.trim();
        }
        tidy.push('\n');
    }
    tidy
}

/// Text as a TOML string on one line.
pub(super) fn quote(text: &str) -> String {
    TomlStringBuilder::new(text).as_basic().to_toml_value()
}

fn split_assignment(line: &str) -> Option<(&str, &str)> {
    let (key, value) = line.split_once('=')?;
    (!key.contains('#')).then(|| (key.trim(), value.trim()))
}

fn tidy_key(key: &str) -> String {
    if key.starts_with(['"', '\'']) {
        key.into()
    } else {
        key.to_toml_key()
    }
}

fn tidy_value(value: &str) -> String {
    if value.starts_with(['"', '\'', '[', '{']) {
        return value.into();
    }
    let curly = (value.strip_prefix(CURLY_QUOTES)).and_then(|rest| rest.rsplit_once(CURLY_QUOTES));
    if let Some((inner, after)) = curly {
        return quote(inner) + after;
    }
    let (bare, comment) = value.split_at(value.find('#').unwrap_or(value.len()));
    match DeValue::parse(bare.trim()).map(|parsed| parsed.into_inner()) {
        Ok(DeValue::Integer(_) | DeValue::Float(_)) => value.into(),
        _ => format!("{} {comment}", quote(bare.trim())),
    }
}
