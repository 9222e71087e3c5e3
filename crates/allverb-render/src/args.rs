//! The command line.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use clap::{ArgGroup, Parser};

use crate::output::Bits;

const USAGE: &str = "\
allverb-render IN OUT [OPTIONS]
       allverb-render --impulse OUT [OPTIONS]
       allverb-render --list-presets | --list-params";

const EXAMPLES: &str = "\
Examples:
  allverb-render voice.flac wet.wav --preset \"Vocal Plate\"
  allverb-render drums.wav wet.wav --set \"feedback=92 %\" --set pre_delay_sync=1/16 --tempo 96
  allverb-render --impulse hall.wav --preset \"Concert Hall\" --set mix=100";

/// Runs an audio file through Allverb's reverb, phaser and phase EQ.
#[derive(Parser)]
#[command(version, override_usage = USAGE, after_help = EXAMPLES, arg_required_else_help = true)]
#[command(group = ArgGroup::new("job").required(true))]
pub struct Args {
    /// A mono or stereo WAV, AIFF, FLAC, MP3 or Ogg Vorbis file
    #[arg(value_name = "IN", group = "job", requires = "output")]
    pub input: Option<PathBuf>,

    /// The stereo WAV file to write, at the input's sample rate
    #[arg(value_name = "OUT")]
    pub output: Option<PathBuf>,

    /// Start from a factory preset, one of your own, or a preset file
    #[arg(long, value_name = "NAME_OR_FILE")]
    pub preset: Option<PathBuf>,

    /// Set a parameter, after the preset; may be repeated
    #[arg(long, value_name = "ID=VALUE")]
    pub set: Vec<String>,

    /// The tempo for synced controls, with the file starting on bar 1 of 4/4
    #[arg(
        long,
        value_name = "BPM",
        default_value = "120",
        allow_negative_numbers = true
    )]
    #[arg(value_parser = |text: &str| number(text, "bpm", 1.0..=2000.0))]
    pub tempo: f64,

    /// Go on for this long after the input [default: until the tail ends]
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true)]
    #[arg(value_parser = |text: &str| number(text, "s", 0.0..=1e6))]
    pub tail: Option<f64>,

    /// The sample format of OUT
    #[arg(long, default_value = "float", ignore_case = true)]
    pub bits: Bits,

    /// Replace OUT if it exists
    #[arg(long)]
    pub force: bool,

    /// Write the response to a unit impulse on both sides, with no input file
    #[arg(long, value_name = "OUT", group = "job")]
    pub impulse: Option<PathBuf>,

    /// The sample rate of the impulse response
    #[arg(
        long,
        value_name = "HZ",
        default_value = "48000",
        conflicts_with = "input"
    )]
    #[arg(value_parser = sample_rate_hz)]
    pub rate: u32,

    /// List the factory presets and your own
    #[arg(long, group = "job")]
    pub list_presets: bool,

    /// List each parameter's id, default and range
    #[arg(long, group = "job")]
    pub list_params: bool,
}

/// Reads "44100", "44.1k" or "44,1 kHz".
fn sample_rate_hz(text: &str) -> Result<u32, String> {
    let text = text.to_lowercase().replace("hz", "");
    let hz = match text.contains('k') {
        true => 1000.0 * number(&text, "k", 1.0..=768.0)?,
        false => number(&text, "", 1000.0..=768_000.0)?,
    };
    Ok(hz.round() as u32)
}

/// Reads a number that may have its unit and a decimal comma.
fn number(text: &str, unit: &str, range: RangeInclusive<f64>) -> Result<f64, String> {
    let text = text.trim().to_lowercase().replace(',', ".");
    let number = text.strip_suffix(unit).unwrap_or(&text).trim().parse().ok();
    number
        .filter(|number| range.contains(number))
        .ok_or_else(|| {
            format!(
                "expected a number from {} to {}",
                range.start(),
                range.end()
            )
        })
}
