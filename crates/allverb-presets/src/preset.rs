//! A named set of values.

use allverb_params::{Param, Values};
use unicode_normalization::UnicodeNormalization;

/// A named set of values.
#[derive(Clone, Debug, PartialEq)]
pub struct Preset {
    /// Any text.
    pub name: String,
    /// The heading that it is listed under.
    pub category: String,
    /// A line on what it is for. It may be empty.
    pub description: String,
    values: Values,
}

impl Preset {
    /// The category of a preset that names none.
    pub const DEFAULT_CATEGORY: &str = "User";

    /// A preset in the default category, with no description.
    pub fn new(name: &str, values: &Values) -> Self {
        let mut kept = Values::default();
        copy_sound(values, &mut kept);
        Self {
            name: composed(name),
            category: Self::DEFAULT_CATEGORY.into(),
            description: String::new(),
            values: kept,
        }
    }

    /// The parameters that presets set: all but Bypass, which is the host's, and Clear Tail, which
    /// is an action.
    pub fn params() -> impl Iterator<Item = Param> {
        let all = Param::ALL.into_iter();
        all.filter(|param| !matches!(*param, Param::BYPASS | Param::CLEAR_TAIL))
    }

    /// The values. Those outside [`Preset::params`] are at their defaults.
    pub fn values(&self) -> &Values {
        &self.values
    }

    /// Loads the preset into `values`, leaving Bypass and Clear Tail alone.
    pub fn apply_to(&self, values: &mut Values) {
        copy_sound(&self.values, values);
    }

    /// Whether loading the preset would leave `values` as they are.
    pub fn matches(&self, values: &Values) -> bool {
        Self::params().all(|param| self.values.get(param) == values.get(param))
    }

    /// Whether the preset goes by this name, whatever the letter case and the kind of spaces.
    pub fn is_named(&self, name: &str) -> bool {
        let [own, other] = [&self.name, name].map(|name| composed(name).to_lowercase());
        own.split_whitespace().eq(other.split_whitespace())
    }
}

/// Trimmed text in which "é" is one character, however it was typed. macOS makes it two in file
/// names.
pub(crate) fn composed(text: &str) -> String {
    text.trim().nfc().collect()
}

fn copy_sound(from: &Values, to: &mut Values) {
    for param in Preset::params() {
        to.set(param, from.get(param));
    }
}
