//! The three fits as the worker's thread runs them, from a sound to settings and words.

use std::fmt::Display;
use std::path::Path;

use allverb_audio::Reader;
use allverb_dsp::Settings;
use allverb_fit::align::{Alignment, Pair, Role};
use allverb_fit::{Format, PhaseError, Progress, peaks, room};

use super::Notice;
use crate::editor::state::Room;
use crate::feed::Frame;

/// What a fit has found.
pub struct Found {
    pub settings: Settings,
    pub finding: Finding,
    /// What the user should know besides.
    pub notice: Option<Notice>,
}

/// What there is to show of it.
pub enum Finding {
    Room(Room),
    Alignment(Alignment),
    /// The peak before and after, in dBFS.
    Peaks([f32; 2]),
}

pub fn match_room(path: &Path, present: &Settings, progress: &Progress) -> Result<Found, String> {
    let file = path.file_name().unwrap_or_default().to_string_lossy();
    let mut reader = Reader::open(path).map_err(|error| format!("Cannot read {file}: {error}."))?;
    let matched = room::match_reader(&mut reader, present, progress)
        .map_err(|error| sentence(format!("cannot match {file}: {error}")))?;
    let shortfall = matched.shortfall.map(sentence);
    let warning = shortfall.or(reader.warnings().first().map(sentence));
    let octaves = matched.octaves.iter();
    let decays = octaves.map(|octave| [octave.frequency_hz, octave.room.decay_seconds]);
    let room = Room {
        name: path
            .file_stem()
            .unwrap_or_default()
            .to_string_lossy()
            .into(),
        decays: decays.filter(|[_, seconds]| seconds.is_finite()).collect(),
        verdict: matched.errors.to_string(),
    };
    Ok(Found {
        settings: matched.settings,
        finding: Finding::Room(room),
        notice: warning.map(Notice::Warning),
    })
}

pub fn align(
    frames: &[Frame],
    format: Format,
    mut settings: Settings,
    progress: &Progress,
) -> Result<Found, String> {
    let mut pair = Pair::new(format, format).map_err(sentence)?;
    for block in frames.chunks(4096) {
        pair.push(Role::Track, &interleaved(block, 0));
        pair.push(Role::Reference, &interleaved(block, 1));
    }
    let alignment = pair.align(progress).map_err(sentence)?;
    alignment.apply(&mut settings);
    Ok(Found {
        notice: others_are_on(&settings),
        settings,
        finding: Finding::Alignment(alignment),
    })
}

pub fn lower_peaks(
    frames: &[Frame],
    format: Format,
    mut settings: Settings,
    progress: &Progress,
) -> Result<Found, String> {
    let input = interleaved(frames, 0);
    let lowering = peaks::lower::<PhaseError>(format, progress, |sink| sink(&input));
    let lowering = lowering.map_err(sentence)?;
    if lowering.peak_after_db >= lowering.peak_before_db {
        return Err("No turn of the phase lowers these peaks, so nothing has changed.".into());
    }
    lowering.apply(&mut settings);
    Ok(Found {
        notice: others_are_on(&settings),
        settings,
        finding: Finding::Peaks([lowering.peak_before_db, lowering.peak_after_db]),
    })
}

/// The input (0) or the side-chain (1).
fn interleaved(frames: &[Frame], sound: usize) -> Vec<f32> {
    frames.iter().flat_map(|frame| frame[sound]).collect()
}

/// A new instance has its reverb on, which is seldom what someone who aligns a drum wants.
fn others_are_on(settings: &Settings) -> Option<Notice> {
    let text = match (settings.reverb.enabled, settings.phaser.enabled) {
        (_, true) => "The phaser is on, and undoes this.",
        (true, _) if settings.reverb.mix > 0.0 => "The reverb is still on.",
        _ => return None,
    };
    Some(Notice::Warning(text.into()))
}

/// With a capital and a full stop.
fn sentence(message: impl Display) -> String {
    let message = message.to_string();
    let mut letters = message.trim_end_matches('.').chars();
    let first = letters.next().unwrap_or(' ').to_uppercase();
    format!("{first}{}.", letters.as_str())
}
