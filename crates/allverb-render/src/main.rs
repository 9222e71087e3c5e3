//! Runs audio files through Allverb without a DAW.

mod args;
mod input;
mod lists;
mod output;
mod render;
mod sound;

use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;

use anyhow::{Context, Result, ensure};
use clap::Parser;

use args::Args;
use input::Input;
use output::Output;
use render::Renderer;

fn main() -> ExitCode {
    match run(&Args::parse()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}

fn run(args: &Args) -> Result<()> {
    if args.list_presets {
        return print(&lists::presets());
    }
    if args.list_params {
        return print(&lists::params());
    }
    let values = sound::choose(args.preset.as_deref(), &args.set)?;
    let path = args.impulse.as_ref().or(args.output.as_ref());
    let path = path.context("OUT is missing")?;

    let mut input = None;
    if let Some(input_path) = &args.input {
        input = Some(Input::open(input_path)?);
        ensure!(
            !output::is_same_file(input_path, path),
            "{} is the input; choose another name for the output",
            path.display()
        );
    }
    let sample_rate_hz = input.as_ref().map_or(args.rate, Input::sample_rate_hz);
    let mut renderer = Renderer::new(values.to_settings(), sample_rate_hz, args.tempo, args.tail)?;
    let mut output = Output::create(path, sample_rate_hz, args.bits, args.force)?;
    match &mut input {
        Some(input) => renderer.render_file(input, &mut output)?,
        None => renderer.render_impulse(&mut output)?,
    }
    if let Some(warning) = output.finish()? {
        eprintln!("warning: {warning}");
    }
    Ok(())
}

fn print(text: &str) -> Result<()> {
    match io::stdout().write_all(text.as_bytes()) {
        // The reader, such as `head`, has all that it wants.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        result => Ok(result?),
    }
}
