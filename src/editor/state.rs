//! What the editor saves in the project, as JSON.

use std::collections::BTreeMap;

use allverb_dsp::settings::BAND_COUNT;
use allverb_params::{Param, Values};
use egui::{Vec2, vec2};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use serde_json::Value;

/// The size of a new editor, in points.
pub const DEFAULT_SIZE: Vec2 = vec2(960.0, 600.0);
/// The smallest size at which everything fits, in points.
pub const MIN_SIZE: Vec2 = vec2(900.0, 540.0);
/// The smallest window to ask for, in the screen's points: [`MIN_SIZE`] at the least zoom.
pub const SMALLEST_WINDOW: Vec2 = vec2(MIN_SIZE.x * ZOOMS[0], MIN_SIZE.y * ZOOMS[0]);
/// The largest size, in points.
pub const MAX_SIZE: Vec2 = vec2(3840.0, 2160.0);
/// The zoom factors on offer.
pub const ZOOMS: [f32; 6] = [0.75, 1.0, 1.25, 1.5, 1.75, 2.0];
/// The decays up to which the reverb's display can be set to draw to scale.
pub const TIME_SCALES_SECONDS: [f32; 3] = [1.0, 4.0, 16.0];

/// Everything about the editor that outlives its window. None of it changes the sound.
#[derive(Clone, PartialEq, Serialize)]
pub struct State {
    /// Width and height in points, which the zoom multiplies.
    pub size: [f32; 2],
    pub zoom: f32,
    pub module: Module,
    pub quantity: Quantity,
    /// The index of the band whose controls show.
    pub band: usize,
    /// Presets, A/B and fits leave Mix alone.
    pub mix_locked: bool,
    /// Turning Delay moves Feedback so that the decay stays.
    pub size_keeps_decay: bool,
    /// One of [`TIME_SCALES_SECONDS`].
    pub time_scale_seconds: f32,
    /// The reverb's panel shows its second row of controls.
    pub more_controls: bool,
    /// The small display shows the allpasses' gain instead of the start of the reverb.
    pub allpass_plot: bool,
    /// The small display shows the z-plane instead of the fits.
    pub z_plane: bool,
    #[serde(flatten)]
    pub desk: Desk,
}

/// The module whose view shows.
#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Module {
    PhaseEq,
    Phaser,
    #[default]
    Reverb,
}

/// What the phase equaliser's display plots.
#[derive(Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Quantity {
    Magnitude,
    #[default]
    Phase,
    GroupDelay,
    Alignment,
}

/// The part of the state that undo restores along with the parameters.
#[derive(Clone, Default, PartialEq, Serialize)]
pub struct Desk {
    /// The preset that the present settings started from.
    pub preset: Option<PresetName>,
    /// Which of A and B is heard.
    pub on_b: bool,
    /// The one that is not, once it has been used.
    pub other: Option<Slot>,
    /// The bands' types from before the phase equaliser was switched off.
    pub parked_types: [u8; BAND_COUNT],
    /// Time Shift from before the same.
    pub parked_shift_ms: f32,
    /// The room that was last matched.
    pub room: Option<Room>,
}

/// A matched room, which stays drawn behind the reverb.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Room {
    pub name: String,
    /// Hertz and seconds.
    pub decays: Vec<[f32; 2]>,
    /// How near the match came, in words.
    pub verdict: String,
}

/// Identifies a preset.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct PresetName {
    pub name: String,
    /// The file within the user's library. A factory preset has none.
    pub file: Option<String>,
}

/// Settings put aside for comparison.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Slot {
    pub preset: Option<PresetName>,
    /// By id. Positions, because JSON cannot hold the infinite value of High Cut.
    positions: BTreeMap<String, f32>,
}

impl Slot {
    pub fn new(preset: Option<PresetName>, values: &Values) -> Self {
        let entry = |(param, value): (Param, f32)| (param.id().into(), param.to_position(value));
        let positions = values.changed().map(entry).collect();
        Self { preset, positions }
    }

    pub fn values(&self) -> Values {
        Values::from_fn(|param| match self.positions.get(param.id()) {
            Some(&position) => param.from_position(position),
            None => param.default(),
        })
    }
}

impl State {
    /// Reads each key by itself: one that is missing or damaged takes its default, and those that
    /// are unknown are ignored.
    pub fn parse(text: &str) -> Self {
        fn read<T: DeserializeOwned>(json: &Value, key: &str) -> Option<T> {
            T::deserialize(json.get(key)?).ok()
        }
        let json = &serde_json::from_str(text).unwrap_or_default();
        let size = read::<[f32; 2]>(json, "size").map_or(DEFAULT_SIZE, Vec2::from);
        let zoom = read(json, "zoom").filter(|zoom| ZOOMS.contains(zoom));
        let band = read(json, "band").filter(|&band| band < BAND_COUNT);
        let zoom = zoom.unwrap_or(1.0);
        let time_scale = read(json, "time_scale_seconds");
        let time_scale = time_scale.filter(|scale| TIME_SCALES_SECONDS.contains(scale));
        Self {
            size: size.clamp(SMALLEST_WINDOW / zoom, MAX_SIZE).into(),
            zoom,
            module: read(json, "module").unwrap_or_default(),
            quantity: read(json, "quantity").unwrap_or_default(),
            band: band.unwrap_or(0),
            mix_locked: read(json, "mix_locked").unwrap_or(false),
            size_keeps_decay: read(json, "size_keeps_decay").unwrap_or(true),
            time_scale_seconds: time_scale.unwrap_or(TIME_SCALES_SECONDS[1]),
            more_controls: read(json, "more_controls").unwrap_or(false),
            allpass_plot: read(json, "allpass_plot").unwrap_or(false),
            z_plane: read(json, "z_plane").unwrap_or(false),
            desk: Desk {
                preset: read(json, "preset"),
                on_b: read(json, "on_b").unwrap_or(false),
                other: read(json, "other"),
                parked_types: read(json, "parked_types").unwrap_or_default(),
                parked_shift_ms: read(json, "parked_shift_ms").unwrap_or(0.0),
                room: read(json, "room"),
            },
        }
    }

    /// The window that is wanted, in the screen's points.
    pub fn window(&self) -> Vec2 {
        Vec2::from(self.size) * self.zoom
    }

    pub fn set_window(&mut self, window: Vec2) {
        let size = window.round().max(SMALLEST_WINDOW) / self.zoom;
        self.size = size.min(MAX_SIZE).into();
    }

    pub fn to_text(&self) -> String {
        serde_json::to_string(self).unwrap_or_default()
    }
}
