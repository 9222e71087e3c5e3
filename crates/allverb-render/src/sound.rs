//! From `--preset` and `--set` to values.

use std::path::Path;

use allverb_params::{Param, Values};
use allverb_presets::{Library, Listing, Preset, factory};
use anyhow::{Context, Result, bail};

/// The preset's values, or the defaults, with each `id=value` applied in turn.
pub fn choose(preset: Option<&Path>, assignments: &[String]) -> Result<Values> {
    let mut values = Values::default();
    if let Some(name_or_file) = preset {
        find_preset(name_or_file)?.apply_to(&mut values);
    }
    for assignment in assignments {
        assign(assignment, &mut values).with_context(|| format!("--set {assignment}"))?;
    }
    Ok(values)
}

/// The user's presets, which are none if the user has no home folder.
pub fn user_presets() -> Listing {
    Library::user()
        .map(|library| library.list())
        .unwrap_or_default()
}

fn assign(assignment: &str, values: &mut Values) -> Result<()> {
    let (name, text) = assignment
        .split_once('=')
        .context("expected an id, \"=\" and a value, as in --set \"feedback=92 %\"")?;
    let param = Param::find(name)?;
    values.set(param, param.parse(text)?);
    Ok(())
}

fn find_preset(name_or_file: &Path) -> Result<Preset> {
    if name_or_file.exists() && !name_or_file.is_dir() {
        return Ok(Preset::read(name_or_file)?);
    }
    let name = name_or_file.to_string_lossy();
    let user = user_presets();
    let all = || {
        user.presets
            .iter()
            .map(|user| &user.preset)
            .chain(factory())
    };
    // The second look lets "vocal-plate" stand for "Vocal Plate", which saves quoting.
    let found = (all().find(|preset| preset.is_named(&name)))
        .or_else(|| all().find(|preset| preset.is_named(&name.replace(['-', '_'], " "))));
    if let Some(preset) = found {
        return Ok(preset.clone());
    }

    // The wanted preset may be among these.
    for error in &user.errors {
        eprintln!("warning: {error}");
    }
    let likeness =
        |preset: &&Preset| strsim::sorensen_dice(&preset.name.to_lowercase(), &name.to_lowercase());
    let closest = all().max_by(|a, b| likeness(a).total_cmp(&likeness(b)));
    let hint = match closest.filter(|preset| likeness(preset) >= 0.4) {
        Some(preset) => format!("did you mean \"{}\"?", preset.name),
        None => "--list-presets shows the names".into(),
    };
    bail!("there is no preset or file \"{name}\"; {hint}")
}
