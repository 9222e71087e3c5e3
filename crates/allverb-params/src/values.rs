//! A value for every parameter.

use std::fmt;

use allverb_dsp::Settings;

use crate::Param;

/// A value for every parameter, each one that the parameter can hold.
#[derive(Clone, Copy, PartialEq)]
pub struct Values([f32; Param::COUNT]);

impl Values {
    /// Asks `value_of` for each parameter's value.
    pub fn from_fn(mut value_of: impl FnMut(Param) -> f32) -> Self {
        Self(Param::ALL.map(|param| param.confine(value_of(param))))
    }

    /// The nearest values to some settings: the inverse of [`Values::to_settings`]. A synced length
    /// that is none of its parameter's choices becomes Off.
    pub fn from_settings(settings: &Settings) -> Self {
        Self::from_fn(|param| (param.row().read)(settings))
    }

    /// One parameter's value.
    pub fn get(&self, param: Param) -> f32 {
        self.0[param.index()]
    }

    /// Sets one parameter, to the nearest value that it can hold.
    pub fn set(&mut self, param: Param, value: f32) {
        self.0[param.index()] = param.confine(value);
    }

    /// Every parameter with its value, in the table's order.
    pub fn iter(&self) -> impl Iterator<Item = (Param, f32)> + use<> {
        Param::ALL.into_iter().zip(self.0)
    }

    /// The parameters that are not at their defaults.
    pub fn changed(&self) -> impl Iterator<Item = (Param, f32)> + use<> {
        self.iter()
            .filter(|(param, value)| *value != param.default())
    }

    /// What the engine needs in order to sound like these values.
    pub fn to_settings(&self) -> Settings {
        let mut settings = Settings::default();
        for (param, value) in self.iter() {
            param.apply(value, &mut settings);
        }
        settings
    }
}

impl Default for Values {
    fn default() -> Self {
        Self::from_fn(Param::default)
    }
}

impl fmt::Debug for Values {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.changed()).finish()
    }
}
