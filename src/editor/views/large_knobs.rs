//! The three main knobs of the module that shows.

use allverb_params::Param;
use egui::{Rect, Ui};

use super::parts;
use crate::editor::edits::Span;
use crate::editor::layout::Cut;
use crate::editor::scene::Scene;
use crate::editor::state::Module;
use crate::editor::theme::{self, Icon, color};
use crate::editor::widgets::{self, Button, large_knob};

pub fn show(ui: &mut Ui, scene: &mut Scene, rect: Rect) {
    theme::panel(ui.painter(), rect, color::PANEL);
    let mut rest = rect.shrink(6.0).middle((rect.height() - 12.0).min(620.0));
    let height = rest.height() / 3.0;
    let cells = [(); 3].map(|()| rest.cut_top(height, 0.0));
    match scene.state.module {
        Module::Reverb => reverb(ui, scene, cells),
        Module::Phaser => phaser(ui, scene, cells),
        Module::PhaseEq => phase_eq(ui, scene, cells),
    }
}

fn reverb(ui: &mut Ui, scene: &mut Scene, [decay, size, mix]: [Rect; 3]) {
    let feedback = format!("Feedback {}", scene.text(Param::FEEDBACK));
    large_knob(ui, scene, decay, Param::FEEDBACK, ["Decay", &feedback]);

    let [_, link] = large_knob(ui, scene, size, Param::DELAY, ["Size", "Delay"]);
    let linked = scene.state.size_keeps_decay;
    let icon = if linked { Icon::Linked } else { Icon::Unlinked };
    let help = "Keeps the decay as it is while you change the size.";
    let button = Button::icon(icon, "Link size and decay", help).sunken();
    scene.state.size_keeps_decay ^= button.switch(linked, color::IDLE).show(ui, link);

    let [send, lock] = large_knob(ui, scene, mix, Param::MIX, ["Mix", ""]);
    let locked = scene.state.mix_locked;
    let is_send = locked && scene.value(Param::MIX) == 1.0;
    let button = Button::new("Send", "Sets Mix to 100 % and locks it, as a send needs.");
    if button.sunken().switch(is_send, color::IDLE).show(ui, send) {
        scene.set(Param::MIX, 1.0, Span::Once);
        scene.state.mix_locked = !is_send;
    }
    let icon = if locked { Icon::Locked } else { Icon::Unlocked };
    let help = "Keeps Mix where it is through presets, A/B and a match.";
    let button = Button::icon(icon, "Lock Mix", help).sunken();
    scene.state.mix_locked ^= button.switch(locked, color::REVERB).show(ui, lock);
}

fn phaser(ui: &mut Ui, scene: &mut Scene, [rate, depth, mix]: [Rect; 3]) {
    let param = parts::synced_or_free(scene, Param::PHASER_SYNC, Param::PHASER_RATE);
    let [_, sync] = large_knob(ui, scene, rate, param, ["Rate", ""]);
    widgets::sync_switch(ui, scene, sync, Param::PHASER_SYNC, "1 Bar");
    large_knob(ui, scene, depth, Param::PHASER_DEPTH, ["Depth", ""]);
    large_knob(ui, scene, mix, Param::PHASER_MIX, ["Mix", "Phaser"]);
}

fn phase_eq(ui: &mut Ui, scene: &mut Scene, [shift, frequency, q]: [Rect; 3]) {
    // Engineers think of a delay between microphones as a distance, at 343 metres a second.
    let distance = match 34.3 * scene.value(Param::TIME_SHIFT) {
        0.0 => String::new(),
        centimetres @ ..99.5 => format!("{centimetres:.0} cm"),
        centimetres => format!("{:.1} m", centimetres / 100.0),
    };
    large_knob(
        ui,
        scene,
        shift,
        Param::TIME_SHIFT,
        ["Time Shift", &distance],
    );
    let band = Param::BANDS[scene.state.band];
    let name = format!("Band {}", scene.state.band + 1);
    large_knob(ui, scene, frequency, band.frequency, ["Frequency", &name]);
    large_knob(ui, scene, q, band.q, ["Q", &name]);
}
