//! The controls. Each is drawn into a rectangle that its view chooses.

mod button;
mod choice;
mod context_menu;
mod control;
mod dial;
mod field;
mod knob;
mod menu;
mod node;
mod value;

pub use button::Button;
pub use choice::{picker, segmented, switch, sync_switch};
pub use field::Field;
pub use knob::{inline_knob, knob, large_knob, name_above, named_knob};
pub use menu::{blank_entry, entry, menu, view_menu};
pub use node::{Mark, Node};

use egui::{Color32, Frame, Id, Margin, Modal, Response, Tooltip, Ui};

use super::theme::{self, color, face};

/// Explains a control when the pointer rests on it, and in the accessibility tree.
pub fn tooltip(response: &Response, name: &str, help: &str, why_idle: Option<&str>) {
    let note = why_idle.map(|reason| format!("No effect while {reason}."));
    response.ctx.accesskit_node_builder(response.id, |node| {
        node.set_description(note.as_deref().unwrap_or(help));
    });
    // A knob's name and value lie outside its dial, and must stay in view.
    let gap = if response.rect.height() > 34.0 && response.sense.senses_drag() {
        28.0
    } else {
        4.0
    };
    Tooltip::for_enabled(response).gap(gap).show(|ui| {
        ui.set_max_width(250.0);
        let margin = Frame::new().inner_margin(Margin::symmetric(6, 4));
        margin.show(ui, |ui| {
            ui.label(face::BODY.paragraph(name, color::TEXT));
            ui.label(face::LABEL.paragraph(help, color::TEXT_SOFT));
            if let Some(note) = &note {
                ui.label(face::LABEL.paragraph(note, color::REVERB));
            }
        });
    });
}

/// Shows a dialog over the dimmed window, and says whether it is to close.
pub fn modal(ui: &Ui, contents: impl FnOnce(&mut Ui)) -> bool {
    let modal = Modal::new(Id::unique("dialog"))
        .backdrop_color(Color32::from_black_alpha(140))
        .frame(Frame::popup(ui.style()).inner_margin(theme::PADDING));
    let closes = modal.show(ui, contents).should_close();
    if closes {
        ui.request_repaint();
    }
    closes
}
