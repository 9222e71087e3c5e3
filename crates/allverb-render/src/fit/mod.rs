//! The jobs that find settings from recordings, and save them as a preset.

mod phase;
mod room;

use std::io::Write;
use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use allverb_dsp::Settings;
use allverb_fit::Progress;
use allverb_params::Values;
use allverb_presets::Preset;
use anyhow::{Context, Result, ensure};

use crate::args::Args;
use crate::input::is_standard;
use crate::output::{Draft, Permission};
use crate::terminal;

const PROGRESS_STEPS: u64 = 1000;
const PROGRESS_INTERVAL: Duration = Duration::from_millis(50);

/// What a fit found.
struct Found {
    settings: Settings,
    description: String,
    /// Whole lines.
    report: String,
    warnings: Vec<String>,
}

/// Runs the fit that the arguments name. A room is matched into `present`.
pub fn run(args: &Args, save: &Path, present: &Settings, mut permission: Permission) -> Result<()> {
    let inputs = [
        &args.room,
        &args.align,
        &args.reference,
        &args.flatten,
        &args.lower_peaks,
    ];
    let inputs: Vec<&Path> = inputs.into_iter().filter_map(Option::as_deref).collect();
    for input in &inputs {
        permission.protect(input, "an input");
    }
    // Made first, so that a name that cannot be written does not cost the wait.
    let cannot_write = || format!("cannot write {}", save.display());
    let draft = (!is_standard(save)).then(|| create_draft(save, &permission));
    let draft = draft.transpose().with_context(cannot_write)?;

    let found = with_progress(|progress| match inputs[..] {
        [track, reference] => phase::align(args, track, reference, progress),
        [path, ..] if args.room.is_some() => room::fit(args, path, present, progress),
        [path, ..] if args.flatten.is_some() => phase::flatten(args, path, progress),
        _ => phase::lower_peaks(args, inputs[0], progress),
    })?;

    let named_after = if draft.is_some() { save } else { inputs[0] };
    let name = named_after
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy();
    let mut preset = Preset::new(&name, &Values::from_settings(&found.settings));
    preset.description = found.description;
    match draft {
        Some(draft) => {
            let written = draft.file().write_all(preset.to_toml().as_bytes());
            (written
                .map_err(Into::into)
                .and_then(|()| draft.put_in_place()))
            .with_context(cannot_write)?;
            terminal::print(&found.report)?;
        }
        None => {
            terminal::print(&preset.to_toml())?;
            terminal::note(&found.report);
        }
    }
    found.warnings.iter().for_each(terminal::warn);
    Ok(())
}

fn create_draft(save: &Path, permission: &Permission) -> Result<Draft> {
    ensure!(
        !crate::input::is_audio_name(save),
        "a preset is text, so give it a name that ends in .toml"
    );
    Draft::create(save, permission)
}

fn with_progress<T>(work: impl FnOnce(&Progress) -> T) -> T {
    let progress = &Progress::default();
    let (running, ended) = mpsc::channel::<()>();
    thread::scope(|scope| {
        scope.spawn(move || {
            let bar = terminal::progress();
            terminal::start_progress(&bar, Some(PROGRESS_STEPS));
            while ended.recv_timeout(PROGRESS_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                bar.set_position((progress.share() * PROGRESS_STEPS as f32) as u64);
            }
        });
        let _running = running;
        work(progress)
    })
}

/// For a preset's description, which should not give away the user's folders.
fn file_name(path: &Path) -> String {
    match is_standard(path) {
        true => "a recording".into(),
        false => path
            .file_name()
            .unwrap_or_default()
            .to_string_lossy()
            .into(),
    }
}
