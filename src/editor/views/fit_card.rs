//! The phase equaliser's small display: Align and Lower peaks, or the z-plane.

use std::sync::Arc;

use egui::{Align2, Rect, Ui};

use super::{parts, poles, status};
use crate::editor::jobs::{Bench, Comparison, Finding, Stage, Task};
use crate::editor::layout::{Cut, columns};
use crate::editor::scene::Scene;
use crate::editor::state::Module;
use crate::editor::theme::{PADDING, color, face};
use crate::editor::widgets::{self, Button};
use crate::feed::Recording;

const INVITATION: &str = "Align makes this track add up with another one. Send that one to the \
                          side-chain, press Align, and play.\n\n\
                          Lower peaks wins headroom on a lopsided voice or bass.";

pub fn show(ui: &Ui, scene: &mut Scene, rect: Rect, bench: &mut Bench, recording: &Arc<Recording>) {
    let [mut header, _] = parts::well(ui, rect);
    let button = Button::new("Z-plane", "Shows the bands' poles and zeros.").flat();
    let (shown, toggle) = (&mut scene.state.z_plane, header.cut_right(62.0, 6.0));
    *shown ^= button.switch(*shown, color::IDLE).show(ui, toggle);
    let mut body = rect.shrink(PADDING).with_min_y(header.bottom() + 6.0);
    if *shown {
        return poles::show(ui, scene, header, body);
    }

    parts::heading(ui, &mut header, "Automatic", color::TEXT_SOFT);
    let buttons = body.cut_top(30.0, 12.0);
    if let Some((task, stage)) = bench.running(Module::PhaseEq) {
        if Button::new("Cancel", "Stops, and changes nothing.").show(ui, buttons) {
            bench.cancel();
        }
        return progress(ui, body, task, &stage);
    }
    let [align, lower] = columns(buttons, [2.0, 3.0], 6.0);
    let help = "Listens to this track and the side-chain, and sets Time Shift, Polarity and the \
                bands so that the two add up.";
    if Button::new("Align", help)
        .filled(color::PHASE_EQ)
        .show(ui, align)
    {
        bench.listen(scene, Task::Align, recording);
    }
    let help = "Listens to this track, and sets the bands so that its peaks are lower.";
    if Button::new("Lower peaks", help).show(ui, lower) {
        bench.listen(scene, Task::LowerPeaks, recording);
    }
    let failed = bench.has_failed(Module::PhaseEq);
    match bench.comparison(scene) {
        _ if failed => {}
        Some(comparison) => result(ui, scene, &mut body, comparison),
        None => parts::paragraph(ui, &mut body, INVITATION, color::TEXT_SOFT),
    }
    status::notice(ui, &mut body, bench, Module::PhaseEq);
}

fn progress(ui: &Ui, mut body: Rect, task: Task, stage: &Stage) {
    let (text, share) = match (stage, task) {
        (Stage::Listening(0.0), Task::Align) => ("Play a part in which both tracks sound.", 0.0),
        (Stage::Listening(0.0), _) => ("Play the loudest part of the track.", 0.0),
        (Stage::Listening(share), _) => ("Listening. Keep playing.", 0.75 * share),
        (Stage::Fitting(share), _) => ("Finding the settings.", 0.75 + 0.25 * share),
    };
    status::progress_bar(ui, body.cut_top(12.0, 8.0), share, color::PHASE_EQ);
    parts::paragraph(ui, &mut body, text, color::TEXT);
}

/// The figure before and after, over the switch between the two.
fn result(ui: &Ui, scene: &mut Scene, body: &mut Rect, comparison: &mut Comparison) {
    let (title, figures_db) = match &comparison.finding {
        Finding::Alignment(it) => ("Lost to cancelling", [it.loss_before_db, it.loss_after_db]),
        Finding::Peaks(peaks_db) => ("Highest peak", *peaks_db),
        Finding::Room(_) => return,
    };
    parts::paragraph(ui, body, title, color::TEXT_SOFT);
    let heard = comparison.heard(scene);
    let cells = columns(body.cut_top(30.0, 2.0), [1.0; 2], 0.0);
    for (side, (cell, db)) in cells.into_iter().zip(figures_db).enumerate() {
        let text = format!("{db:.1} dB").replace('-', "−");
        let ink = [color::TEXT_FAINT, color::TEXT][usize::from(side == heard)];
        face::FIGURE.within(ui.painter(), cell, Align2::CENTER_CENTER, &text, ink);
    }
    let about = [
        "Before or after",
        "Lets you hear the track with and without what was found.",
    ];
    let switch = body.cut_top(28.0, 12.0);
    if let Some(side) = widgets::picker(ui, switch, about, &["Before", "After"], heard) {
        comparison.hear(scene, side);
    }
}
