//! From `--preset` and `--set` to values.

use std::path::{Path, PathBuf};

use allverb_audio::literal_path;
use allverb_params::Values;
use allverb_presets::{Library, Listing, Preset, factory};
use anyhow::{Context, Result, anyhow, bail};

use crate::terminal;

pub struct Sound {
    pub values: Values,
    /// The file that the preset came from.
    pub file: Option<PathBuf>,
}

/// The preset's values, or the defaults, with each `id=value` applied in turn.
pub fn choose(preset: Option<&Path>, assignments: &[String]) -> Result<Sound> {
    let (mut values, mut file) = (Values::default(), None);
    if let Some(name_or_file) = preset {
        let preset;
        (preset, file) = find_preset(name_or_file)?;
        preset.apply_to(&mut values);
    }
    let pairs = assignments.iter().map(|assignment| {
        assignment
            .split_once('=')
            .context("expected an id, \"=\" and a value, as in --set \"feedback=92 %\"")
            .with_context(|| format!("--set {assignment}"))
    });
    Preset::assign(&mut values, &pairs.collect::<Result<Vec<_>>>()?)
        .map_err(|(index, error)| anyhow!("--set {}: {error}", assignments[index]))?;
    Ok(Sound { values, file })
}

/// The user's presets, which are none if the user has no home folder.
pub fn user_presets() -> Listing {
    Library::user()
        .map(|library| library.list())
        .unwrap_or_default()
}

fn find_preset(name_or_file: &Path) -> Result<(Preset, Option<PathBuf>)> {
    let file = literal_path(name_or_file);
    if file.exists() && !file.is_dir() {
        // Messages keep the user's own spelling of the path, unless it leads to a device.
        let path = if name_or_file.is_file() {
            name_or_file
        } else {
            &file
        };
        return Ok((Preset::read(path)?, Some(file)));
    }
    let name = name_or_file.to_string_lossy();
    let mut user = user_presets();
    // The second look lets "vocal-plate" stand for "Vocal Plate", which saves quoting.
    for name in [name.to_string(), name.replace(['-', '_'], " ")] {
        if let Some(own) = user.presets.iter().find(|own| own.preset.is_named(&name)) {
            return Ok((own.preset.clone(), Some(own.path.clone())));
        }
        // The user's comes first even when it is broken, or the factory's would play in its place.
        if let Some(index) = user.errors.iter().position(|error| error.is_named(&name)) {
            return Err(user.errors.swap_remove(index).into());
        }
        if let Some(preset) = factory().iter().find(|preset| preset.is_named(&name)) {
            return Ok((preset.clone(), None));
        }
    }

    // The wanted preset may be among these.
    user.errors.iter().for_each(terminal::warn);
    let likeness =
        |preset: &&Preset| strsim::sorensen_dice(&preset.name.to_lowercase(), &name.to_lowercase());
    let all = user.presets.iter().map(|own| &own.preset).chain(factory());
    let closest = all.max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    let hint = match closest.filter(|preset| likeness(preset) >= 0.4) {
        Some(preset) => format!("did you mean \"{}\"?", preset.name),
        None => "--list-presets shows the names".into(),
    };
    bail!("there is no preset or file \"{name}\"; {hint}")
}
