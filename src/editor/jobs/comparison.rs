//! The phase equaliser before and after a fit, to be heard in turn.

use allverb_params::{Group, Values};

use super::Finding;
use crate::editor::scene::Scene;

/// What a fit found, with the settings on each side of it.
pub struct Comparison {
    pub finding: Finding,
    /// Before and after.
    sides: [Values; 2],
}

impl Comparison {
    pub fn new(finding: Finding, sides: [Values; 2]) -> Self {
        Self { finding, sides }
    }

    /// 0 while the settings are those from before, however they came back, and otherwise 1.
    pub fn heard(&self, scene: &Scene) -> usize {
        let is_before = |param| self.sides[0].get(param) == scene.value(param);
        usize::from(!Group::PhaseEq.params().all(is_before))
    }

    /// Switches sides. What the user has made of the fit is kept for the way back.
    pub fn hear(&mut self, scene: &mut Scene, side: usize) {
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
