//! The palette. Text must keep 4.5:1 contrast with what is behind it, which a test measures.

use egui::Color32;

const fn rgb(hex: u32) -> Color32 {
    let [_, red, green, blue] = hex.to_be_bytes();
    Color32::from_rgb(red, green, blue)
}

/// Displays and text fields, which lie below the window's surface.
pub const WELL: Color32 = rgb(0x090b10);
/// The window.
pub const WINDOW: Color32 = rgb(0x10131a);
/// Panels that hold controls.
pub const PANEL: Color32 = rgb(0x181c25);
/// Buttons and menus.
pub const RAISED: Color32 = rgb(0x222733);
/// Buttons and entries under the pointer.
pub const HOVER: Color32 = rgb(0x2c3241);
/// A chosen option that has no accent.
pub const CHOSEN: Color32 = rgb(0x394154);
/// Edges and dividers.
pub const EDGE: Color32 = rgb(0x272c39);
/// The unfilled part of a knob's arc.
pub const TRACK: Color32 = rgb(0x2f3545);
/// A display's main grid lines.
pub const GRID: Color32 = rgb(0x1d222d);
/// A display's in-between grid lines.
pub const GRID_FAINT: Color32 = rgb(0x12151d);
/// Takes the accent's place on a control that has no effect. Never for text.
pub const IDLE: Color32 = rgb(0x566074);

/// Values and titles.
pub const TEXT: Color32 = rgb(0xf0f2f7);
/// Labels.
pub const TEXT_SOFT: Color32 = rgb(0xb6bdcd);
/// Captions, axes, and controls that have no effect.
pub const TEXT_FAINT: Color32 = rgb(0x8791a6);
/// Text on an accent.
pub const INK: Color32 = rgb(0x0d0f14);

/// The reverb's accent.
pub const REVERB: Color32 = rgb(0xffb35c);
/// The reverb's tail while it is frozen.
pub const FROST: Color32 = rgb(0x6aaeff);
/// The phaser's accent.
pub const PHASER: Color32 = rgb(0xbd9bff);
/// The phase equaliser's accent.
pub const PHASE_EQ: Color32 = rgb(0x4fdcc6);
/// The accent of controls that belong to no module.
pub const NEUTRAL: Color32 = rgb(0xc9d2e6);
/// The right side's curve, where it differs from the left's.
pub const RIGHT_SIDE: Color32 = rgb(0x6cb8ff);
/// The analyser, behind the curves.
pub const SPECTRUM: Color32 = rgb(0x7f92bd);
/// Clipping, errors and deleting.
pub const ALERT: Color32 = rgb(0xff7d7d);

/// The glow of the reverb's tail, from 0 where it ends to 1 where it is loudest. Brightness alone
/// carries the level.
pub fn heat(level: f32) -> Color32 {
    const STOPS: [(u32, f32); 5] = [
        (0x3a1d6e, 0.4),
        (0x6d2480, 0.6),
        (0xbd3a72, 0.75),
        (0xf56f52, 0.85),
        (0xffc470, 0.95),
    ];
    let place = level.clamp(0.0, 1.0).powf(1.35) * (STOPS.len() - 1) as f32;
    let below = (place as usize).min(STOPS.len() - 2);
    let stop = |(hex, opacity)| rgb(hex).gamma_multiply(opacity);
    stop(STOPS[below]).lerp_to_gamma(stop(STOPS[below + 1]), place - below as f32)
}
