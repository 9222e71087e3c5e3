//! The controls. Each is drawn into a rectangle that its view chooses.

mod button;
mod choice;
mod control;
mod dial;
mod field;
mod knob;
mod menu;
mod node;
mod value;

pub use button::Button;
pub use choice::{picker, segmented, switch};
pub use field::Field;
pub use knob::{inline_knob, knob, large_knob, name_above};
pub use menu::{dropdown, entry, list, menu, sync_menu};
pub use node::{Mark, Node};
pub use value::{REFERENCE_HZ, decay_text};

use egui::{Margin, Response, Tooltip};

use super::theme::{color, face};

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
        let margin = egui::Frame::new().inner_margin(Margin::symmetric(6, 4));
        margin.show(ui, |ui| {
            ui.label(face::BODY.paragraph(name, color::TEXT));
            ui.label(face::LABEL.paragraph(help, color::TEXT_SOFT));
            if let Some(note) = &note {
                ui.label(face::LABEL.paragraph(note, color::REVERB));
            }
        });
    });
}
