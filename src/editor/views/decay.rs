//! The reverb's tail as a map: frequency across, time upwards, and level as brightness.

use allverb_dsp::reverb;
use allverb_dsp::settings::ReverbSettings;
use allverb_params::Param;
use egui::{Mesh, Pos2, Rect, Stroke, Ui};

use super::parts;
use crate::editor::edits::Span;
use crate::editor::layout::Cut;
use crate::editor::plot::{self, Axis, Plot, axis};
use crate::editor::scene::Scene;
use crate::editor::theme::{Icon, color};
use crate::editor::widgets::{self, Button, Mark, Node, REFERENCE_HZ};

/// The fall that ends the tail.
const END_DB: f32 = 60.0;
const CONTOURS: u8 = 10;
/// Where the Damping handle rides on the curve.
const TREBLE_HZ: f32 = 6000.0;
/// Where the Pre-Delay handle sits: between two labels, and clear of the other handles.
const PRE_DELAY_HZ: f32 = 310.0;
const RANGES_SECONDS: [f32; 10] = [0.25, 0.5, 1.0, 2.0, 4.0, 6.0, 10.0, 20.0, 50.0, 100.0];
/// In order of precedence, where there is no room for all.
const TICKS_SECONDS: [f32; 14] = [
    0.0, 100.0, 50.0, 20.0, 10.0, 6.0, 4.0, 2.0, 1.0, 0.5, 0.25, 0.1, 0.05, 0.02,
];

/// The tail at one frequency.
#[derive(Clone, Copy)]
struct Column {
    hz: f32,
    start_seconds: f32,
    decay_seconds: f32,
    /// What the cuts take off the start.
    cut_db: f32,
}

impl Column {
    fn new(scene: &Scene, settings: &ReverbSettings, hz: f32) -> Self {
        let heard_hz = hz.min(scene.nyquist_hz());
        Self {
            hz,
            start_seconds: reverb::pre_delay_seconds(settings, &scene.transport),
            decay_seconds: reverb::decay_seconds(settings, heard_hz, scene.sample_rate_hz).min(1e6),
            cut_db: -20.0 * reverb::cuts_gain(settings, heard_hz, scene.sample_rate_hz).log10(),
        }
    }

    /// When the level is down by `fall_db`.
    fn seconds_to(&self, fall_db: f32) -> f32 {
        self.start_seconds + self.decay_seconds * (fall_db - self.cut_db).max(0.0) / END_DB
    }

    fn point(&self, plot: &Plot, fall_db: f32) -> Pos2 {
        plot.at(self.hz, self.seconds_to(fall_db))
    }
}

pub fn show(ui: &Ui, scene: &mut Scene, rect: Rect) {
    let [mut header, area] = parts::well(ui, rect);
    let clear = header.cut_right(96.0, 6.0);
    let freeze = header.cut_right(80.0, 6.0);
    let button = Button::face(Icon::Freeze, "Freeze");
    widgets::switch(ui, scene, freeze, Param::FREEZE, button);
    let button = Button::face(Icon::Clear, "Clear Tail");
    widgets::switch(ui, scene, clear, Param::CLEAR_TAIL, button);
    parts::heading(ui, &mut header, "Decay", color::TEXT_SOFT);
    let idle = scene.why_idle(Param::FEEDBACK);
    let remark = idle.unwrap_or("time to −60 dB, a line every 6 dB");
    parts::caption(ui, &mut header, remark);

    let mut thawed = scene.heard.reverb;
    thawed.freeze = false;
    let bass = Column::new(scene, &thawed, 20.0);
    let longest = 1.12 * (bass.start_seconds + bass.decay_seconds);
    let needed = RANGES_SECONDS.into_iter().find(|&range| range > longest);
    let top = plot::fitted_range(ui, "decay", needed.unwrap_or(100.0), area);
    let plot = Plot::new(ui.painter(), area, Axis::AUDIBLE, Axis::Root(top));
    plot.frequency_grid();
    plot.y_grid(TICKS_SECONDS, axis::time);
    draw_tail(&plot, scene);
    if !scene.heard.reverb.freeze {
        time_handles(ui, scene, &plot);
    }
    cut_handles(ui, scene, &plot, &thawed);
}

