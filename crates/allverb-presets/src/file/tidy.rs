//! Supplies the straight quotes that TOML wants and people leave out, so that `Low Cut = 0,2 kHz`
//! reads as `"Low Cut" = "0,2 kHz"`. Every line keeps its number.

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
            tidy += &format!("{} = {}", tidy_key(key), tidy_value(value, is_prose(key)));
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

fn is_prose(key: &str) -> bool {
    let key = key.trim_matches(['"', '\'']);
    ["name", "category", "description"]
        .iter()
        .any(|heading| key.eq_ignore_ascii_case(heading))
}

/// In prose a `#` starts a comment only if it stands alone and no number follows, so "C# Hall #2"
/// stays whole.
fn comment_start(value: &str, is_prose: bool) -> usize {
    let mut marks = value.match_indices('#').map(|(at, _)| at);
    let start = marks.find(|at| {
        let (before, after) = (&value[..*at], value[*at..].trim_start_matches('#'));
        let is_apart = |neighbour: Option<char>| neighbour.is_none_or(char::is_whitespace);
        let stands_alone = is_apart(before.chars().last()) && is_apart(after.chars().next());
        !is_prose || stands_alone && !after.trim_start().starts_with(char::is_numeric)
    });
    start.unwrap_or(value.len())
}

fn tidy_value(value: &str, is_prose: bool) -> String {
    if value.starts_with(['"', '\'', '[', '{']) {
        return value.into();
    }
    let curly = (value.strip_prefix(CURLY_QUOTES)).and_then(|rest| rest.rsplit_once(CURLY_QUOTES));
    if let Some((inner, after)) = curly {
        return quote(inner) + after;
    }
    let (bare, comment) = value.split_at(comment_start(value, is_prose));
    match DeValue::parse(bare.trim()).map(|parsed| parsed.into_inner()) {
        Ok(DeValue::Integer(_) | DeValue::Float(_)) if !is_prose => value.into(),
        _ => format!("{} {comment}", quote(bare.trim())),
    }
}
