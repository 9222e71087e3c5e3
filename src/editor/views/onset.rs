//! The start of the reverb, as the engine plays it for a click: the left side upwards, the right
//! downwards.

use allverb_dsp::settings::{BandRoute, BandType};
use allverb_dsp::{Engine, Settings, reverb};
use allverb_params::Param;
use egui::{Align2, Mesh, Rect, Stroke, Ui, pos2, vec2};

use super::{decay_handles, parts};
use crate::editor::edits::Span;
use crate::editor::plot::{self, Axis, Plot};
use crate::editor::scene::Scene;
use crate::editor::theme::{Icon, color};

const RATE_HZ: f32 = 48_000.0;
/// The longer ones are for long pre-delays.
const SPANS_MS: [f32; 4] = [200.0, 500.0, 1000.0, 2400.0];
const BAR_POINTS: f32 = 2.0;

/// Plays the click again only when the settings change.
#[derive(Default)]
pub struct Onset {
    engine: Option<Engine>,
    played: Option<(Settings, usize)>,
    sides: [Vec<f32>; 2],
}

impl Onset {
    pub fn show(&mut self, ui: &Ui, scene: &mut Scene, mut header: Rect, area: Rect) {
        let wait_ms = 1000.0 * reverb::pre_delay_seconds(&scene.heard.reverb, &scene.transport);
        let needed = SPANS_MS.into_iter().find(|span| wait_ms <= 0.6 * span);
        let needed = needed.unwrap_or(SPANS_MS[3]);
        let span_ms = plot::fitted_range(ui, "onset", needed, area);
        let title = format!("First {}", plot::axis::time(needed / 1000.0));
        parts::heading(ui, &mut header, &title, color::TEXT_SOFT);

        let across = Axis::Linear(0.0, span_ms);
        let plot = Plot::new(ui.painter(), area, across, Axis::Linear(-1.0, 1.0));
        for quarter in 0..=4 {
            let ms = needed * quarter as f32 / 4.0;
            let label = match quarter {
                0 => "0".into(),
                2 => plot::axis::time(ms / 1000.0),
                _ => String::new(),
            };
            plot.x_tick(ms, &label, color::GRID);
        }
        let middle = area.center().y;
        let line = Stroke::new(1.0, color::TRACK);
        plot.painter.hline(area.x_range(), middle, line);
        plot.label(area.right_top() - vec2(5.0, 0.0), Align2::RIGHT_TOP, "L");
        plot.label(
            area.right_bottom() - vec2(5.0, 0.0),
            Align2::RIGHT_BOTTOM,
            "R",
        );

        self.play(scene, (span_ms / 1000.0 * RATE_HZ) as usize);
        self.draw(&plot, scene);
        if scene.heard.reverb.pre_delay_beats.is_none() {
            let (at, along) = (plot.at(wait_ms, 1.0), [Some(Param::PRE_DELAY), None]);
            let line = Stroke::new(1.0, scene.accent(Param::PRE_DELAY).gamma_multiply(0.3));
            plot.painter.vline(at.x, area.y_range(), line);
            let dragged = decay_handles::handle(ui, scene, &plot, Icon::Wait, along, at);
            if let Some((ms, _)) = dragged {
                scene.set(Param::PRE_DELAY, ms, Span::Drag);
            }
        }
    }

    fn play(&mut self, scene: &Scene, samples: usize) {
        let settings = reverb_alone(scene);
        if self.played.replace((settings, samples)) == Some((settings, samples)) {
            return;
        }
        self.engine = self.engine.take().or_else(|| Engine::new(RATE_HZ).ok());
        let Some(engine) = &mut self.engine else {
            return;
        };
        let click = (0..samples).map(|at| f32::from(at == 0));
        self.sides = [click.clone().collect(), click.collect()];
        engine.reset();
        engine.set_settings(&settings);
        engine.set_transport(scene.transport);
        let [left, right] = &mut self.sides;
        engine.process_stereo(left, right);
    }

    /// A bar for each slice of time, as high as the root of its energy.
    fn draw(&self, plot: &Plot, scene: &Scene) {
        let count = (plot.rect.width() / BAR_POINTS).floor();
        let levels = self.sides.each_ref().map(|side| {
            let edge = |bar: usize| (bar as f32 / count * side.len() as f32) as usize;
            let slices = (0..count as usize).map(|bar| &side[edge(bar)..edge(bar + 1)]);
            let energies = slices.map(|slice| slice.iter().map(|it| it * it).sum::<f32>());
            energies.map(f32::sqrt).collect::<Vec<_>>()
        });
        let loudest = levels.iter().flatten().copied().fold(1e-9, f32::max);
        let is_idle = scene.why_idle(Param::PRE_DELAY_SYNC).is_some();
        let ink = |level: f32| match is_idle {
            true => color::IDLE,
            false => color::heat(0.55 + 0.45 * level),
        };
        let (mut mesh, width) = (Mesh::default(), plot.rect.width() / count);
        for (side, sign) in levels.iter().zip([1.0, -1.0]) {
            for (bar, level) in side.iter().enumerate() {
                // The power keeps the tail in sight beside the reflections.
                let height = (level / loudest).powf(0.7);
                let x = plot.rect.left() + bar as f32 * width;
                let foot = pos2(x, plot.rect.center().y);
                let tip = pos2(x + width, plot.at(0.0, 0.8 * sign * height).y);
                mesh.add_colored_rect(Rect::from_two_pos(foot, tip), ink(height));
            }
        }
        plot.painter.add(mesh);
    }
}

/// The reverb and the bands on its tail, fully wet and without what holds it back.
fn reverb_alone(scene: &Scene) -> Settings {
    let mut settings = Settings::default();
    (settings.reverb, settings.bands) = (scene.heard.reverb, scene.heard.bands);
    let reverb = &mut settings.reverb;
    (reverb.enabled, reverb.freeze, reverb.clear_tail) = (true, false, false);
    (reverb.mix, reverb.ducking) = (1.0, 0.0);
    if reverb.pre_delay_beats.is_some() {
        // So that a new tempo counts as a change.
        reverb.pre_delay_ms = scene.transport.tempo_bpm.unwrap_or(0.0) as f32;
    }
    for band in &mut settings.bands {
        if band.route == BandRoute::Input {
            band.kind = BandType::Off;
        }
    }
    settings
}
