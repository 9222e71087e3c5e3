//! The reverb's small display and its panel of controls.

use allverb_params::Param;
use egui::{Rect, Ui};

use super::onset::Onset;
use super::{allpass, parts};
use crate::editor::layout::{Cut, columns};
use crate::editor::scene::Scene;
use crate::editor::theme::{self, CONTROL_HEIGHT, GAP, Icon, PADDING, color};
use crate::editor::widgets::{self, Button};

/// The start of the reverb or the allpasses' gain, over the Allpass switch.
pub fn side_card(ui: &Ui, scene: &mut Scene, rect: Rect, onset: &mut Onset) {
    let [header, mut area] = parts::well(ui, rect);
    let mut foot = rect.shrink(PADDING);
    let mut switch = foot.cut_bottom(CONTROL_HEIGHT + 2.0, 4.0);
    let mut label = foot.cut_bottom(16.0, 4.0);
    area.max.y -= rect.bottom() - foot.bottom();
    match scene.state.allpass_plot {
        true => allpass::show(ui, scene, header, area),
        false => onset.show(
            ui,
            scene,
            header,
            area.with_min_x(foot.left() + 4.0)
                .with_min_y(area.top() + 4.0),
        ),
    }

    parts::heading(ui, &mut label, "Allpass", color::TEXT_FAINT);
    parts::caption(ui, &mut label, allpass::remark(scene));
    let toggle = switch.cut_right(32.0, 6.0);
    widgets::segmented(ui, scene, switch, Param::ALLPASS);
    let help = "Shows how Original and True colour the tail.";
    let button = Button::icon(Icon::Ripple, "Allpass plot", help);
    let shown = &mut scene.state.allpass_plot;
    *shown ^= button.switch(*shown, color::IDLE).show(ui, toggle);
}

/// Two rows of controls, of which one shows.
pub fn controls(ui: &mut Ui, scene: &mut Scene, mut rect: Rect) {
    let pages = rect.cut_right(58.0, GAP - 4.0);
    match scene.state.more_controls {
        false => main_controls(ui, scene, rect),
        true => more_controls(ui, scene, rect),
    }
    theme::panel(ui.painter(), pages, color::WINDOW);
    let mut pages = pages.shrink(4.0);
    let height = pages.height() / 2.0;
    for (more, name, help) in [
        (
            false,
            "Main",
            "Shows the start, the decay, the tone and Ducking.",
        ),
        (
            true,
            "More",
            "Shows the crossovers, stereo, texture and Auto Level.",
        ),
    ] {
        let button = Button::new(name, help).flat();
        let button = button.switch(scene.state.more_controls == more, color::IDLE);
        if button.show(ui, pages.cut_top(height, 0.0)) {
            scene.state.more_controls = more;
        }
    }
}

fn main_controls(ui: &mut Ui, scene: &mut Scene, rect: Rect) {
    let titles = [
        ("Start", 3.0),
        ("Decay", 3.0),
        ("Tone", 2.0),
        ("Level", 1.0),
    ];
    let [mut start, decay, tone, level] = parts::groups(ui, rect, titles);
    let [pre_delay, rest] = columns(start.body, [1.0, 2.0], 0.0);
    let param = parts::synced_or_free(scene, Param::PRE_DELAY_SYNC, Param::PRE_DELAY);
    widgets::named_knob(ui, scene, pre_delay, param, "Pre-Delay");
    let sync = start.header.cut_left(44.0, 0.0).middle(20.0);
    widgets::sync_switch(ui, scene, sync, Param::PRE_DELAY_SYNC, "1/16");
    parts::knobs(ui, scene, rest, [Param::EARLY, Param::ATTACK]);

    let [low, high, damping] = columns(decay.body, [1.0; 3], 0.0);
    widgets::named_knob(ui, scene, low, Param::LOW_DECAY, "Low");
    widgets::named_knob(ui, scene, high, Param::HIGH_DECAY, "High");
    widgets::knob(ui, scene, damping, Param::DAMPING);
    parts::knobs(ui, scene, tone.body, [Param::LOW_CUT, Param::HIGH_CUT]);
    parts::knobs(ui, scene, level.body, [Param::DUCKING]);
}

fn more_controls(ui: &mut Ui, scene: &mut Scene, rect: Rect) {
    let titles = [
        ("Crossovers", 2.0),
        ("Stereo", 3.0),
        ("Texture", 3.0),
        ("Level", 1.0),
    ];
    let [crossovers, stereo, texture, level] = parts::groups(ui, rect, titles);
    let [low, high] = columns(crossovers.body, [1.0; 2], 0.0);
    widgets::named_knob(ui, scene, low, Param::LOW_CROSSOVER, "Low");
    widgets::named_knob(ui, scene, high, Param::HIGH_CROSSOVER, "High");
    let params = [Param::WIDTH, Param::SEPARATION, Param::MONO_BASS];
    parts::knobs(ui, scene, stereo.body, params);
    let params = [Param::DENSITY, Param::MODULATION, Param::DIFFUSION];
    parts::knobs(ui, scene, texture.body, params);

    let param = Param::AUTO_LEVEL;
    let room = widgets::name_above(ui, scene, level.body, param, param.name());
    let switch = room
        .with_max_y(room.bottom() - 20.0)
        .middle(30.0)
        .shrink2([8.0, 0.0].into());
    let text = scene.text(param);
    widgets::switch(ui, scene, switch, param, Button::new(&text, ""));
}
