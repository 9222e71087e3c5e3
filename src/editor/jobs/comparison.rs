//! The phase equaliser without and with what a fit has found, to be heard in turn.

use allverb_dsp::settings::{BandRoute, BandType};
use allverb_params::{Group, Param, Values};

use super::Finding;
use crate::editor::scene::Scene;
use crate::editor::state::PresetName;

/// What a fit found, with the settings on each side of it.
pub struct Comparison {
    pub finding: Finding,
    /// Before and after.
    sides: [Values; 2],
    /// It says nothing about another preset's settings.
    preset: Option<PresetName>,
}

impl Comparison {
    /// Call it before `after` is set. A fit measures the plain input, so Before is that too,
    /// whatever an earlier fit had made of it.
    pub fn new(scene: &Scene, finding: Finding, after: Values) -> Self {
        let mut settings = scene.edits.values().to_settings();
        for band in &mut settings.bands {
            if band.route == BandRoute::Input {
                band.kind = BandType::Off;
            }
        }
        let mut before = Values::from_settings(&settings);
        if matches!(finding, Finding::Alignment(_)) {
            for param in [Param::TIME_SHIFT, Param::POLARITY] {
                before.set(param, param.default());
            }
        }
        Self {
            finding,
            sides: [before, after],
            preset: scene.state.desk.preset.clone(),
        }
    }

    /// Whether the present settings are the ones that were fitted, or have grown out of them.
    pub fn applies(&self, scene: &Scene) -> bool {
        self.preset == scene.state.desk.preset || self.is_set(scene, 1)
    }

    fn is_set(&self, scene: &Scene, side: usize) -> bool {
        let mut params = Group::PhaseEq.params();
        params.all(|param| self.sides[side].get(param) == scene.value(param))
    }

    /// 0 while the settings are those from before, however they came back, and otherwise 1.
    pub fn heard(&self, scene: &Scene) -> usize {
        usize::from(!self.is_set(scene, 0))
    }

    /// Switches sides. What the user has made of the fit is kept for the way back.
    pub fn hear(&mut self, scene: &mut Scene, side: usize) {
        // The fit may have been saved as a preset since.
        self.preset.clone_from(&scene.state.desk.preset);
        let mut values = *scene.edits.values();
        if self.heard(scene) == 1 {
            self.sides[1] = values;
        }
        for param in Group::PhaseEq.params() {
            values.set(param, self.sides[side].get(param));
        }
        scene.replace(values, scene.state.desk.clone());
    }
}
