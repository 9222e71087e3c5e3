//! What a project stores for each parameter, and its repair on loading.

use std::fmt;

use crate::{Kind, Param};

/// The version of the stored form that this build writes, and the newest that it reads.
pub const FORMAT: u32 = 1;

/// One parameter's entry in a saved state.
#[derive(Clone, Debug, PartialEq)]
pub enum Stored {
    /// A continuous number's position, from 0 to 1.
    Position(f32),
    /// A count, or the index of a choice's variant.
    Whole(i32),
    /// A switch.
    Switch(bool),
    /// The id of a choice's variant. It is read and never written.
    Id(String),
}

/// Why a state cannot be used.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Refusal {
    /// It is in this later format.
    Newer(u32),
    /// Its format is not a version number.
    UnknownFormat,
    /// It holds no usable entry, so loading it would only wipe the settings.
    NothingUsable,
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Newer(format) => write!(
                f,
                "it has format {format}, from a newer Allverb; this one reads up to {FORMAT}"
            ),
            Self::UnknownFormat => f.write_str("its format version is damaged"),
            Self::NothingUsable => f.write_str("it holds none of Allverb's parameters"),
        }
    }
}

impl std::error::Error for Refusal {}

impl Stored {
    /// How `param` stores a value.
    pub fn from_value(param: Param, value: f32) -> Self {
        let value = param.confine(value);
        match param.kind() {
            Kind::Number => Self::Position(param.to_position(value)),
            Kind::Count | Kind::Choice(_) => Self::Whole(value as i32),
            Kind::Switch => Self::Switch(value != 0.0),
        }
    }

    /// This entry as `param` can hold it, unless there is no telling what it meant.
    fn repaired(self, param: Param) -> Option<Self> {
        let value = match (param.kind(), self) {
            // Kept bit for bit, because hosts check that a loaded state saves as the same bytes.
            (Kind::Number, Self::Position(position)) if !position.is_nan() => {
                return Some(Self::Position(position.clamp(0.0, 1.0)));
            }
            (Kind::Count | Kind::Switch, Self::Whole(whole)) => whole as f32,
            (Kind::Switch, Self::Switch(on)) => f32::from(on),
            // Variants have no order of size, so the nearest is no better a guess than the default.
            (Kind::Choice(_), Self::Whole(index)) if param.range().contains(&(index as f32)) => {
                index as f32
            }
            (Kind::Choice(variants), Self::Id(id)) => {
                variants.iter().position(|variant| variant.id == id)? as f32
            }
            _ => return None,
        };
        Some(Self::from_value(param, value))
    }
}

/// Makes a valid entry for every parameter, in the order of [`Param::ALL`], out of a state's format
/// version and its entries by id.
///
/// Numbers are held to their range. A missing or senseless entry takes the default, so that a state
/// sounds the same whatever was loaded before it. Unknown ids are left out, and a missing version
/// counts as 1.
pub fn repair<Id: AsRef<str>>(
    format: Option<&str>,
    entries: impl IntoIterator<Item = (Id, Stored)>,
) -> Result<[Stored; Param::COUNT], Refusal> {
    match format.map_or(Ok(1), str::parse) {
        Ok(1..=FORMAT) => {}
        Ok(0) | Err(_) => return Err(Refusal::UnknownFormat),
        Ok(newer) => return Err(Refusal::Newer(newer)),
    }
    let mut repaired = Param::ALL.map(|param| Stored::from_value(param, param.default()));
    let mut any_usable = false;
    for (id, stored) in entries {
        if let Some(param) = Param::from_id(id.as_ref())
            && let Some(stored) = stored.repaired(param)
        {
            repaired[param.index()] = stored;
            any_usable = true;
        }
    }
    any_usable.then_some(repaired).ok_or(Refusal::NothingUsable)
}

#[cfg(test)]
mod tests {
    use super::Stored::{Id, Position, Switch, Whole};
    use super::*;

    fn loaded(param: Param, stored: Stored) -> Stored {
        let entries = [(param.id(), stored), ("bypass", Switch(false))];
        repair(Some("1"), entries).unwrap()[param.index()].clone()
    }

    #[test]
    fn a_number_is_held_to_its_range() {
        assert_eq!(loaded(Param::MIX, Position(0.123)), Position(0.123));
        assert_eq!(loaded(Param::MIX, Position(f32::INFINITY)), Position(1.0));
        assert_eq!(loaded(Param::PHASER_STAGES, Whole(-5)), Whole(1));
        assert_eq!(loaded(Param::PHASER_STAGES, Whole(i32::MAX)), Whole(24));
    }

    #[test]
    fn a_senseless_entry_takes_the_default() {
        assert_eq!(loaded(Param::MIX, Position(f32::NAN)), Position(0.3));
        assert_eq!(loaded(Param::MIX, Switch(true)), Position(0.3));
        assert_eq!(loaded(Param::POLARITY, Whole(99)), Whole(0));
        assert_eq!(loaded(Param::ALLPASS, Id("sideways".into())), Whole(1));
    }

    #[test]
    fn a_variant_may_be_given_by_id() {
        assert_eq!(loaded(Param::ALLPASS, Id("original".into())), Whole(0));
    }

    #[test]
    fn what_cannot_be_repaired_is_refused() {
        let refusal = |format, id| repair(format, [(id, Position(0.5))]).err();
        assert_eq!(refusal(None, "mix"), None);
        assert_eq!(refusal(Some("2"), "mix"), Some(Refusal::Newer(2)));
        assert_eq!(refusal(Some("one"), "mix"), Some(Refusal::UnknownFormat));
        assert_eq!(refusal(Some("1"), "gain"), Some(Refusal::NothingUsable));
    }
}
