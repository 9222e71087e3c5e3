//! What is said to the user. Names from files go through here, so that they stay text.

use std::fmt::Display;
use std::io::{self, ErrorKind, Write};

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// One line of text, with whatever would steer a terminal spelt out.
pub fn plain(text: impl Display) -> String {
    let mut plain = String::new();
    for character in text.to_string().chars() {
        let turns_direction =
            matches!(character, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
        match character.is_control() || turns_direction {
            true => plain.extend(character.escape_default()),
            false => plain.push(character),
        }
    }
    plain
}

pub fn print(text: &str) -> io::Result<()> {
    match io::stdout().write_all(text.as_bytes()) {
        // The reader, such as `head`, has all that it wants.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        result => result,
    }
}

/// Prints to standard error, which may be closed without harm to the work.
pub fn note(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

pub fn warn(warning: impl Display) {
    note(&format!("warning: {}\n", plain(warning)));
}

pub fn report(error: &anyhow::Error) {
    note(&format!("error: {}\n", plain(format_args!("{error:#}"))));
}

/// A bar that draws only on a terminal, and leaves nothing behind.
pub fn progress() -> ProgressBar {
    ProgressBar::no_length().with_finish(ProgressFinish::AndClear)
}

pub fn start_progress(progress: &ProgressBar, length: Option<u64>) {
    let template = match length {
        Some(_) => "{wide_bar} {percent:>3} %, {eta} left",
        None => "{spinner} {human_pos} frames",
    };
    progress.set_style(ProgressStyle::with_template(template).expect("the templates are valid"));
    if let Some(length) = length {
        progress.set_length(length);
    }
}
