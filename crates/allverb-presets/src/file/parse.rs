//! Tidy TOML to a preset.

use std::collections::HashMap;
use std::ops::Range;

use allverb_params::{Param, Values};
use toml::de::{DeTable, DeValue};

use super::FORMAT;
use super::assign::Assigner;
use super::error::{Cause, ReadError};
use crate::preset::{Preset, composed};

/// The keys that are not parameters.
const HEADINGS: [&str; 4] = ["format", "name", "category", "description"];

/// One `key = value` of a file.
pub(super) struct Entry {
    key: String,
    /// Nothing for a section or a list.
    value: Option<String>,
    pub value_span: Range<usize>,
}

impl Entry {
    pub fn has_key(&self, heading: &str) -> bool {
        self.key.eq_ignore_ascii_case(heading)
    }
}

/// The entries that can be made out, in the file's order, and the first syntax error.
pub(super) fn entries(text: &str) -> (Vec<Entry>, Option<ReadError>) {
    let (table, errors) = DeTable::parse_recoverable(text);
    let entries = table.get_ref().iter().map(|(key, value)| Entry {
        key: key.get_ref().to_string(),
        value: match value.get_ref() {
            DeValue::String(string) => Some(string.trim().into()),
            DeValue::Integer(integer) => Some(integer.to_string()),
            DeValue::Float(float) => Some(float.to_string()),
            _ => None,
        },
        value_span: value.span(),
    });
    let mut entries: Vec<Entry> = entries.collect();
    entries.sort_by_key(|entry| entry.value_span.start);

    let offset = |error: &toml::de::Error| error.span().map_or(0, |span| span.start);
    let first_error = errors.into_iter().min_by_key(offset);
    let first_error = first_error
        .map(|error| Cause::Syntax(error.message().into()).on_line(line_at(text, offset(&error))));
    (entries, first_error)
}

pub(super) fn parse(text: &str, unnamed: &str) -> Result<Preset, ReadError> {
    let (entries, syntax_error) = entries(text);
    let line_of = |entry: &Entry| line_at(text, entry.value_span.start);

    // First, because whatever else looks wrong may be right in a newer format.
    if let Some(entry) = entries.iter().find(|entry| entry.has_key("format")) {
        check_format(entry).map_err(|cause| cause.on_line(line_of(entry)))?;
    }
    if let Some(error) = syntax_error {
        return Err(error);
    }
    if entries.is_empty() {
        return Err(Cause::Empty.into());
    }

    let mut values = Values::default();
    let mut assigner = Assigner::new(&mut values);
    let mut seen: HashMap<&str, &Entry> = HashMap::new();
    for entry in &entries {
        let key =
            read_entry(entry, &mut assigner).map_err(|cause| cause.on_line(line_of(entry)))?;
        if let Some(first) = seen.insert(key, entry) {
            let first_line = line_of(first);
            return Err(Cause::Repeated { key, first_line }.on_line(line_of(entry)));
        }
    }
    assigner
        .finish()
        .map_err(|cause| cause.on_line(line_of(seen[Param::FEEDBACK.id()])))?;

    let heading = |key: &str| {
        seen.get(key)?
            .value
            .as_deref()
            .filter(|text| !text.is_empty())
    };
    let mut preset = Preset::new(heading("name").unwrap_or(unnamed), &values);
    preset.category = composed(heading("category").unwrap_or(Preset::DEFAULT_CATEGORY));
    preset.description = composed(heading("description").unwrap_or_default());
    Ok(preset)
}

/// The name in a file that may be wrong in other ways.
pub(super) fn name(text: &str) -> Option<String> {
    let entry = entries(text)
        .0
        .into_iter()
        .find(|entry| entry.has_key("name"))?;
    entry.value.filter(|name| !name.is_empty())
}

fn check_format(entry: &Entry) -> Result<(), Cause> {
    let number = entry.value.as_ref().map(|text| text.replace(',', "."));
    match number.and_then(|text| text.parse::<f64>().ok()) {
        Some(format) if format.is_finite() && format > FORMAT.into() => {
            Err(Cause::NewerFormat(format))
        }
        Some(format) if format >= 1.0 && format.fract() == 0.0 => Ok(()),
        _ => Err(Cause::BadFormat),
    }
}

/// Stores the entry's value if it is a parameter's, and returns its key as we spell it.
fn read_entry(entry: &Entry, assigner: &mut Assigner) -> Result<&'static str, Cause> {
    let value = entry.value.as_ref().ok_or(Cause::NotOneValue)?;
    if let Some(heading) = HEADINGS.into_iter().find(|heading| entry.has_key(heading)) {
        return Ok(heading);
    }
    let param = assigner.set(&entry.key, value).map_err(|cause| {
        let typed = entry.key.to_lowercase();
        let is_close = |heading: &&str| strsim::osa_distance(heading, &typed) <= heading.len() / 4;
        match (cause, HEADINGS.into_iter().find(is_close)) {
            (Cause::Key(_), Some(meant)) => Cause::MisspeltHeading { typed, meant },
            (cause, _) => cause,
        }
    })?;
    Ok(param.id())
}

fn line_at(text: &str, offset: usize) -> usize {
    1 + text
        .bytes()
        .take(offset)
        .filter(|byte| *byte == b'\n')
        .count()
}
