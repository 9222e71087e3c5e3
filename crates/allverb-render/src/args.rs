//! The command line.

use std::path::PathBuf;

use clap::error::ErrorKind;
use clap::{ArgGroup, CommandFactory, Parser};

use crate::numbers::{channel, frequency_hz, number, sample_rate_hz};
use crate::output::{Bits, Container};

const USAGE: &str = "\
allverb-render IN OUT [OPTIONS]
       allverb-render IN... --into FOLDER [OPTIONS]
       allverb-render --impulse OUT [OPTIONS]
       allverb-render --match ROOM --save PRESET
       allverb-render --align TRACK --reference REFERENCE --save PRESET
       allverb-render --flatten RESPONSE --from HZ --to HZ --save PRESET
       allverb-render --lower-peaks FILE --save PRESET
       allverb-render --list-presets | --list-params";

const FILE: &str = "Render a file";
const BATCH: &str = "Render many files";
const IMPULSE: &str = "Write an impulse response";
const MATCH: &str = "Match a room";
const ALIGN: &str = "Align two tracks";
const FLATTEN: &str = "Flatten a group delay";
const PEAKS: &str = "Lower peaks";
const LISTS: &str = "List";
const SOUND: &str = "Sound";
const FILES: &str = "Files";

/// Runs audio files through Allverb's reverb, phaser and phase EQ, and finds
/// their settings from recordings.
#[derive(Parser)]
#[command(version, override_usage = USAGE, arg_required_else_help = true)]
#[command(group = ArgGroup::new("job").required(true))]
#[command(group = ArgGroup::new("fit").requires("save").conflicts_with_all(["bits", "tail", "tempo", "rate"]))]
#[command(group = ArgGroup::new("phase_fit").conflicts_with_all(["preset", "set"]))]
pub struct Args {
    /// IN is WAV, W64, AIFF, CAF, FLAC, MP3, Ogg Vorbis or m4a. OUT is stereo
    /// WAV, FLAC or AIFF by its name. - is the standard input or output
    ///   allverb-render voice.flac wet.wav --preset "Vocal Plate"
    #[arg(value_name = "IN OUT", group = "job", help_heading = FILE, verbatim_doc_comment)]
    pub files: Vec<PathBuf>,

    /// Render every IN, or the audio in a folder, on all cores
    ///   allverb-render takes/*.wav --into wet --set "decay=2 s"
    #[arg(long, value_name = "FOLDER", help_heading = BATCH, verbatim_doc_comment)]
    pub into: Option<PathBuf>,

    /// The kind of file to write there [default: wav]
    #[arg(long, ignore_case = true, help_heading = BATCH)]
    pub format: Option<Container>,

    /// Write the response to a unit impulse on both sides
    ///   allverb-render --impulse hall.wav --preset "Concert Hall" --set mix=100
    #[arg(long, value_name = "OUT", group = "job", help_heading = IMPULSE, verbatim_doc_comment)]
    pub impulse: Option<PathBuf>,

