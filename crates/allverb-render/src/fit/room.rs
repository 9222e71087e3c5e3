//! `--match`, and its table of the room against our reverb.

use std::path::Path;

use allverb_dsp::Settings;
use allverb_fit::Progress;
use allverb_fit::room::{self, Match};
use anyhow::{Context, Result};

use super::{Found, file_name};
use crate::args::Args;
use crate::input::Input;

const HEADINGS: &str = "
              Decay (s)       Level (dB)     Clarity (dB)
  Octave     room    ours    room    ours    room    ours
";

pub fn fit(args: &Args, path: &Path, present: &Settings, progress: &Progress) -> Result<Found> {
    let mut input = Input::open(path, &args.channels)?;
    let found = room::match_reader(&mut input.reader, present, progress);
    let found = found.with_context(|| format!("cannot match {}", input.name))?;
    let mut warnings = input.warnings();
    warnings.extend(found.shortfall.map(|shortfall| shortfall.to_string()));
    Ok(Found {
        settings: found.settings,
        description: format!("Matched to {}. Errors: {}.", file_name(path), found.errors),
        report: table(&found),
        warnings,
    })
}

fn table(found: &Match) -> String {
    let mut table = HEADINGS[1..].to_owned();
    for octave in &found.octaves {
        let (room, ours) = (octave.room, octave.ours);
        table += &format!(
            "{:5.0} Hz {:8.2}{:8.2}{:+8.1}{:+8.1}{:+8.1}{:+8.1}\n",
            octave.frequency_hz,
            room.decay_seconds,
            ours.decay_seconds,
            room.level_db,
            ours.level_db,
            room.clarity_db,
            ours.clarity_db,
        );
    }
    table + &format!("Errors: {}\n", found.errors)
}
