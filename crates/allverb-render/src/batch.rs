//! Many files into one folder, on all cores.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{fs, thread};

use anyhow::{Context, Result, bail, ensure};
use indicatif::ProgressBar;

use crate::input::{is_audio_name, is_standard};
use crate::job::Job;
use crate::output::Container;
use crate::terminal;

/// A file that fails is reported, and the rest go on.
pub fn render(mut job: Job, folder: &Path) -> Result<()> {
    let container = job.args.format.unwrap_or(Container::Wav);
    container.bits(job.args.bits)?;
    let inputs = expand(&job.args.files)?;
    for input in &inputs {
        job.permission.protect(input, "an input");
    }
    let outputs: Vec<PathBuf> = inputs
        .iter()
        .map(|input| output_path(input, folder, container))
        .collect();
    // Many file systems ignore letter case, and a folder may be copied to one.
    let key = |index: usize| outputs[index].to_string_lossy().to_lowercase();
    let firsts: HashMap<String, usize> = (0..inputs.len())
        .rev()
        .map(|index| (key(index), index))
        .collect();
    fs::create_dir_all(folder)
        .with_context(|| format!("cannot make the folder {}", folder.display()))?;

    let render_one = |index: usize| {
        let first = firsts[&key(index)];
        ensure!(
            first == index,
            "cannot render {}: {} is already the output of {}",
            inputs[index].display(),
            outputs[first].display(),
            inputs[first].display()
        );
        job.render_file(&inputs[index], &outputs[index], ProgressBar::hidden())
    };
    let failures = AtomicUsize::new(0);
    let progress = terminal::progress();
    terminal::start_progress(&progress, Some(inputs.len() as u64));
    progress.tick();
    on_all_cores(inputs.len(), |index| {
        let result = render_one(index);
        failures.fetch_add(result.is_err().into(), Ordering::Relaxed);
        progress.suspend(|| match result {
            Ok(warnings) => warnings.iter().for_each(terminal::warn),
            Err(error) => terminal::report(&error),
        });
        progress.inc(1);
    });
    match failures.into_inner() {
        0 => Ok(()),
        failures => bail!("{failures} of {} files failed", inputs.len()),
    }
}

fn on_all_cores(tasks: usize, work: impl Fn(usize) + Sync) {
    let next = AtomicUsize::new(0);
    let take = || Some(next.fetch_add(1, Ordering::Relaxed)).filter(|index| *index < tasks);
    let cores = thread::available_parallelism().map_or(1, usize::from);
    thread::scope(|scope| {
        for _ in 0..cores.min(tasks) {
            scope.spawn(|| std::iter::from_fn(take).for_each(&work));
        }
    });
}

/// A folder stands for the audio files in it, since not every shell expands `*.wav`.
fn expand(paths: &[PathBuf]) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for path in paths {
        ensure!(
            !is_standard(path),
            "--into names each output after its input, so it cannot take -"
        );
        if !path.is_dir() {
            files.push(path.clone());
            continue;
        }
        let entries =
            fs::read_dir(path).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
        let mut found: Vec<PathBuf> =
            entries.with_context(|| format!("cannot read {}", path.display()))?;
        // Hidden files are the system's, such as the `._take.wav` that macOS leaves on a stick.
        let is_hidden = |file: &Path| {
            file.file_name()
                .is_some_and(|name| name.as_encoded_bytes().starts_with(b"."))
        };
        found.retain(|file| is_audio_name(file) && !is_hidden(file) && !file.is_dir());
        ensure!(
            !found.is_empty(),
            "there are no audio files in {}",
            path.display()
        );
        found.sort();
        files.extend(found);
    }
    let mut seen = HashSet::new();
    files.retain(|file| seen.insert(file.clone()));
    Ok(files)
}

fn output_path(input: &Path, folder: &Path, container: Container) -> PathBuf {
    // Only an audio extension is dropped, so that "take.1" and "take.2" stay apart.
    let name = if is_audio_name(input) {
        input.file_stem()
    } else {
        input.file_name()
    };
    folder
        .join(name.unwrap_or_default())
        .with_added_extension(container.extension())
}
