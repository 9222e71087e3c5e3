//! How a fit is going, and what it had to say.

use egui::accesskit::Role;
use egui::{Color32, Id, Rect, Sense, Ui, WidgetInfo};

use super::parts;
use crate::editor::jobs::{Bench, Notice};
use crate::editor::layout::Cut;
use crate::editor::state::Module;
use crate::editor::theme::{Icon, color};
use crate::editor::widgets::Button;

pub fn progress_bar(ui: &Ui, rect: Rect, share: f32, accent: Color32) {
    let mut track = rect.middle(4.0);
    let response = ui.interact(track, Id::unique("progress"), Sense::hover());
    response.widget_info(|| WidgetInfo {
        value: Some(share.into()),
        ..WidgetInfo::labeled(Role::ProgressIndicator, true, "Progress")
    });
    ui.painter().rect_filled(track, 2, color::TRACK);
    let done = track.cut_left(share * track.width(), 0.0);
    ui.painter().rect_filled(done, 2, accent);
}

/// Takes the top of `room` for the notice of a page's last fit. Says whether there is one.
pub fn notice(ui: &Ui, room: &mut Rect, bench: &mut Bench, page: Module) -> bool {
    let (text, ink) = match bench.notice(page) {
        Some(Notice::Failure(text)) => (text, color::ALERT),
        Some(Notice::Warning(text)) => (text, color::REVERB),
        None => return false,
    };
    let mut beside = *room;
    let dismiss = beside.cut_right(22.0, 2.0).cut_top(18.0, 0.0);
    parts::paragraph(ui, &mut beside, text, ink);
    room.min.y = beside.top();
    if Button::icon(Icon::Clear, "Dismiss", "Hides this message.").show(ui, dismiss) {
        bench.dismiss_notice();
    }
    true
}
