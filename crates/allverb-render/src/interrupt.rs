//! Ctrl-C and `kill` run no destructors, and would leave large hidden drafts behind.

use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};

static DOOMED_FILES: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// The files that an interruption removes. It waits while they are borrowed.
pub fn doomed_files() -> MutexGuard<'static, Vec<PathBuf>> {
    DOOMED_FILES.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn install() {
    // A wish to ignore a signal, such as `nohup`'s, has to stand.
    #[cfg(unix)]
    let ignored =
        [libc::SIGHUP, libc::SIGINT, libc::SIGTERM].map(|signal| ignore(signal).then_some(signal));

    // The work is none the worse if this fails.
    let _ = ctrlc::set_handler(|| {
        let doomed = doomed_files();
        for path in doomed.iter() {
            let _ = std::fs::remove_file(path);
        }
        std::process::exit(130);
    });

    // Without its signal, a limit on file size is an error like a full disk.
    #[cfg(unix)]
    for signal in ignored.into_iter().flatten().chain([libc::SIGXFSZ]) {
        ignore(signal);
    }
}

/// Returns whether the signal was ignored already.
#[cfg(unix)]
#[expect(unsafe_code)]
fn ignore(signal: libc::c_int) -> bool {
    // SAFETY: ignoring a signal installs no code of ours.
    unsafe { libc::signal(signal, libc::SIG_IGN) == libc::SIG_IGN }
}
