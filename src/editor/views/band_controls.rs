//! The phase equaliser's controls: the choice of a band, and that band's parameters.

use allverb_dsp::Settings;
use allverb_dsp::settings::BandType;
use allverb_params::Param;
use egui::{Rect, Ui, vec2};

use super::{glyph, parts};
use crate::editor::edits::Span;
use crate::editor::layout::{Cut, columns};
use crate::editor::scene::Scene;
use crate::editor::theme::color;
use crate::editor::widgets::Button;

pub fn show(ui: &mut Ui, scene: &mut Scene, rect: Rect) {
    let title = format!("Band {}", scene.state.band + 1);
    let [bands, chosen] = parts::groups(ui, rect, [("Bands", 3.2), (&title, 7.0)]);
    let mut grid = bands.body.shrink2(vec2(8.0, 0.0));
    grid.max.y -= 4.0;
    let height = (grid.height() - 6.0) / 2.0;
    let rows = [(); 2].map(|()| columns(grid.cut_top(height, 6.0), [1.0; 2], 6.0));
    for (index, cell) in rows.into_iter().flatten().enumerate() {
        let name = format!("Band {}", index + 1);
        let kind = Param::BANDS[index].kind;
        let text = format!("{}  {}", index + 1, scene.text(kind));
        let off = scene.value(kind) == 0.0;
        let button = Button::new(&name, "Shows this band's controls.").text(&text);
        let accent = if off { color::IDLE } else { scene.accent(kind) };
        if button
            .dimmed(off)
            .switch(scene.state.band == index, accent)
            .show(ui, cell)
        {
            scene.state.band = index;
        }
    }

    let (band, params) = (
        scene.heard.bands[scene.state.band],
        Param::BANDS[scene.state.band],
    );
    let [kind, knobs, channel, route] = columns(chosen.body, [1.6, 2.0, 1.25, 1.45], 0.0);
    parts::pictured_menu(ui, scene, kind, params.kind, &glyph::band_type(band.kind));
    parts::knobs(ui, scene, knobs, [params.gain, params.stages]);
    parts::pictured_menu(
        ui,
        scene,
        channel,
        params.channel,
        &glyph::channel(band.channel),
    );
    parts::pictured_menu(ui, scene, route, params.route, &glyph::route(band.route));
}

/// Gives a band this type if it is off.
pub fn turn_on(scene: &mut Scene, index: usize, kind: BandType, span: Span) {
    let param = Param::BANDS[index].kind;
    let means_kind = |&value: &f32| {
        let mut settings = Settings::default();
        param.apply(value, &mut settings);
        settings.bands[index].kind == kind
    };
    let mut values = (0..=*param.range().end() as u8).map(f32::from);
    if let Some(value) = values
        .find(means_kind)
        .filter(|_| scene.value(param) == 0.0)
    {
        scene.edits.set(param, value, span);
    }
}

/// The phase equaliser has no switch parameter: it is on while any band or Time Shift is. This
/// turns them all off, or gives each the setting that it had then.
pub fn toggle_all(scene: &mut Scene) {
    let (mut values, mut desk) = (*scene.edits.values(), scene.state.desk.clone());
    let types = Param::BANDS.map(|band| values.get(band.kind) as u8);
    let present = (types, values.get(Param::TIME_SHIFT));
    let (parked, none) = ((desk.parked_types, desk.parked_shift_ms), ([0; _], 0.0));
    if present == none && parked == none {
        return turn_on(scene, scene.state.band, BandType::Allpass2, Span::Once);
    }
    let (new_types, shift_ms) = if present == none { parked } else { none };
    for (band, kind) in Param::BANDS.iter().zip(new_types) {
        values.set(band.kind, kind.into());
    }
    values.set(Param::TIME_SHIFT, shift_ms);
    (desk.parked_types, desk.parked_shift_ms) = present;
    scene.replace(values, desk);
}
