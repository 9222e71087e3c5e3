//! `--align`, `--flatten` and `--lower-peaks`, which set the phase EQ and nothing else.

use std::fmt::Display;
use std::path::Path;

use allverb_dsp::Settings;
use allverb_fit::align::{Pair, Role};
use allverb_fit::{Format, PhaseError, Progress, Sink, flatten, peaks};
use allverb_params::{Param, Values};
use anyhow::{Context, Result, ensure};

use super::{Found, file_name};
use crate::args::Args;
use crate::input::{Input, Rereadable, is_standard};

pub fn align(args: &Args, track: &Path, reference: &Path, progress: &Progress) -> Result<Found> {
    ensure!(
        !is_standard(track) || !is_standard(reference),
        "only one of the two can be the standard input"
    );
    let description = format!("Aligns {} with {}.", file_name(track), file_name(reference));
    let mut track = Input::open(track, &args.channels)?;
    let mut reference = Input::open(reference, &args.reference_channels)?;
    let failure = format!("cannot align {} with {}", track.name, reference.name);

    let mut pair = Pair::new(format(&track), format(&reference)).context(failure.clone())?;
    while let Some(role) = pair.wanted() {
        let input = if role == Role::Track {
            &mut track
        } else {
            &mut reference
        };
        match input.read()? {
            Some(channels) => pair.push(role, &interleaved(channels)),
            None => pair.end(role),
        }
    }
    // Some faults show only at a file's end.
    track.count_frames()?;
    reference.count_frames()?;
    let alignment = pair.align(progress).context(failure)?;
    let warnings = [track.warnings(), reference.warnings()].concat();
    Ok(found(
        |settings| alignment.apply(settings),
        &alignment,
        description,
        warnings,
    ))
}

pub fn flatten(args: &Args, path: &Path, progress: &Progress) -> Result<Found> {
    let (from_hz, to_hz) = args
        .from
        .zip(args.to)
        .context("--from and --to are missing")?;
    let (flattening, warnings) = listen(args, path, "flatten", |format, play| {
        flatten::flatten(format, from_hz..=to_hz, progress, play)
    })?;
    let description = format!(
        "Flattens the group delay of {} from {from_hz} to {to_hz} Hz.",
        file_name(path)
    );
    Ok(found(
        |settings| flattening.apply(settings),
        &flattening,
        description,
        warnings,
    ))
}

pub fn lower_peaks(args: &Args, path: &Path, progress: &Progress) -> Result<Found> {
    let (lowering, warnings) = listen(args, path, "lower the peaks of", |format, play| {
        peaks::lower(format, progress, play)
    })?;
    let description = format!("Lowers the peaks of {}.", file_name(path));
    Ok(found(
        |settings| lowering.apply(settings),
        &lowering,
        description,
        warnings,
    ))
}

/// Runs a fit that plays a file as often as it likes. Returns the file's warnings too.
fn listen<T>(
    args: &Args,
    path: &Path,
    verb: &str,
    fit: impl FnOnce(Format, &mut dyn FnMut(&mut Sink) -> Result<()>) -> Result<T>,
) -> Result<(T, Vec<String>)> {
    let file = Rereadable::new(path)?;
    let mut input = file.open(&args.channels)?;
    let result = fit(format(&input), &mut |sink| {
        input = file.open(&args.channels)?;
        while let Some(channels) = input.read()? {
            sink(&interleaved(channels))?;
        }
        Ok(())
    });
    match result {
        Err(error) if error.is::<PhaseError>() => {
            Err(error.context(format!("cannot {verb} {}", input.name)))
        }
        result => Ok((result?, input.warnings())),
    }
}

fn found(
    apply: impl FnOnce(&mut Settings),
    figures: impl Display,
    description: String,
    warnings: Vec<String>,
) -> Found {
    let mut values = Values::default();
    values.set(Param::REVERB, 0.0);
    let mut settings = values.to_settings();
    apply(&mut settings);
    let mut report = format!("{figures}\n");
    for (param, value) in Values::from_settings(&settings).changed() {
        report += &format!("  {:18}{}\n", param.id(), param.format(value));
    }
    Found {
        settings,
        description,
        report,
        warnings,
    }
}

fn format(input: &Input) -> Format {
    Format {
        sample_rate_hz: input.reader.sample_rate_hz(),
        channels: input.reader.channels(),
    }
}

fn interleaved(channels: &[Vec<f32>]) -> Vec<f32> {
    let frames = 0..channels[0].len();
    frames
        .flat_map(|frame| channels.iter().map(move |channel| channel[frame]))
        .collect()
}
