//! How the editor looks: colours, type, icons and surfaces.

pub mod color;
pub mod face;
mod icon;

pub use icon::Icon;

use egui::epaint::FontColorTransferFunction;
use egui::style::ScrollStyle;
use egui::{
    Color32, Context, Margin, Painter, Pos2, Rect, Shadow, Stroke, StrokeKind, SurrenderFocusOn,
    Theme, Vec2, vec2,
};

/// The space between panels, and around them.
pub const GAP: f32 = 10.0;
/// The space between a panel's edge and its contents.
pub const PADDING: f32 = 14.0;
/// The corner radius of panels.
pub const PANEL_RADIUS: u8 = 10;
/// The corner radius of buttons and fields.
pub const RADIUS: u8 = 6;
/// The height of buttons and fields.
pub const CONTROL_HEIGHT: f32 = 26.0;

const FOCUS: Stroke = Stroke {
    width: 1.5,
    color: color::NEUTRAL,
};

/// Prepares a new context for the editor.
pub fn install(context: &Context) {
    face::install(context);
    context.set_theme(Theme::Dark);
    context.options_mut(|options| {
        // These keys belong to the host.
        options.zoom_with_keyboard = false;
        options.quit_shortcuts.clear();
        options.input_options.max_click_dist = 5.0;
        options.input_options.surrender_focus_on = SurrenderFocusOn::Presses;
    });
    context.all_styles_mut(|style| {
        style.interaction.selectable_labels = false;
        style.interaction.tooltip_delay = 0.7;
        style.interaction.tooltip_grace_time = 0.0;
        style.spacing.item_spacing = vec2(0.0, 0.0);
        style.spacing.menu_margin = Margin::same(5);
        style.spacing.scroll = ScrollStyle::thin();
        style.spacing.scroll.bar_width = 6.0;

        let visuals = &mut style.visuals;
        visuals.text_options.color_transfer_function = FontColorTransferFunction::Gamma(0.85);
        visuals.window_fill = color::PANEL;
        visuals.window_stroke = Stroke::new(1.0, color::TRACK);
        visuals.menu_corner_radius = PANEL_RADIUS.into();
        visuals.popup_shadow = Shadow {
            offset: [0, 8],
            blur: 28,
            spread: 0,
            color: Color32::from_black_alpha(150),
        };
        visuals.extreme_bg_color = color::WELL;
        visuals.weak_text_color = Some(color::TEXT_FAINT);
        visuals.widgets.inactive.fg_stroke.color = color::IDLE;
        visuals.selection.bg_fill = color::IDLE;
        visuals.selection.stroke.color = color::TEXT;
        visuals.text_cursor.stroke = Stroke::new(1.5, color::TEXT);
        // A blinking cursor would repaint an idle editor.
        visuals.text_cursor.blink = false;
    });
}

/// Draws a panel or a display's well.
pub fn panel(painter: &Painter, rect: Rect, fill: Color32) {
    let edge = Stroke::new(1.0, color::EDGE);
    painter.rect(rect, PANEL_RADIUS, fill, edge, StrokeKind::Inside);
}

/// Marks the control that the keyboard acts on.
pub fn focus_ring(painter: &Painter, rect: Rect) {
    painter.rect_stroke(rect, RADIUS, FOCUS, StrokeKind::Outside);
}

/// Marks a round control that the keyboard acts on, with the corners of a square around it.
pub fn focus_corners(painter: &Painter, center: Pos2, reach: f32) {
    for corner in [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)].map(Vec2::from) {
        let tip = center + reach * corner;
        let arms = [vec2(corner.x, 0.0), Vec2::ZERO, vec2(0.0, corner.y)];
        painter.line(arms.map(|arm| tip - 5.0 * arm).into(), FOCUS);
    }
}
