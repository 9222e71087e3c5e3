//! The signal chain: Polarity, a tab with a switch for each module, and Output.

use allverb_dsp::settings::{BandSettings, BandType, PhaserRoute};
use allverb_params::Param;
use egui::accesskit::Role;
use egui::{
    Align2, Color32, CursorIcon, Id, Rect, Sense, Stroke, StrokeKind, Ui, WidgetInfo, vec2,
};

use super::band_controls;
use crate::editor::layout::{Cut, columns};
use crate::editor::scene::Scene;
use crate::editor::state::Module;
use crate::editor::theme::{self, Icon, PANEL_RADIUS, color, face};
use crate::editor::widgets::{self, Button};

/// The gap that holds an arrow.
const LINK: f32 = 18.0;

pub fn show(ui: &mut Ui, scene: &mut Scene, mut rect: Rect) {
    let polarity = rect.cut_left(104.0, LINK);
    let output = rect.cut_right(108.0, LINK);
    let tabs = columns(rect, [1.12, 1.0, 1.0], LINK);
    for before in tabs.into_iter().chain([polarity]) {
        let at = before.right_center() + vec2(LINK / 2.0, 0.0);
        Icon::Right.draw(ui.painter(), at, color::IDLE);
    }

    theme::panel(ui.painter(), polarity, color::WINDOW);
    let at = polarity.left_center() + vec2(12.0, -8.5);
    let ink = scene.ink(Param::POLARITY, color::TEXT_SOFT);
    face::LABEL.at(ui.painter(), at, Align2::LEFT_CENTER, "Polarity", ink);
    let menu = polarity
        .shrink2(vec2(4.0, 0.0))
        .middle(20.0)
        .translate(vec2(0.0, 9.0));
    widgets::menu(ui, scene, menu, Param::POLARITY, Color32::TRANSPARENT);

    let order = match scene.heard.phaser.route {
        PhaserRoute::TailOnly => [Module::PhaseEq, Module::Reverb, Module::Phaser],
        _ => [Module::PhaseEq, Module::Phaser, Module::Reverb],
    };
    for (module, rect) in order.into_iter().zip(tabs) {
        tab(ui, scene, rect, module);
    }

    theme::panel(ui.painter(), output, color::WINDOW);
    widgets::inline_knob(ui, scene, output.shrink(5.0), Param::OUTPUT);
}

fn tab(ui: &Ui, scene: &mut Scene, rect: Rect, module: Module) {
    let (name, accent) = match module {
        Module::PhaseEq => ("Phase EQ", color::PHASE_EQ),
        Module::Phaser => ("Phaser", color::PHASER),
        Module::Reverb => ("Reverb", color::REVERB),
    };
    let mut label = rect;
    let switch = label
        .cut_left(40.0, 0.0)
        .with_min_x(rect.left() + 10.0)
        .middle(30.0);
    let tab_name = format!("{name} view");
    let response = ui.interact(label, Id::unique(&tab_name), Sense::click());
    if response.clicked() {
        scene.state.module = module;
    }
    let chosen = scene.state.module == module;
    response.widget_info(|| WidgetInfo::selected(Role::Tab, true, chosen, &tab_name));
    widgets::tooltip(
        &response,
        name,
        "Shows this module's display and controls.",
        None,
    );

    let painter = ui.painter();
    let fill = if chosen || response.hovered() {
        color::RAISED
    } else {
        color::PANEL
    };
    theme::panel(painter, rect, fill);
    if chosen {
        let edge = Stroke::new(1.5, accent);
        painter.rect_stroke(rect, PANEL_RADIUS, edge, StrokeKind::Inside);
    }
    let summary = summary(scene, module);
    let lit = chosen || summary.is_some();
    let line = |offset| label.shrink2(vec2(4.0, 0.0)).translate(vec2(5.0, offset));
    let ink = if lit { color::TEXT } else { color::TEXT_SOFT };
    face::TITLE.within(painter, line(-8.0), Align2::LEFT_CENTER, name, ink);
    let ink = if chosen || response.hovered() {
        color::TEXT_SOFT
    } else {
        color::TEXT_FAINT
    };
    let text = summary.as_deref().unwrap_or("Off");
    face::LABEL.within(painter, line(9.0), Align2::LEFT_CENTER, text, ink);
    if response.has_focus() {
        theme::focus_ring(painter, label.shrink(5.0));
    }
    response.on_hover_cursor(CursorIcon::PointingHand);

    let power = Button::face(Icon::Power, "").sunken();
    let turned_on = match module {
        Module::Reverb => widgets::switch(ui, scene, switch, Param::REVERB, power),
        Module::Phaser => widgets::switch(ui, scene, switch, Param::PHASER, power),
        Module::PhaseEq => {
            let help = "Turns every band and Time Shift off, or back on as they were.";
            let accent = if scene.heard.bypass {
                color::IDLE
            } else {
                accent
            };
            let power = Button::icon(Icon::Power, name, help).sunken();
            let clicked = power.switch(summary.is_some(), accent).show(ui, switch);
            if clicked {
                band_controls::toggle_all(scene);
            }
            clicked && summary.is_none()
        }
    };
    if turned_on {
        scene.state.module = module;
    }
}

/// What a module is doing, in a few words, unless it is off.
fn summary(scene: &Scene, module: Module) -> Option<String> {
    let counted =
        |count: usize, noun| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let heard = &scene.heard;
    let is_on = |band: &&BandSettings| band.kind != BandType::Off;
    let bands = heard.bands.iter().filter(is_on).count();
    let shift = scene.text(Param::TIME_SHIFT);
    module.is_on(heard).then(|| match module {
        Module::Reverb if heard.reverb.freeze => "Frozen".into(),
        Module::Reverb => format!("{} decay", scene.decay_text(scene.edits.values())),
        Module::Phaser => counted(heard.phaser.stages.into(), "stage"),
        Module::PhaseEq if heard.time_shift_ms == 0.0 => counted(bands, "band"),
        Module::PhaseEq if bands == 0 => shift,
        Module::PhaseEq => format!("{}, {shift}", counted(bands, "band")),
    })
}
