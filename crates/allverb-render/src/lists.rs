//! The text of `--list-presets` and `--list-params`.

use allverb_params::Group;
use allverb_presets::{Library, Preset, factory};

use crate::terminal::{self, plain};

/// The presets by category. Files that cannot be read are reported on standard error.
pub fn presets() -> String {
    let mut text = by_category(factory());
    let user = crate::sound::user_presets();
    if let Some(library) = Library::user() {
        let own: Vec<Preset> = user.presets.into_iter().map(|user| user.preset).collect();
        text += &format!(
            "\nYour presets in {}: {}\n",
            plain(library.folder().display()),
            own.len()
        );
        text += &by_category(&own);
    }
    for error in user.errors {
        terminal::warn(error);
    }
    text
}

/// The parameters by module, each with its default and its range.
pub fn params() -> String {
    let mut text = format!("  {:18}{:15}{}\n", "id", "default", "range");
    for group in Group::ALL {
        text += &format!("{}\n", group.name());
        for param in group.params() {
            let default = param.format(param.default());
            text += &format!("  {:18}{default:15}{}\n", param.id(), param.range_text());
        }
    }
    text
}

fn by_category(presets: &[Preset]) -> String {
    let mut text = String::new();
    for category in presets.chunk_by(|a, b| a.category == b.category) {
        text += &format!("{}\n", plain(&category[0].category));
        for preset in category {
            let [name, description] = [&preset.name, &preset.description].map(plain);
            text += format!("  {name:22} {description}").trim_end();
            text.push('\n');
        }
    }
    text
}
