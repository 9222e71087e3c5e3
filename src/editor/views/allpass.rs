//! The Allpass switch, with the magnitude of the chain that it switches.

use allverb_dsp::reverb::allpass_chain_gain;
use allverb_dsp::settings::AllpassMode;
use allverb_params::Param;
use egui::{Rect, Stroke, Ui, vec2};

use super::parts;
use crate::editor::layout::Cut;
use crate::editor::plot::{Axis, Plot, axis};
use crate::editor::scene::Scene;
use crate::editor::theme::{PADDING, color};
use crate::editor::widgets;

/// The ripples are evenly spaced and close together, so a short linear stretch shows them best.
const TOP_HZ: f32 = 800.0;

pub fn show(ui: &Ui, scene: &mut Scene, rect: Rect) {
    let [mut header, mut area] = parts::well(ui, rect);
    parts::heading(ui, &mut header, "Allpass", color::TEXT_SOFT);
    let remark = match scene.heard.reverb.allpass {
        AllpassMode::Original => "as in Freeverb",
        _ => "flat, no colour",
    };
    parts::caption(ui, &mut header, remark);
    let row = area.cut_top(28.0, 20.0);
    let switch = Rect::from_x_y_ranges(rect.shrink(PADDING).x_range(), row.y_range());
    let switch = switch.expand2(vec2(0.0, 5.0)).translate(vec2(0.0, -5.0));
    widgets::segmented(ui, scene, switch, Param::ALLPASS);

    area.min.x -= 8.0;
    // At another Delay the ripples spread or crowd, which the fixed axis lets one see.
    let plot = Plot::new(
        ui.painter(),
        area,
        Axis::Linear(0.0, TOP_HZ),
        Axis::Linear(-18.0, 12.0),
    );
    for (hz, label) in [
        (0.0, "0"),
        (200.0, ""),
        (400.0, "400 Hz"),
        (600.0, ""),
        (TOP_HZ, "800"),
    ] {
        plot.x_tick(hz, label, color::GRID_FAINT);
    }
    plot.y_grid([12.0, 6.0, 0.0, -6.0, -12.0, -18.0], axis::decibels);

    let curve = |mode| {
        let mut settings = scene.heard.reverb;
        settings.allpass = mode;
        let gain_db = |hz| 20.0 * allpass_chain_gain(&settings, hz, scene.sample_rate_hz).log10();
        let frequencies = plot.samples(0.6, TOP_HZ);
        frequencies.map(|hz| plot.at(hz, gain_db(hz))).collect()
    };
    let chosen = scene.heard.reverb.allpass;
    let other = match chosen {
        AllpassMode::Original => AllpassMode::True,
        _ => AllpassMode::Original,
    };
    plot.painter
        .line(curve(other), Stroke::new(1.0, color::CHOSEN));
    parts::sides(
        &plot,
        curve(chosen),
        None,
        -18.0,
        scene.accent(Param::ALLPASS),
    );
}
