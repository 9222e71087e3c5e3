//! What the table holds for one parameter, and the shorthand that its rows are written in.

use std::ops::RangeInclusive;

use allverb_dsp::Settings;

use crate::scale::{Off, Scale, Taper, Unit};
use crate::{Group, Variant};

#[derive(Clone, Copy)]
pub(crate) struct Row {
    pub id: &'static str,
    pub name: &'static str,
    pub group: Group,
    pub domain: Domain,
    pub default: f32,
    /// Is given a confined value.
    pub apply: fn(f32, &mut Settings),
    /// The inverse of `apply`.
    pub read: fn(&Settings) -> f32,
    pub help: &'static str,
}

/// The values that a parameter can hold.
#[derive(Clone, Copy)]
pub(crate) enum Domain {
    Number(Scale),
    Count { min: u8, max: u8 },
    Switch,
    Choice(&'static [Variant]),
}

pub(super) const fn number(range: RangeInclusive<f32>, taper: Taper, unit: Unit) -> Domain {
    Domain::Number(Scale::new(range, taper, unit))
}

pub(super) const fn percent(range: RangeInclusive<f32>) -> Domain {
    number(range, Taper::Linear, Unit::Percent)
}

pub(super) const fn hertz(range: RangeInclusive<f32>) -> Domain {
    number(range, Taper::Log, Unit::Hertz)
}

pub(super) const fn cut(range_hz: RangeInclusive<f32>, off: Off) -> Domain {
    Domain::Number(Scale::new(range_hz, Taper::Log, Unit::Hertz).with_off(off))
}

pub(super) fn unless_off(frequency_hz: f32) -> Option<f32> {
    frequency_hz.is_normal().then_some(frequency_hz)
}

pub(super) const fn count(range: RangeInclusive<u8>) -> Domain {
    Domain::Count {
        min: *range.start(),
        max: *range.end(),
    }
}

/// The variants of a choice, and what each means to the engine.
pub(super) struct Choices<T, const N: usize> {
    variants: [Variant; N],
    meanings: [T; N],
}

impl<T: Copy + PartialEq, const N: usize> Choices<T, N> {
    /// Takes each variant's id, name and meaning.
    pub const fn new(rows: [(&'static str, &'static str, T); N]) -> Self {
        let mut variants = [Variant { id: "", name: "" }; N];
        let mut meanings = [rows[0].2; N];
        let mut index = 0;
        while index < N {
            let (id, name, meaning) = rows[index];
            variants[index] = Variant { id, name };
            meanings[index] = meaning;
            index += 1;
        }
        Self { variants, meanings }
    }

    pub const fn domain(&'static self) -> Domain {
        Domain::Choice(&self.variants)
    }

    /// The first variant stands in for a meaning that none has.
    pub fn value(&self, meaning: T) -> f32 {
        let index = self.meanings.iter().position(|own| *own == meaning);
        index.unwrap_or(0) as f32
    }

    pub fn meaning(&self, value: f32) -> T {
        self.meanings[(value as usize).min(N - 1)]
    }
}
