//! Text as values.

use std::fmt;

use super::number::{self, Unreadable};
use super::{plain, quoted, squeezed};
use crate::scale::{Scale, Taper, Unit};
use crate::table::Domain;
use crate::{Param, Variant};

/// Text that is no value of a parameter. Its message names the cause and the range.
#[derive(Clone, Debug, PartialEq)]
pub struct ParseError {
    param: Param,
    quoted_text: String,
    cause: Cause,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Cause {
    Unreadable(Unreadable),
    NotAChoice,
    NotWhole { nearest: f32 },
    OutOfRange { nearest: f32 },
}

impl Param {
    /// The value that a person means by `text`, for files and command lines, where a value out of
    /// range is a mistake to point out. A bare number is in the unit shown: "50" is 50 %.
    pub fn parse(self, text: &str) -> Result<f32, ParseError> {
        let plain = plain(text);
        let value = match &self.row().domain {
            Domain::Number(scale) => match scale.off {
                Some(off) if means_off(&plain) => Ok(off.value()),
                _ => parse_number(&plain, scale),
            },
            Domain::Count { .. } => self.parse_count(&plain),
            Domain::Switch => parse_switch(&plain),
            Domain::Choice(variants) => parse_choice(&plain, variants),
        };
        value.map_err(|cause| ParseError {
            param: self,
            quoted_text: quoted(text),
            cause,
        })
    }

    /// As [`Param::parse`], for typing into a control: a number that the parameter cannot hold
    /// gives the nearest that it can.
    pub fn parse_nearest(self, text: &str) -> Result<f32, ParseError> {
        self.parse(text).or_else(|error| match error.cause {
            Cause::NotWhole { nearest } | Cause::OutOfRange { nearest } => Ok(nearest),
            _ => Err(error),
        })
    }

    fn parse_count(self, text: &str) -> Result<f32, Cause> {
        let text = text.trim_end_matches("stages").trim_end_matches("stage");
        let scale = Scale::new(self.range(), Taper::Linear, Unit::Plain);
        let value = parse_number(text, &scale)?;
        let nearest = value.round();
        if nearest == value {
            Ok(value)
        } else {
            Err(Cause::NotWhole { nearest })
        }
    }
}

fn means_off(text: &str) -> bool {
    matches!(text, "off" | "false" | "no" | "none" | "disabled" | "0")
}

fn parse_number(text: &str, scale: &Scale) -> Result<f32, Cause> {
    let value = number::read(text, scale).map_err(Cause::Unreadable)?;
    let nearest = scale.confine(value.min(f32::MAX.into()));
    if (scale.min..=scale.max).contains(&(value as f32)) || scale.is_off(nearest) {
        Ok(nearest)
    } else {
        Err(Cause::OutOfRange { nearest })
    }
}

fn parse_switch(text: &str) -> Result<f32, Cause> {
    match text {
        "on" | "true" | "yes" | "enabled" | "1" | "1.0" => Ok(1.0),
        _ if means_off(text) || text == "0.0" => Ok(0.0),
        _ => Err(Cause::NotAChoice),
    }
}

/// Takes a variant's name or id, or the start of just one name.
fn parse_choice(text: &str, variants: &[Variant]) -> Result<f32, Cause> {
    let wanted = match text.strip_suffix('.') {
        _ if means_off(text) => "off".into(),
        Some(note) if note.contains('/') => squeezed(note) + "dotted",
        _ => squeezed(text),
    };
    let only = |matches: &dyn Fn(&Variant) -> bool| {
        let mut found = (0..variants.len()).filter(|&index| matches(&variants[index]));
        found.next().filter(|_| found.next().is_none())
    };
    only(&|variant| squeezed(variant.name) == wanted || squeezed(variant.id) == wanted)
        .or_else(|| {
            // A bare number could be meant as an index, or as anything else.
            let has_letters = wanted.contains(char::is_alphabetic);
            only(&|variant| has_letters && squeezed(variant.name).starts_with(&wanted))
        })
        .map(|index| index as f32)
        .ok_or(Cause::NotAChoice)
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cause = match self.cause {
            Cause::Unreadable(Unreadable::Number) => "is not a number",
            Cause::Unreadable(Unreadable::Unit) => "has the wrong unit",
            Cause::NotAChoice => "is not one of the choices",
            Cause::NotWhole { .. } => "is not a whole number",
            Cause::OutOfRange { .. } => "is out of range",
        };
        let (text, param) = (&self.quoted_text, self.param);
        write!(f, "{text} {cause}: {param} takes {}", param.range_text())
    }
}

impl std::error::Error for ParseError {}
