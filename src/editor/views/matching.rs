//! Matching a room: the ways to hand a file in, and the line that says how it went.

use std::path::PathBuf;

use egui::{Align2, Color32, Id, LayerId, Order, Rect, Stroke, StrokeKind, Ui, vec2};

use super::{parts, status};
use crate::editor::chooser::Chooser;
use crate::editor::jobs::{Bench, Stage};
use crate::editor::layout::Cut;
use crate::editor::scene::Scene;
use crate::editor::state::{Desk, Module};
use crate::editor::theme::{self, Icon, color, face};
use crate::editor::widgets::{self, Button};

/// The dialog that chooses a file, while it is open.
#[derive(Default)]
pub struct Matching {
    chooser: Option<Chooser>,
}

impl Matching {
    pub fn button(&mut self, ui: &Ui, rect: Rect) {
        let help = "Makes the reverb sound like a recorded room. You can also drop the room's \
                    impulse response on this window.";
        if Button::new("Match", help)
            .with_icon(Icon::Folder)
            .show(ui, rect)
        {
            self.chooser = Some(Chooser::new());
        }
    }

    /// A file that has just been chosen or dropped.
    pub fn take_file(&mut self, ui: &Ui, window: Rect) -> Option<PathBuf> {
        if ui.input(|input| !input.raw.hovered_files.is_empty()) {
            invite_drop(ui, window);
        }
        let mut file = ui.input(|input| Some(input.raw.dropped_files.first()?.path().into()));
        if let Some(chooser) = &mut self.chooser {
            let closed = widgets::modal(ui, |ui| file = chooser.show(ui).or(file.take()));
            if closed || file.is_some() {
                self.chooser = None;
            }
        }
        file
    }

    /// Takes the top of `room` for the match's progress or its result. Says whether there is any.
    pub fn status(ui: &Ui, scene: &mut Scene, room: &mut Rect, bench: &mut Bench) -> bool {
        if let Some((_, Stage::Fitting(share))) = bench.running(Module::Reverb) {
            let mut row = room.cut_top(18.0, 0.0);
            let cancel = Button::new("Cancel match", "Stops, and changes nothing.").text("Cancel");
            if cancel.show(ui, row.cut_right(66.0, 16.0).expand2(vec2(0.0, 1.0))) {
                bench.cancel();
            }
            parts::caption(ui, &mut row, "Matching the room");
            status::progress_bar(ui, row, share, color::REVERB);
            return true;
        }
        if status::notice(ui, room, bench, Module::Reverb) {
            return true;
        }
        let Some(matched) = scene.state.desk.room.clone() else {
            return false;
        };
        let mut row = room.cut_top(18.0, 0.0);
        let forget = Button::icon(
            Icon::Clear,
            "Hide the room",
            "Stops drawing the room's decay.",
        );
        if forget.show(ui, row.cut_right(22.0, 4.0)) {
            let desk = Desk {
                room: None,
                ..scene.state.desk.clone()
            };
            scene.replace(*scene.edits.values(), desk);
        }
        // The errors are those of the match, and not of a preset that was loaded since.
        let preset = scene.state.desk.preset.as_ref();
        if preset.is_some_and(|preset| preset.name == matched.name) {
            let verdict = format!("errors: {}", matched.verdict);
            let (align, ink) = (Align2::RIGHT_CENTER, color::TEXT_SOFT);
            let taken = face::LABEL.within(ui.painter(), row, align, &verdict, ink);
            row.cut_right(taken.width(), 12.0);
        }
        parts::key(ui, &mut row, &matched.name, color::TEXT, true);
        true
    }
}

fn invite_drop(ui: &Ui, window: Rect) {
    let painter = ui.layer_painter(LayerId::new(Order::Tooltip, Id::unique("drop")));
    painter.rect_filled(window, 0.0, Color32::from_black_alpha(190));
    let (frame, edge) = (window.shrink(theme::GAP), Stroke::new(2.0, color::REVERB));
    painter.rect_stroke(frame, theme::PANEL_RADIUS, edge, StrokeKind::Inside);
    let (text, align) = ("Drop to match this room", Align2::CENTER_CENTER);
    face::WORDMARK.at(&painter, window.center(), align, text, color::TEXT);
}
