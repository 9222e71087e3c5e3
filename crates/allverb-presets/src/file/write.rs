//! A preset to text.

use super::FORMAT;
use super::parse::entries;
use super::tidy::quote;
use crate::Preset;

impl Preset {
    /// The preset as a file, which lists only the values that differ from their defaults.
    pub fn to_toml(&self) -> String {
        let mut text = format!(
            "format = {FORMAT}\nname = {}\ncategory = {}\ndescription = {}\n\n",
            quote(&self.name),
            quote(&self.category),
            quote(&self.description),
        );
        for (param, value) in self.values().changed() {
            text += &format!("{} = {}\n", param.id(), quote(&param.format_exact(value)));
        }
        text
    }
}

/// The tidy text of a preset with only its name changed, so that its author's comments survive.
pub(crate) fn with_name(text: &str, name: &str) -> String {
    let (entries, _) = entries(text);
    let mut text = text.to_owned();
    match entries.into_iter().find(|entry| entry.has_key("name")) {
        Some(entry) => text.replace_range(entry.value_span, &quote(name)),
        None => text.insert_str(0, &format!("name = {}\n", quote(name))),
    }
    text
}
