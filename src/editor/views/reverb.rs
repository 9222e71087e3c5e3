//! The reverb's view.

use allverb_params::Param;
use egui::{Rect, Ui};

use super::{allpass, decay, parts};
use crate::editor::layout::Cut;
use crate::editor::scene::Scene;
use crate::editor::widgets;

pub fn show(ui: &mut Ui, scene: &mut Scene, mut displays: Rect, controls: Rect) {
    let side = parts::side_card(&mut displays);
    decay::show(ui, scene, displays);
    allpass::show(ui, scene, side);

    let titles = [
        ("Time", 2.0),
        ("Tone", 3.0),
        ("Stereo", 2.0),
        ("Texture", 3.0),
    ];
    let [mut time, tone, stereo, texture] = parts::groups(ui, controls, titles);
    let sync = time.header.cut_right(70.0, 0.0);
    widgets::sync_menu(ui, scene, sync, Param::PRE_DELAY_SYNC);
    parts::knobs(ui, scene, time.body, [Param::PRE_DELAY, Param::DUCKING]);
    let params = [Param::LOW_CUT, Param::DAMPING, Param::HIGH_CUT];
    parts::knobs(ui, scene, tone.body, params);
    parts::knobs(ui, scene, stereo.body, [Param::WIDTH, Param::SEPARATION]);
    let params = [Param::DENSITY, Param::MODULATION, Param::DIFFUSION];
    parts::knobs(ui, scene, texture.body, params);
}
