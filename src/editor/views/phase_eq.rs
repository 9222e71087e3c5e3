//! The phase equaliser's large display, with a handle for each band.

use allverb_dsp::phase_eq::{Response, Side};
use allverb_dsp::settings::{BandChannel, BandSettings, BandType};
use allverb_params::Param;
use egui::accesskit::Role;
use egui::{Id, Rect, Sense, Stroke, Ui, WidgetInfo};

use super::band_controls::turn_on;
use super::{alignment, parts};
use crate::editor::edits::Span;
use crate::editor::jobs::Comparison;
use crate::editor::layout::Cut;
use crate::editor::plot::{self, Axis, Plot, axis};
use crate::editor::scene::Scene;
use crate::editor::spectrum::Spectrum;
use crate::editor::state::Quantity;
use crate::editor::theme::color;
use crate::editor::widgets::{self, Mark, Node};

const QUANTITIES: [Quantity; 4] = [
    Quantity::Magnitude,
    Quantity::Phase,
    Quantity::GroupDelay,
    Quantity::Alignment,
];

pub fn show(
    ui: &Ui,
    scene: &mut Scene,
    rect: Rect,
    spectrum: &Spectrum,
    comparison: Option<&Comparison>,
) {
    let [mut header, area] = parts::well(ui, rect);
    let about = ["Plot", "Chooses what the display shows against frequency."];
    let names = ["Magnitude", "Phase", "Group Delay", "Alignment"];
    let picker = header.cut_left(356.0, 10.0);
    if let Some(index) = widgets::picker(ui, picker, about, &names, scene.state.quantity as usize) {
        scene.state.quantity = QUANTITIES[index];
    }
    if scene.state.quantity == Quantity::Alignment {
        return alignment::show(ui, area, comparison);
    }

    let (bands, quantity) = (scene.heard.bands, scene.state.quantity);
    let sides =
        [Side::Left, Side::Right].map(|side| Response::of_side(&bands, side, scene.sample_rate_hz));
    let plot = match quantity {
        Quantity::Magnitude => parts::gain_plot(ui.painter(), area, 24.0, spectrum),
        _ => fitted_plot(ui, scene, area, &sides),
    };
    let curve =
        |response: &Response| plot.trace(scene.nyquist_hz(), |hz| measure(quantity, response, hz));
    let mut active = bands.iter().filter(|band| band.kind != BandType::Off);
    let count = active.clone().count();
    let split = active.any(|band| band.channel != BandChannel::Both);
    let live = count > 0 && !scene.heard.bypass;
    let accent = if live { color::PHASE_EQ } else { color::IDLE };
    if count > 1 {
        let selected = Response::of_band(&bands[scene.state.band], scene.sample_rate_hz);
        plot.painter.line(
            curve(&selected),
            Stroke::new(1.0, accent.gamma_multiply(0.45)),
        );
    }
    parts::sides(
        &plot,
        curve(&sides[0]),
        split.then(|| curve(&sides[1])),
        0.0,
        accent,
    );
    if split {
        parts::sides_legend(ui, &mut header, accent);
    } else if count == 0 {
        parts::caption(ui, &mut header, "drag a handle");
    }

    add_band_on_double_click(ui, scene, &plot);
    for (index, band) in bands.iter().enumerate() {
        let side = &sides[usize::from(band.channel == BandChannel::Right)];
        handle(ui, scene, &plot, index, side);
    }
}

/// In decibels, degrees or seconds.
fn measure(quantity: Quantity, response: &Response, hz: f32) -> f32 {
    (match quantity {
        Quantity::Magnitude => 10.0 * response.at(hz).norm_sqr().log10(),
        Quantity::Phase => response.phase_radians(hz).to_degrees(),
        _ => response.group_delay_seconds(hz),
    }) as f32
}

