//! The handle to one row of the table.

use std::fmt;
use std::ops::RangeInclusive;

use allverb_dsp::Settings;

use crate::table::{Domain, Row, TABLE};

/// One parameter. It displays as its name.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Param(pub(crate) usize);

/// The module that a parameter belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Group {
    /// The reverb and its dry/wet mix.
    Reverb,
    /// The phaser.
    Phaser,
    /// The four bands and Polarity.
    PhaseEq,
    /// Output and Bypass.
    Output,
}

impl Group {
    /// Every group, in the table's order.
    pub const ALL: [Self; 4] = [Self::Reverb, Self::Phaser, Self::PhaseEq, Self::Output];

    /// The name that people see.
    pub fn name(self) -> &'static str {
        match self {
            Self::Reverb => "Reverb",
            Self::Phaser => "Phaser",
            Self::PhaseEq => "Phase EQ",
            Self::Output => "Output",
        }
    }

    /// The group's parameters, in the table's order.
    pub fn params(self) -> impl Iterator<Item = Param> {
        Param::ALL.into_iter().filter(move |p| p.group() == self)
    }
}

/// What sort of value a parameter takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A continuous number.
    Number,
    /// A whole number.
    Count,
    /// Off (0) or On (1).
    Switch,
    /// The index of one of these variants.
    Choice(&'static [Variant]),
}

/// One option of a choice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Variant {
    /// What projects store. It never changes.
    pub id: &'static str,
    /// What people see.
    pub name: &'static str,
}

impl Param {
    /// How many parameters there are.
    pub const COUNT: usize = TABLE.len();

    /// Every parameter, in the order that hosts list them.
    pub const ALL: [Self; Self::COUNT] = {
        let mut all = [Self(0); Self::COUNT];
        let mut index = 0;
        while index < Self::COUNT {
            all[index] = Self(index);
            index += 1;
        }
        all
    };

    /// The parameter with exactly this id. [`Param::find`] is the forgiving look-up.
    pub fn from_id(id: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|param| param.id() == id)
    }

    /// The place in [`Param::ALL`]. Store the id, not this.
    pub const fn index(self) -> usize {
        self.0
    }

    /// What projects and presets store. It never changes.
    pub fn id(self) -> &'static str {
        self.row().id
    }

    /// The full name: "Phaser Rate".
    pub fn name(self) -> &'static str {
        self.row().name
    }

    /// The name under a heading that gives the module or the band: "Rate".
    pub fn short_name(self) -> &'static str {
        let name = self.name();
        match self.band_number() {
            Some(_) => name.rsplit_once(' ').map_or(name, |(_, last)| last),
            None => name.strip_prefix("Phaser ").unwrap_or(name),
        }
    }

    /// One sentence on what the parameter does.
    pub fn help(self) -> &'static str {
        self.row().help
    }

    /// The module that the parameter belongs to.
    pub fn group(self) -> Group {
        self.row().group
    }

    /// The band that the parameter belongs to, counted from 1.
    pub fn band_number(self) -> Option<usize> {
        let mut bands = Self::BANDS.iter();
        let index = bands.position(|band| band.route == self || band.all().contains(&self))?;
        Some(index + 1)
    }

    /// What sort of value the parameter takes.
    pub fn kind(self) -> Kind {
        match self.row().domain {
            Domain::Number(_) => Kind::Number,
            Domain::Count { .. } => Kind::Count,
            Domain::Switch => Kind::Switch,
            Domain::Choice(variants) => Kind::Choice(variants),
        }
    }

    /// The value in a new instance.
    pub fn default(self) -> f32 {
        self.row().default
    }

    /// The lowest and the highest value, leaving out the Off of a frequency that has one.
    pub fn range(self) -> RangeInclusive<f32> {
        match self.row().domain {
            Domain::Number(scale) => scale.min..=scale.max,
            Domain::Count { min, max } => f32::from(min)..=f32::from(max),
            Domain::Switch => 0.0..=1.0,
            Domain::Choice(variants) => 0.0..=(variants.len() - 1) as f32,
        }
    }

    /// The number of steps from the lowest value to the highest, unless the value is continuous.
    pub fn step_count(self) -> Option<usize> {
        let (min, max) = self.range().into_inner();
        (self.kind() != Kind::Number).then_some((max - min) as usize)
    }

    /// The nearest value that the parameter can hold, and the default for NaN.
    ///
    /// Numbers keep three decimals of the unit that they are shown in (Time Shift four), or five
    /// significant digits on a logarithmic taper.
    pub fn confine(self, value: f32) -> f32 {
        if value.is_nan() {
            return self.default();
        }
        if let Domain::Number(scale) = &self.row().domain {
            return scale.confine(value.into());
        }
        let (min, max) = self.range().into_inner();
        value.round().max(min).min(max)
    }

    /// The position of a value, from 0 to 1.
    pub fn to_position(self, value: f32) -> f32 {
        let value = self.confine(value);
        if let Domain::Number(scale) = &self.row().domain {
            return scale.position_of(value);
        }
        let (min, max) = self.range().into_inner();
        (value - min) / (max - min)
    }

    /// The value at a position. One outside 0 to 1 counts as the nearer end, and NaN gives the
    /// default.
    pub fn from_position(self, position: f32) -> f32 {
        if position.is_nan() {
            return self.default();
        }
        let position = position.clamp(0.0, 1.0);
        if let Domain::Number(scale) = &self.row().domain {
            return scale.value_at(position);
        }
        let (min, max) = self.range().into_inner();
        (min + position * (max - min)).round()
    }

    /// Writes a value into the one field of `settings` that the parameter stands for.
    pub fn apply(self, value: f32, settings: &mut Settings) {
        (self.row().apply)(self.confine(value), settings);
    }

    pub(crate) fn row(self) -> &'static Row {
        &TABLE[self.0]
    }
}

impl fmt::Display for Param {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl fmt::Debug for Param {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.id())
    }
}
