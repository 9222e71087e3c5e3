//! File names that are safe on every system. The preset's real name is inside the file.

/// Leaves room in the 260 characters that Windows allows for a whole path.
const MAX_STEM_BYTES: usize = 80;

/// The names to try for a preset's file, best first: `Hall.toml`, `Hall 2.toml` and so on.
pub(super) fn file_names(preset_name: &str) -> impl Iterator<Item = String> {
    let stem = stem(preset_name);
    (1u32..).map(move |number| match number {
        1 => format!("{stem}.toml"),
        _ => format!("{stem} {number}.toml"),
    })
}

fn stem(preset_name: &str) -> String {
    let is_safe = |c: char| c.is_alphanumeric() || " -()&+,'".contains(c);
    let safe = preset_name.replace(|c| !is_safe(c), "_");
    let stem = safe[..safe.floor_char_boundary(MAX_STEM_BYTES)].trim();
    if is_windows_device(stem) {
        format!("{stem}_")
    } else {
        stem.into()
    }
}

fn is_windows_device(stem: &str) -> bool {
    let stem = stem.to_ascii_uppercase();
    let unnumbered = stem.strip_suffix(char::is_numeric);
    matches!(stem.as_str(), "CON" | "PRN" | "AUX" | "NUL")
        || matches!(unnumbered, Some("COM" | "LPT"))
}