/// A plot of phase or group delay, whose range can be anything from one stage's to 256 stages'.
fn fitted_plot(ui: &Ui, scene: &Scene, area: Rect, sides: &[Response; 2]) -> Plot {
    let quantity = scene.state.quantity;
    let probes = (0..=40).map(|step| Axis::AUDIBLE.value(step as f32 / 40.0));
    let probes = probes.chain(scene.heard.bands.map(|band| band.frequency_hz));
    let values = probes
        .flat_map(|hz| sides.map(|side| measure(quantity, &side, hz.min(scene.nyquist_hz()))));
    let (least, most) = values.fold((0.0, 0.0), |(least, most): (f32, f32), value| {
        (least.min(value), most.max(value))
    });

    let step = match quantity {
        Quantity::Phase => 45.0 * ((most - least) / 200.0).max(1.0).log2().ceil().exp2(),
        _ => axis::round_up((most - least).max(0.002) / 5.0),
    };
    // Each end lies on a grid line, or a little beyond the curve where that stays near zero.
    let extent = |value: f32| ((value / step - 0.05).ceil() * step).max(0.0) + 0.3 * step;
    let (below, above) = match quantity {
        Quantity::Phase => (extent((-least).max(2.0 * step)), extent(most)),
        _ => (extent(-least), extent(most.max(2.0 * step))),
    };
    let end = |name, needed| plot::fitted_range(ui, (name, quantity as usize), needed, area);
    let (below, above) = (end("below", below), end("above", above));

    let plot = Plot::new(
        ui.painter(),
        area,
        Axis::AUDIBLE,
        Axis::Linear(-below, above),
    );
    plot.frequency_grid();
    plot.y_grid((-8..=8).map(|line| line as f32 * step), |value| {
        let text = match quantity {
            Quantity::Phase => format!("{value}°"),
            _ => axis::time(value),
        };
        text.replace('-', "−")
    });
    plot
}

fn has_gain(band: &BandSettings) -> bool {
    !matches!(band.kind, BandType::Allpass1 | BandType::Allpass2)
}

/// The type that a band takes when it is turned on from the display: one that shows in it.
fn visible_type(quantity: Quantity) -> BandType {
    match quantity {
        Quantity::Magnitude => BandType::Bell,
        _ => BandType::Allpass2,
    }
}

fn add_band_on_double_click(ui: &Ui, scene: &mut Scene, plot: &Plot) {
    let response = ui.interact(plot.rect, Id::unique("bands"), Sense::CLICK);
    response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, "Phase EQ display"));
    let free = scene
        .heard
        .bands
        .iter()
        .position(|band| band.kind == BandType::Off);
    if response.double_clicked()
        && let Some((index, pointer)) = free.zip(response.interact_pointer_pos())
    {
        scene.state.band = index;
        place(scene, index, plot.values_at(pointer), Span::Once);
    }
}

/// Moves a band to a point of the display, turning it on if it is off.
fn place(scene: &mut Scene, index: usize, (hz, height): (f32, f32), span: Span) {
    let (params, quantity) = (Param::BANDS[index], scene.state.quantity);
    turn_on(scene, index, visible_type(quantity), span);
    scene.edits.set(params.frequency, hz, span);
    if let Some(gain) = vertical(scene, index) {
        scene.edits.set(gain, height, span);
    }
}

fn vertical(scene: &Scene, index: usize) -> Option<Param> {
    let shows_gain =
        scene.state.quantity == Quantity::Magnitude && has_gain(&scene.heard.bands[index]);
    shows_gain.then_some(Param::BANDS[index].gain)
}

fn handle(ui: &Ui, scene: &mut Scene, plot: &Plot, index: usize, side: &Response) {
    let (band, params) = (scene.heard.bands[index], Param::BANDS[index]);
    let height = match scene.state.quantity {
        _ if band.kind == BandType::Off => 0.0,
        Quantity::Magnitude if has_gain(&band) => band.gain_db,
        Quantity::Magnitude => 0.0,
        quantity => measure(quantity, side, band.frequency_hz.min(scene.nyquist_hz())),
    };
    let number = (index + 1).to_string();
    let node = Node {
        name: &format!("Band {number} handle"),
        help: "Drag to move the band, and turn the wheel for its Q, or for the stages of an Allpass 1.",
        bounds: plot.rect,
        at: plot.at(band.frequency_hz, height),
        along: [Some(params.frequency), vertical(scene, index)],
        wheel: match band.kind {
            BandType::Allpass1 => params.stages,
            _ => params.q,
        },
    };
    let (response, target) = node.interact(ui, scene);
    if response.is_pointer_button_down_on() || response.clicked() {
        scene.state.band = index;
    }
    node.draw(
        ui,
        scene,
        &response,
        Mark::Text(&number),
        scene.state.band == index,
    );
    if let Some(target) = target {
        place(scene, index, plot.values_at(target), Span::Drag);
    }
}