    /// Its sample rate
    #[arg(
        long,
        value_name = "HZ",
        default_value = "48000",
        conflicts_with = "files"
    )]
    #[arg(value_parser = sample_rate_hz, help_heading = IMPULSE)]
    pub rate: u32,

    /// Make the reverb sound like a recorded impulse response
    ///   allverb-render --match church.wav --save church.toml
    #[arg(long = "match", value_name = "ROOM", groups = ["job", "fit"])]
    #[arg(help_heading = MATCH, verbatim_doc_comment)]
    pub room: Option<PathBuf>,

    /// Set Time Shift, Polarity and the bands so that TRACK adds up with another
    ///   allverb-render --align snare.wav --reference overheads.wav --save fit.toml
    #[arg(long, value_name = "TRACK", groups = ["job", "fit", "phase_fit"], requires = "reference")]
    #[arg(help_heading = ALIGN, verbatim_doc_comment)]
    pub align: Option<PathBuf>,

    /// The other track, which the sound reaches later
    #[arg(long, help_heading = ALIGN)]
    pub reference: Option<PathBuf>,

    /// As --channels, for the reference
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = channel)]
    #[arg(help_heading = ALIGN)]
    pub reference_channels: Vec<u16>,

    /// Set the bands so that a filter or loudspeaker delays a range evenly
    ///   allverb-render --flatten woofer.wav --from 40 --to 1k --save flat.toml
    #[arg(long, value_name = "RESPONSE", groups = ["job", "fit", "phase_fit"])]
    #[arg(requires_all = ["from", "to"], help_heading = FLATTEN, verbatim_doc_comment)]
    pub flatten: Option<PathBuf>,

    /// The bottom of the range
    #[arg(long, value_name = "HZ", value_parser = frequency_hz, help_heading = FLATTEN)]
    pub from: Option<f32>,

    /// The top of the range
    #[arg(long, value_name = "HZ", value_parser = frequency_hz, help_heading = FLATTEN)]
    pub to: Option<f32>,

    /// Set the bands so that a lopsided voice or bass peaks lower
    ///   allverb-render --lower-peaks voice.wav --save voice.toml
    #[arg(long, value_name = "FILE", groups = ["job", "fit", "phase_fit"])]
    #[arg(help_heading = PEAKS, verbatim_doc_comment)]
    pub lower_peaks: Option<PathBuf>,

    /// The factory presets and your own
    #[arg(long, group = "job", help_heading = LISTS)]
    pub list_presets: bool,

    /// Each parameter's id, default and range
    #[arg(long, group = "job", help_heading = LISTS)]
    pub list_params: bool,

    /// Start from a factory preset, one of your own, or a preset file
    #[arg(long, value_name = "NAME_OR_FILE", help_heading = SOUND)]
    pub preset: Option<PathBuf>,

    /// Set a parameter, after the preset; may be repeated
    #[arg(long, value_name = "ID=VALUE", help_heading = SOUND)]
    pub set: Vec<String>,

    /// The tempo for synced controls, from bar 1 of 4/4
    #[arg(
        long,
        value_name = "BPM",
        default_value = "120",
        allow_negative_numbers = true
    )]
    #[arg(value_parser = |text: &str| number(text, "bpm", 1.0..=2000.0), help_heading = SOUND)]
    pub tempo: f64,

    /// Go on for this long after the input [default: until the tail ends]
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true, help_heading = SOUND)]
    #[arg(value_parser = |text: &str| number(text, "s", 0.0..=1e6))]
    pub tail: Option<f64>,

    /// Read only these channels of the input, counted from 1: 3 or 3,4
    #[arg(
        long,
        value_name = "LIST",
        value_delimiter = ',',
        conflicts_with = "impulse"
    )]
    #[arg(value_parser = channel, help_heading = FILES)]
    pub channels: Vec<u16>,

    /// The sample format of OUT [default: float, and 24 in FLAC and AIFF]
    #[arg(long, ignore_case = true, help_heading = FILES)]
    pub bits: Option<Bits>,

    /// The preset file to write with the settings that were found
    #[arg(long, value_name = "PRESET", help_heading = FILES)]
    pub save: Option<PathBuf>,

    /// Replace a file that exists
    #[arg(long, help_heading = FILES)]
    pub force: bool,
}

impl Args {
    /// Ends the program with the usage if the arguments are wrong.
    pub fn read() -> Self {
        let args = Self::parse();
        match args.fault() {
            Some(fault) => Self::command()
                .error(ErrorKind::ArgumentConflict, fault)
                .exit(),
            None => args,
        }
    }

    /// What clap lets through: it waives a required argument if another job was chosen.
    fn fault(&self) -> Option<&'static str> {
        let is_fit = [&self.room, &self.align, &self.flatten, &self.lower_peaks]
            .iter()
            .any(|job| job.is_some());
        let has_reference = self.reference.is_some() || !self.reference_channels.is_empty();
        let (files, is_batch) = (self.files.len(), self.into.is_some());
        let faults = [
            (files == 1 && !is_batch, "<OUT> is missing"),
            (
                files > 2 && !is_batch,
                "only one IN goes with an OUT; render several with --into FOLDER",
            ),
            (is_batch && files == 0, "--into goes with one IN or more"),
            (
                self.format.is_some() && !is_batch,
                "--format goes with --into; OUT's name gives its format",
            ),
            (
                self.save.is_some() && !is_fit,
                "--save goes with --match, --align, --flatten or --lower-peaks",
            ),
            (
                has_reference && self.align.is_none(),
                "--reference goes with --align",
            ),
            (
                self.from.or(self.to).is_some() && self.flatten.is_none(),
                "--from and --to go with --flatten",
            ),
        ];
        faults
            .into_iter()
            .find_map(|(is_at_fault, fault)| is_at_fault.then_some(fault))
    }
}
