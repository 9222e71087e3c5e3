//! Buttons.

use egui::accesskit::Role;
use egui::{Align2, Color32, CursorIcon, Id, Rect, Response, Sense, Ui, WidgetInfo, pos2};

use super::tooltip;
use crate::editor::theme::{self, Icon, color, face};

const ICON_WIDTH: f32 = 19.0;

/// A button with an icon, a text or both.
pub struct Button<'a> {
    name: &'a str,
    help: &'a str,
    text: &'a str,
    icon: Option<Icon>,
    /// Its colour at rest.
    rest: Color32,
    enabled: bool,
    dimmed: bool,
    on: Option<bool>,
    accent: Option<Color32>,
}

impl<'a> Button<'a> {
    /// A raised button that shows its name.
    pub fn new(name: &'a str, help: &'a str) -> Self {
        Self {
            name,
            help,
            text: name,
            icon: None,
            rest: color::RAISED,
            enabled: true,
            dimmed: false,
            on: None,
            accent: None,
        }
    }

    /// A flat button that shows an icon alone.
    pub fn icon(icon: Icon, name: &'a str, help: &'a str) -> Self {
        Self::new(name, help).flat().text("").with_icon(icon)
    }

    /// A raised button for a parameter's [`switch`](super::switch), which gives it its name and help.
    pub fn face(icon: Icon, text: &'a str) -> Self {
        Self::new(text, "").with_icon(icon)
    }

    /// Shows another text than the name.
    pub fn text(self, text: &'a str) -> Self {
        Self { text, ..self }
    }

    /// Puts an icon before the text.
    pub fn with_icon(self, icon: Icon) -> Self {
        let icon = Some(icon);
        Self { icon, ..self }
    }

    /// Leaves the button without a surface until the pointer is over it.
    pub fn flat(self) -> Self {
        let rest = Color32::TRANSPARENT;
        Self { rest, ..self }
    }

    /// Sets the button into a surface that is itself raised.
    pub fn sunken(self) -> Self {
        let rest = color::WINDOW;
        Self { rest, ..self }
    }

    /// A disabled button is dimmed and takes no clicks.
    pub fn enabled(self, enabled: bool) -> Self {
        Self { enabled, ..self }.dimmed(!enabled)
    }

    /// Dims the button without disabling it.
    pub fn dimmed(self, dimmed: bool) -> Self {
        Self { dimmed, ..self }
    }

    /// Fills the button with an accent.
    pub fn filled(self, accent: Color32) -> Self {
        let accent = Some(accent);
        Self { accent, ..self }
    }

    /// Makes it a switch, which is filled with an accent while it is on.
    pub fn switch(self, on: bool, accent: Color32) -> Self {
        Self {
            on: Some(on),
            accent: on.then_some(accent),
            ..self
        }
    }

    /// Shows the button, and says whether it was pressed.
    pub fn show(self, ui: &Ui, rect: Rect) -> bool {
        let sense = [Sense::hover(), Sense::click()][usize::from(self.enabled)];
        let id = Id::unique((ui.layer_id(), self.name));
        let response = ui.interact(rect, id, sense);
        response.widget_info(|| WidgetInfo {
            selected: self.on,
            ..WidgetInfo::labeled(Role::Button, self.enabled, self.name)
        });
        tooltip(&response, self.name, self.help, None);
        self.draw(ui, &response);
        response.clicked()
    }

    /// Draws the button for a response that was made elsewhere.
    pub(super) fn draw(&self, ui: &Ui, response: &Response) {
        let (painter, rect) = (ui.painter(), response.rect);
        let hovered = self.enabled && response.hovered();
        let (fill, ink) = match (self.accent.filter(|_| self.enabled), hovered) {
            (Some(color::IDLE), _) => (color::CHOSEN, color::TEXT),
            (Some(accent), true) => (accent.lerp_to_gamma(Color32::WHITE, 0.2), color::INK),
            (Some(accent), false) => (accent, color::INK),
            (None, true) => (color::HOVER, color::TEXT),
            (None, false) => (
                self.rest,
                match (self.dimmed, self.text) {
                    (false, _) => color::TEXT_SOFT,
                    (true, "") => color::IDLE,
                    (true, _) => color::TEXT_FAINT,
                },
            ),
        };
        painter.rect_filled(rect, theme::RADIUS, fill);

        let mut center = rect.center();
        if let Some(icon) = self.icon {
            let text_width = face::BODY.width(painter, self.text);
            let shift = if self.text.is_empty() { 0.0 } else { 3.0 };
            let x = center.x - text_width / 2.0 - shift;
            icon.draw(painter, pos2(x, center.y), ink);
            center.x += ICON_WIDTH / 2.0 - 1.0;
        }
        face::BODY.at(painter, center, Align2::CENTER_CENTER, self.text, ink);
        if hovered {
            ui.set_cursor_icon(CursorIcon::PointingHand);
        }
        if response.has_focus() {
            theme::focus_ring(painter, rect.expand(1.0));
        }
    }
}
