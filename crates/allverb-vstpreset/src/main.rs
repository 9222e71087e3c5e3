//! What `cargo xtask install`, `uninstall` and `package` run for the `.vstpreset` files.

use std::env;
use std::process::ExitCode;

use allverb_presets::Library;
use allverb_vstpreset::Folder;

const USAGE: &str = "usage: allverb-vstpreset install | uninstall | write FOLDER";

fn main() -> ExitCode {
    match run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("{message}");
            ExitCode::FAILURE
        }
    }
}

fn run() -> Result<(), String> {
    let mut args = env::args_os().skip(1);
    let task = args.next().ok_or(USAGE)?;
    let folder = args.next().map(Folder::new).or_else(Folder::user);
    let folder = folder.ok_or("this user has no folder for VST3 presets")?;
    let path = folder.path().display();
    let done = match task.to_str() {
        Some("install") => (folder.mirror_factory())
            .and_then(|()| Library::user().map_or(Ok(()), |own| folder.mirror_library(&own)))
            .map(|()| println!("Installed the presets in {path}")),
        Some("uninstall") => (folder.remove_copies())
            .map(|()| println!("Removed Allverb's copies of the presets from {path}")),
        Some("write") => folder.mirror_factory(),
        _ => return Err(USAGE.into()),
    };
    done.map_err(|error| format!("cannot change {path}: {error}"))
}
