//! What a right-click on a control offers.

use std::sync::{Mutex, PoisonError};

use allverb_params::Param;
use egui::{Popup, Response, vec2};

use super::{entry, value};
use crate::editor::edits::Span;
use crate::editor::scene::Scene;
use crate::editor::theme::{CONTROL_HEIGHT, face};

/// Shared by every instance. The window library reads the system's clipboard only for its own keys.
static COPIED: Mutex<String> = Mutex::new(String::new());

/// Offers to reset, copy and paste `param`, and to type it if it has a field.
pub fn for_param(response: &Response, scene: &mut Scene, param: Param, has_field: bool) {
    let copied = || COPIED.lock().unwrap_or_else(PoisonError::into_inner);
    if !response.secondary_clicked() && !Popup::is_id_open(&response.ctx, id(response)) {
        return;
    }
    let pasted = value::parse(scene, param, &copied());
    let paste = format!("Paste {}", copied());
    let offers = [
        ("Reset", true),
        ("Type a value", has_field),
        ("Copy", true),
        (paste.trim_end(), pasted.is_ok()),
    ];
    match (show(response, &offers), pasted) {
        (Some(0), _) => scene.set(param, param.default(), Span::Once),
        (Some(1), _) => value::start_typing(&response.ctx, param),
        (Some(2), _) => {
            *copied() = value::written(scene, param);
            response.ctx.copy_text(copied().clone());
        }
        (Some(_), Ok(value)) => scene.set(param, value, Span::Once),
        _ => {}
    }
}

/// Not the widget's usual one, which its list of options may have.
fn id(response: &Response) -> egui::Id {
    response.id.with("context menu")
}

/// Lists texts, each with whether it can be picked. Returns the index of one that is.
pub fn show(response: &Response, offers: &[(&str, bool)]) -> Option<usize> {
    let shown = Popup::context_menu(response).id(id(response)).show(|ui| {
        let widths = offers.iter().map(|it| face::BODY.width(ui.painter(), it.0));
        let size = vec2(widths.fold(90.0, f32::max).ceil() + 46.0, CONTROL_HEIGHT);
        let mut picked = None;
        for (index, &(text, enabled)) in offers.iter().enumerate() {
            let (_, rect) = ui.allocate_space(size);
            if !enabled {
                super::menu::unavailable_entry(ui, rect, text);
            } else if entry(ui, rect, index, text, false).clicked() {
                picked = Some(index);
                ui.close();
            }
        }
        picked
    });
    shown?.inner
}
