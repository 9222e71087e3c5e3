//! The phaser's view.

use allverb_dsp::phaser;
use allverb_params::Param;
use egui::{Rect, Stroke, Ui, pos2};

use super::{glyph, parts};
use crate::editor::edits::Span;
use crate::editor::layout::{Cut, columns};
use crate::editor::plot::Plot;
use crate::editor::scene::Scene;
use crate::editor::spectrum::Spectrum;
use crate::editor::theme::{Icon, color};
use crate::editor::widgets::{self, Mark, Node};

/// How far the sweep reaches each way at full Depth.
const DEPTH_OCTAVES: f32 = 3.0;

/// `sweep` is where each side's sweep stands, from -1 to 1.
pub fn show(
    ui: &mut Ui,
    scene: &mut Scene,
    [display, panel]: [Rect; 2],
    spectrum: &Spectrum,
    sweep: [f32; 2],
) {
    let [mut header, area] = parts::well(ui, display);
    widgets::segmented(ui, scene, header.cut_right(216.0, 6.0), Param::PHASER_ROUTE);
    parts::heading(ui, &mut header, "Response", color::TEXT_SOFT);
    let accent = scene.accent(Param::PHASER_FREQUENCY);
    parts::sides_legend(ui, &mut header, accent);
    let remark = scene.why_idle(Param::PHASER_FREQUENCY);
    parts::caption(
        ui,
        &mut header,
        remark.unwrap_or("over the output's spectrum"),
    );

    let plot = parts::gain_plot(ui.painter(), area, 12.0, spectrum);
    // While it is off, the grey curves show what it would do.
    let mut settings = scene.heard.phaser;
    settings.enabled = true;
    let curve = |sweep| {
        let power = |hz| phaser::response(&settings, sweep, hz, scene.sample_rate_hz).norm_sqr();
        plot.trace(scene.nyquist_hz(), |hz| 10.0 * (power(hz) as f32).log10())
    };
    let differ = sweep[0] != sweep[1] && settings.depth > 0.0;
    let right = differ.then(|| curve(sweep[1]));
    parts::sides(&plot, curve(sweep[0]), right, 0.0, accent);
    sweep_handle(ui, scene, &plot);

    controls(ui, scene, panel);
}

fn controls(ui: &mut Ui, scene: &mut Scene, rect: Rect) {
    let [filter, sweep] = parts::groups(ui, rect, [("Notches", 4.0), ("Sweep", 2.6)]);
    let params = [
        Param::PHASER_STAGES,
        Param::PHASER_FREQUENCY,
        Param::PHASER_SPREAD,
        Param::PHASER_FEEDBACK,
    ];
    parts::knobs(ui, scene, filter.body, params);

    let [shape, stereo] = columns(sweep.body, [1.6, 1.0], 0.0);
    let picture = glyph::shape(scene.heard.phaser.shape);
    parts::pictured_menu(ui, scene, shape, Param::PHASER_SHAPE, &picture);
    widgets::knob(ui, scene, stereo, Param::PHASER_STEREO);
}

/// The sweep's centre, on a bar that shows its reach.
fn sweep_handle(ui: &Ui, scene: &mut Scene, plot: &Plot) {
    let settings = scene.heard.phaser;
    let y = plot.rect.top() + 12.0;
    let point = |sweep: f32| {
        let hz = settings.frequency_hz * (DEPTH_OCTAVES * settings.depth * sweep).exp2();
        pos2(plot.at(hz, 0.0).x, y)
    };
    let stroke = Stroke::new(1.5, scene.accent(Param::PHASER_DEPTH).gamma_multiply(0.7));
    plot.painter.line_segment([point(-1.0), point(1.0)], stroke);
    for end in [point(-1.0), point(1.0)] {
        plot.painter.vline(end.x, y - 4.0..=y + 4.0, stroke);
    }
    let node = Node {
        name: "Sweep handle",
        help: "Drag to move the centre of the sweep, and turn the wheel for its Depth.",
        bounds: plot.rect,
        at: point(0.0),
        along: [Some(Param::PHASER_FREQUENCY), None],
        wheel: Param::PHASER_DEPTH,
    };
    let (response, target) = node.interact(ui, scene);
    node.draw(ui, scene, &response, Mark::Icon(Icon::Sideways), true);
    if let Some(target) = target {
        let (hz, _) = plot.values_at(target);
        scene.set(Param::PHASER_FREQUENCY, hz, Span::Drag);
    }
}
