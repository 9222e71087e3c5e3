//! What the window library does not tell: the screen's size, and the host's habits.

use egui::Vec2;

/// The screen in pixels. Only on X11 does nothing else keep a window within it.
#[cfg(target_os = "linux")]
pub fn screen_pixels() -> Option<Vec2> {
    use x11rb::connection::Connection;

    let (connection, number) = x11rb::connect(None).ok()?;
    let screen = connection.setup().roots.get(number)?;
    let size = [screen.width_in_pixels, screen.height_in_pixels];
    Some(size.map(f32::from).into())
}

#[cfg(not(target_os = "linux"))]
pub fn screen_pixels() -> Option<Vec2> {
    None
}

/// Whether the host never lets a window become smaller than it was when it opened.
pub fn host_keeps_opening_size() -> bool {
    let program = std::env::current_exe().unwrap_or_default();
    let name = program.file_name().unwrap_or_default().to_string_lossy();
    let name = name.to_lowercase();
    name.starts_with("ardour") || name.starts_with("mixbus")
}