fn draw_tail(plot: &Plot, scene: &Scene) {
    let frequencies = plot.samples(6.0, scene.nyquist_hz());
    let columns: Vec<_> = frequencies
        .map(|hz| Column::new(scene, &scene.heard.reverb, hz))
        .collect();
    let accent = scene.accent(Param::DELAY);
    let glow = |fall_db: f32| {
        let level = (1.0 - fall_db / END_DB).max(0.0);
        match accent {
            color::IDLE => accent.gamma_multiply(0.1 + 0.4 * level),
            _ if scene.heard.reverb.freeze => color::FROST.gamma_multiply(0.45 * level),
            _ => color::heat(level),
        }
    };
    let step_db = END_DB / f32::from(CONTOURS);
    let falls_db = (0..=CONTOURS).map(|contour| f32::from(contour) * step_db);
    let mut mesh = Mesh::default();
    for column in &columns {
        for fall_db in falls_db.clone() {
            let color = glow(fall_db.max(column.cut_db));
            mesh.colored_vertex(column.point(plot, fall_db), color);
        }
    }
    plot.painter.add(plot::sheet(mesh, falls_db.len()));
    let contour = |fall_db| columns.iter().map(|at| at.point(plot, fall_db)).collect();
    let stroke = Stroke::new(1.0, color::WELL.gamma_multiply(0.3));
    for fall_db in falls_db.filter(|&fall_db| 0.0 < fall_db && fall_db < END_DB) {
        plot.painter.line(contour(fall_db), stroke);
    }
    plot.line(contour(END_DB), accent);
}

fn handle(ui: &Ui, scene: &mut Scene, plot: &Plot, param: Param, at: Pos2) -> Option<(f32, f32)> {
    let (icon, sideways) = match param {
        Param::LOW_CUT => (Icon::LowCut, true),
        Param::HIGH_CUT => (Icon::HighCut, true),
        Param::DAMPING => (Icon::Shelf, false),
        Param::PRE_DELAY => (Icon::Wait, false),
        _ => (Icon::Upwards, false),
    };
    let node = Node {
        name: &format!("{param} handle"),
        help: param.help(),
        bounds: plot.rect,
        at,
        along: [sideways.then_some(param), (!sideways).then_some(param)],
        wheel: param,
    };
    let (response, target) = node.interact(ui, scene);
    node.draw(
        ui,
        scene,
        &response,
        Mark::Icon(icon),
        param == Param::FEEDBACK,
    );
    target.map(|target| plot.values_at(target))
}

fn time_handles(ui: &Ui, scene: &mut Scene, plot: &Plot) {
    let settings = scene.heard.reverb;
    let middle = Column::new(scene, &settings, REFERENCE_HZ);
    let treble = Column::new(scene, &settings, TREBLE_HZ);
    if let Some((_, seconds)) = handle(ui, scene, plot, Param::FEEDBACK, middle.point(plot, END_DB))
    {
        let decay =
            (seconds - middle.start_seconds).max(0.0) * END_DB / (END_DB - middle.cut_db).max(1.0);
        let feedback =
            reverb::feedback_for_decay(&settings, decay, REFERENCE_HZ, scene.sample_rate_hz);
        scene.edits.set(Param::FEEDBACK, feedback, Span::Drag);
    }
    if let Some((_, seconds)) = handle(ui, scene, plot, Param::DAMPING, treble.point(plot, END_DB))
    {
        let damping = damping_for(scene, seconds);
        scene.edits.set(Param::DAMPING, damping, Span::Drag);
    }
    let start = plot.at(PRE_DELAY_HZ, middle.start_seconds);
    if settings.pre_delay_beats.is_none()
        && let Some((_, seconds)) = handle(ui, scene, plot, Param::PRE_DELAY, start)
    {
        scene
            .edits
            .set(Param::PRE_DELAY, seconds * 1000.0, Span::Drag);
    }
}

/// The damping that ends the treble's tail after `seconds`, by bisection.
fn damping_for(scene: &Scene, seconds: f32) -> f32 {
    let mut settings = scene.heard.reverb;
    let (mut least, mut most) = Param::DAMPING.range().into_inner();
    for _ in 0..20 {
        settings.damping = (least + most) / 2.0;
        match Column::new(scene, &settings, TREBLE_HZ).seconds_to(END_DB) > seconds {
            true => least = settings.damping,
            false => most = settings.damping,
        }
    }
    least
}

/// Each rides on a middle contour, and is Off beyond the end of its range.
fn cut_handles(ui: &Ui, scene: &mut Scene, plot: &Plot, settings: &ReverbSettings) {
    let [lowest, highest] = [0.02, 0.98].map(|fraction| Axis::AUDIBLE.value(fraction));
    let cuts = [
        (Param::LOW_CUT, settings.low_cut_hz.unwrap_or(lowest)),
        (Param::HIGH_CUT, settings.high_cut_hz.unwrap_or(highest)),
    ];
    for (param, hz) in cuts {
        let at = Column::new(scene, settings, hz).point(plot, 0.4 * END_DB);
        if let Some((hz, _)) = handle(ui, scene, plot, param, at) {
            let off = match param {
                Param::LOW_CUT => hz < *param.range().start(),
                _ => hz > *param.range().end(),
            };
            let value = if off { param.default() } else { hz };
            scene.edits.set(param, value, Span::Drag);
        }
    }
}
