//! Runs audio files through Allverb, and finds its settings from them, without a DAW.

mod args;
mod batch;
mod fit;
mod input;
mod interrupt;
mod job;
mod lists;
mod numbers;
mod output;
mod render;
mod sound;
mod terminal;

use std::process::ExitCode;

use anyhow::Result;

use args::Args;
use job::Job;
use output::Permission;

fn main() -> ExitCode {
    let args = Args::read();
    interrupt::install();
    match run(&args) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            terminal::report(&error);
            ExitCode::FAILURE
        }
    }
}

fn run(args: &Args) -> Result<()> {
    if args.list_presets {
        return Ok(terminal::print(&lists::presets())?);
    }
    if args.list_params {
        return Ok(terminal::print(&lists::params())?);
    }
    let sound = sound::choose(args.preset.as_deref(), &args.set)?;
    let mut permission = Permission::new(args.force);
    if let Some(file) = &sound.file {
        permission.protect(file, "the preset");
    }
    let settings = sound.values.to_settings();
    if let Some(save) = &args.save {
        return fit::run(args, save, &settings, permission);
    }
    let mut job = Job {
        args,
        settings,
        permission,
    };
    let warnings = match (&args.into, &args.impulse, args.files.as_slice()) {
        (Some(folder), ..) => return batch::render(job, folder),
        (_, Some(output), _) => job.render_impulse(output, terminal::progress())?,
        (.., [input, output]) => {
            job.permission.protect(input, "the input");
            job.render_file(input, output, terminal::progress())?
        }
        _ => unreachable!("the arguments were checked"),
    };
    warnings.iter().for_each(terminal::warn);
    Ok(())
}
