//! The gain of the four allpasses that the Allpass switch chooses between.

use allverb_dsp::reverb::allpass_chain_gain;
use allverb_dsp::settings::AllpassMode;
use allverb_params::Param;
use egui::{Align2, Rect, Stroke, Ui, vec2};

use super::parts;
use crate::editor::plot::{self, Axis, Plot, axis};
use crate::editor::scene::Scene;
use crate::editor::theme::color;

/// The ripples are evenly spaced and close together, so a short linear stretch shows them best.
const TOP_HZ: f32 = 800.0;

/// How the chosen allpasses sound.
pub fn remark(scene: &Scene) -> &'static str {
    match scene.heard.reverb.allpass {
        AllpassMode::Original => "Freeverb's colour",
        _ => "no colour",
    }
}

pub fn show(ui: &Ui, scene: &Scene, mut header: Rect, mut area: Rect) {
    parts::heading(ui, &mut header, "Colour of the tail", color::TEXT_SOFT);
    area.min.x -= 8.0;
    // The original allpasses dip far deeper at a negative Diffusion.
    let step_db = if scene.heard.reverb.diffusion < 0.0 {
        18.0
    } else {
        6.0
    };
    let depth_db = plot::fitted_range(ui, "allpass", 3.0 * step_db, Rect::NOTHING);
    let (across, up) = (Axis::Linear(0.0, TOP_HZ), Axis::Linear(-depth_db, 12.0));
    let plot = Plot::new(ui.painter(), area, across, up);
    for (hz, label) in [
        (0.0, "0"),
        (200.0, ""),
        (400.0, "400 Hz"),
        (600.0, ""),
        (TOP_HZ, "800"),
    ] {
        plot.x_tick(hz, label, color::GRID_FAINT);
    }
    let lines_db = (-3..=2).map(|line| line as f32 * step_db);
    plot.y_grid(lines_db.chain([12.0]), axis::decibels);

    let curve = |mode| {
        let mut settings = scene.heard.reverb;
        settings.allpass = mode;
        let gain_db = |hz| 20.0 * allpass_chain_gain(&settings, hz, scene.sample_rate_hz).log10();
        let frequencies = plot.samples(0.8, TOP_HZ);
        frequencies
            .map(|hz| plot.at(hz, gain_db(hz)))
            .collect::<Vec<_>>()
    };
    let chosen = scene.heard.reverb.allpass;
    let accent = scene.accent(Param::ALLPASS);
    if chosen == AllpassMode::True {
        let ghost = Stroke::new(1.0, color::CHOSEN);
        plot.painter.line(curve(AllpassMode::Original), ghost);
        let at = plot.rect.right_bottom() - vec2(2.0, 4.0);
        plot.label(at, Align2::RIGHT_BOTTOM, "behind: Original");
    }
    let points = curve(chosen);
    if accent != color::IDLE {
        plot.shade(
            &points,
            plot.at(0.0, 0.0).y,
            color::heat(0.75).gamma_multiply(0.6),
        );
    }
    plot.line(points, accent);
}
