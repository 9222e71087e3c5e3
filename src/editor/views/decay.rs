//! The reverb's tail as a map: frequency across, time upwards, and level as brightness.

use allverb_dsp::reverb;
use allverb_params::Param;
use egui::{Mesh, Pos2, Rect, Stroke, Ui};

use super::matching::Matching;
use super::{decay_handles, parts};
use crate::editor::jobs::Bench;
use crate::editor::layout::Cut;
use crate::editor::plot::{self, Axis, Plot, axis};
use crate::editor::scene::Scene;
use crate::editor::spectrum::Spectrum;
use crate::editor::state::{Room, TIME_SCALES_SECONDS};
use crate::editor::theme::{Icon, PADDING, color};
use crate::editor::widgets::{self, Button};

/// The fall that ends the tail.
const END_DB: f32 = 60.0;
const CONTOURS: u8 = 10;
/// In time scales, and in order of precedence where there is no room for all.
const TICKS: [f32; 7] = [0.0, 1.0, 0.5, 0.25, 0.75, 2.0, 5.0];

pub fn show(
    ui: &Ui,
    scene: &mut Scene,
    rect: Rect,
    tail: &Spectrum,
    matching: &mut Matching,
    bench: &mut Bench,
) {
    let [mut header, mut area] = parts::well(ui, rect);
    let [clear, freeze, choose] = [66.0, 78.0, 80.0].map(|width| header.cut_right(width, 6.0));
    parts::heading(ui, &mut header, "Decay", color::TEXT_SOFT);
    time_scale(ui, scene, header.cut_left(96.0, 0.0));
    matching.button(ui, choose);
    let button = Button::face(Icon::Freeze, "Freeze");
    widgets::switch(ui, scene, freeze, Param::FREEZE, button);
    let button = Button::face(Icon::Clear, "Clear");
    widgets::switch(ui, scene, clear, Param::CLEAR_TAIL, button);

    let mut below = rect.shrink(PADDING).with_min_y(header.bottom() + 6.0);
    let frozen = scene.heard.reverb.is_frozen();
    if frozen && !tail.is_moving() {
        let text = "There is nothing to hold. Turn Freeze off, play a sound, and freeze that.";
        parts::paragraph(ui, &mut below, text, color::FROST);
    } else if !Matching::status(ui, scene, &mut below, bench) {
        legend(ui, scene, below.cut_top(18.0, 0.0));
    }
    area.min.y = below.top() + 8.0;

    let scale = scene.state.time_scale_seconds;
    let plot = Plot::new(ui.painter(), area, Axis::AUDIBLE, Axis::Knee(scale));
    plot.frequency_grid();
    plot.y_grid(TICKS.map(|tick| tick * scale), axis::time);
    let outline = draw_tail(&plot, scene);
    parts::spectrum(&plot, tail);
    if let Some(room) = &scene.state.desk.room {
        draw_room(&plot, room);
    }
    plot.line(outline, scene.accent(Param::DELAY));
    decay_handles::show(ui, scene, &plot);
}

/// It never changes by itself, or a decay twice as long could look the same.
fn time_scale(ui: &Ui, scene: &mut Scene, rect: Rect) {
    let about = [
        "Time scale",
        "Sets the longest decay that is drawn to scale.",
    ];
    let names = TIME_SCALES_SECONDS.map(|seconds| format!("Scale {seconds} s"));
    let names = names.each_ref().map(String::as_str);
    let scale = &mut scene.state.time_scale_seconds;
    let chosen = TIME_SCALES_SECONDS.iter().position(|it| it == scale);
    let chosen = chosen.unwrap_or(0);
    if let Some(index) = widgets::view_menu(ui, rect, about, names[chosen], &names, chosen) {
        *scale = TIME_SCALES_SECONDS[index];
    }
}

fn legend(ui: &Ui, scene: &Scene, mut row: Rect) {
    if let Some(reason) = scene.why_idle(Param::FEEDBACK) {
        return parts::caption(ui, &mut row, reason);
    }
    parts::key(ui, &mut row, "time to fall by 60 dB", color::REVERB, false);
    parts::key(
        ui,
        &mut row,
        "live spectrum of the tail",
        color::SPECTRUM,
        false,
    );
}

/// Draws the glow, and returns its outline.
fn draw_tail(plot: &Plot, scene: &Scene) -> Vec<Pos2> {
    let (settings, rate_hz) = (&scene.heard.reverb, scene.sample_rate_hz);
    let column = |hz| {
        let seconds = reverb::decay_seconds(settings, hz, rate_hz).min(1e6);
        let cut_db = -20.0 * reverb::cuts_gain(settings, hz, rate_hz).log10();
        (hz, seconds, cut_db)
    };
    let columns: Vec<_> = plot.samples(5.0, scene.nyquist_hz()).map(column).collect();
    let accent = scene.accent(Param::DELAY);
    let glow = |fall_db: f32, cut_db: f32| {
        let level = (1.0 - (fall_db + cut_db) / END_DB).max(0.0);
        let ink = match accent {
            color::IDLE => accent.gamma_multiply(0.1 + 0.4 * level),
            _ if settings.freeze => color::FROST.gamma_multiply(0.3 * level),
            _ => color::heat(level),
        };
        ink.gamma_multiply((1.0 - cut_db / END_DB).clamp(0.0, 1.0))
    };
    let step_db = END_DB / f32::from(CONTOURS);
    let falls_db = (0..=CONTOURS).map(|contour| f32::from(contour) * step_db);
    let point = |hz, seconds: f32, fall_db: f32| plot.at(hz, seconds * fall_db / END_DB);
    let mut mesh = Mesh::default();
    for &(hz, seconds, cut_db) in &columns {
        for fall_db in falls_db.clone() {
            mesh.colored_vertex(point(hz, seconds, fall_db), glow(fall_db, cut_db));
        }
    }
    plot.painter.add(plot::sheet(mesh, falls_db.len()));
    let contour = |fall_db| {
        columns
            .iter()
            .map(|it| point(it.0, it.1, fall_db))
            .collect()
    };
    let stroke = Stroke::new(1.0, color::WELL.gamma_multiply(0.3));
    for fall_db in [12.0, 24.0, 36.0, 48.0] {
        plot.painter.line(contour(fall_db), stroke);
    }
    contour(END_DB)
}

fn draw_room(plot: &Plot, room: &Room) {
    let points = room
        .decays
        .iter()
        .map(|&[hz, seconds]| plot.at(hz, seconds));
    let points: Vec<_> = points.collect();
    plot.dashed(&points, color::TEXT);
    for point in points {
        plot.painter.circle_filled(point, 3.0, color::TEXT);
    }
}
