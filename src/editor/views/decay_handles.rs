//! The handles on the reverb's displays.

use allverb_dsp::reverb::decay_seconds;
use allverb_params::{Param, Values};
use egui::{Pos2, Stroke, Ui, pos2};

use crate::editor::edits::Span;
use crate::editor::plot::{Axis, Plot};
use crate::editor::scene::Scene;
use crate::editor::theme::Icon;
use crate::editor::widgets::{Mark, Node};

pub fn show(ui: &Ui, scene: &mut Scene, plot: &Plot) {
    cuts(ui, scene, plot);
    if scene.heard.reverb.freeze {
        return;
    }
    let settings = scene.heard.reverb;
    let low = [Param::LOW_CROSSOVER, Param::LOW_DECAY];
    band(
        ui,
        scene,
        plot,
        Icon::LowBand,
        low,
        settings.low_crossover_hz,
    );
    let high = [Param::HIGH_CROSSOVER, Param::HIGH_DECAY];
    band(
        ui,
        scene,
        plot,
        Icon::HighBand,
        high,
        settings.high_crossover_hz,
    );

    let (at, along) = (
        on_outline(scene, plot, Values::DECAY_HZ),
        [None, Some(Param::FEEDBACK)],
    );
    if let Some((_, seconds)) = handle(ui, scene, plot, Icon::Upwards, along, at) {
        scene.set(Param::FEEDBACK, scene.feedback_for(seconds), Span::Drag);
    }
}

/// Shows a handle that moves parameters sideways and upwards. Returns the values on the axes that
/// it was dragged to.
pub fn handle(
    ui: &Ui,
    scene: &mut Scene,
    plot: &Plot,
    icon: Icon,
    along: [Option<Param>; 2],
    at: Pos2,
) -> Option<(f32, f32)> {
    let param = along[1].or(along[0])?;
    let node = Node {
        name: &format!("{param} handle"),
        help: param.help(),
        bounds: plot.rect,
        at,
        along,
        wheel: param,
    };
    let (response, target) = node.interact(ui, scene);
    let filled = param == Param::FEEDBACK;
    node.draw(ui, scene, &response, Mark::Icon(icon), filled);
    target.map(|target| plot.values_at(target))
}

fn on_outline(scene: &Scene, plot: &Plot, hz: f32) -> Pos2 {
    let heard_hz = hz.min(scene.nyquist_hz());
    plot.at(
        hz,
        decay_seconds(&scene.heard.reverb, heard_hz, scene.sample_rate_hz),
    )
}

/// Rides on the outline an octave inside its band, where the band has most of its effect.
fn band(
    ui: &Ui,
    scene: &mut Scene,
    plot: &Plot,
    icon: Icon,
    [crossover, decay]: [Param; 2],
    crossover_hz: f32,
) {
    let inside = if decay == Param::LOW_DECAY { 0.5 } else { 1.9 };
    let at = on_outline(scene, plot, inside * crossover_hz);
    let along = [Some(crossover), Some(decay)];
    let Some((hz, seconds)) = handle(ui, scene, plot, icon, along, at) else {
        return;
    };
    scene.set(crossover, hz / inside, Span::Drag);
    let hz = (inside * scene.value(crossover)).min(scene.nyquist_hz());
    let mut settings = scene.edits.values().to_settings();
    let (mut least, mut most) = decay.range().into_inner();
    for _ in 0..20 {
        let middle = least.midpoint(most);
        decay.apply(middle, &mut settings);
        match decay_seconds(&settings.reverb, hz, scene.sample_rate_hz) < seconds {
            true => least = middle,
            false => most = middle,
        }
    }
    scene.set(decay, least, Span::Drag);
}

/// Each hangs from the top of the display, and is Off beyond the end of its range.
fn cuts(ui: &Ui, scene: &mut Scene, plot: &Plot) {
    let settings = scene.heard.reverb;
    for (param, icon, hz, off_fraction) in [
        (Param::LOW_CUT, Icon::LowCut, settings.low_cut_hz, 0.02),
        (Param::HIGH_CUT, Icon::HighCut, settings.high_cut_hz, 0.98),
    ] {
        let x = plot
            .at(hz.unwrap_or(Axis::AUDIBLE.value(off_fraction)), 0.0)
            .x;
        let at = pos2(x, plot.rect.top() + 11.0);
        if hz.is_some() {
            let line = Stroke::new(1.0, scene.accent(param).gamma_multiply(0.3));
            plot.painter.vline(x, at.y..=plot.rect.bottom(), line);
        }
        if let Some((hz, _)) = handle(ui, scene, plot, icon, [Some(param), None], at) {
            let off = match param {
                Param::LOW_CUT => hz < *param.range().start(),
                _ => hz > *param.range().end(),
            };
            scene.set(param, if off { param.default() } else { hz }, Span::Drag);
        }
    }
}
