//! File names that Windows would take for devices.

use std::path::{Path, PathBuf};

/// A path that leads to the file of just this name.
///
/// Windows takes `aux.wav` or `con.flac` in any folder for a device, unless the path is in the
/// verbatim form that `canonicalize` gives.
pub fn literal_path(path: &Path) -> PathBuf {
    let verbatim = || {
        let folder = Path::new(".").join(path.parent()?).canonicalize().ok()?;
        Some(folder.join(path.file_name()?))
    };
    // A bare `NUL` does mean the device.
    let is_needed = cfg!(windows) && path.extension().is_some();
    is_needed
        .then(verbatim)
        .flatten()
        .unwrap_or_else(|| path.into())
}
