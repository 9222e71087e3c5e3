//! One row of the table as the framework's parameter.

use std::sync::Arc;

use allverb_params::{Kind, Param};
use nice_plug::prelude::{
    BoolParam, FloatParam, FloatRange, IntParam, IntRange, Param as _, ParamPtr, RemoteControlsPage,
};

use crate::contain::contain;

/// The framework has no custom tapers and no custom parser for its enums. So a number goes to hosts
/// as its position, a choice as the index of its variant, and all text comes from the table.
pub(super) enum HostParam {
    Position(FloatParam),
    Whole(IntParam),
    Switch(BoolParam),
}

/// Evaluates `$body` with `$inner` bound to whichever kind of parameter `$host_param` holds.
macro_rules! with_inner {
    ($host_param:expr, $inner:ident => $body:expr) => {
        match $host_param {
            HostParam::Position($inner) => $body,
            HostParam::Whole($inner) => $body,
            HostParam::Switch($inner) => $body,
        }
    };
}

impl HostParam {
    /// `on_change` runs on whichever thread changes the value, the audio thread included.
    pub fn new(
        param: Param,
        parse: impl Fn(&str) -> Option<f32> + Send + Sync + 'static,
        on_change: impl Fn() + Send + Sync + 'static,
    ) -> Self {
        let format = move |value| contain(|| param.format(value)).unwrap_or_default();
        let parse = move |text: &str| contain(|| parse(text))?;
        match param.kind() {
            Kind::Number => {
                let travel = FloatRange::Linear { min: 0.0, max: 1.0 };
                let number =
                    FloatParam::new(param.name(), param.to_position(param.default()), travel)
                        .with_value_to_string(Arc::new(move |at| format(param.from_position(at))))
                        .with_string_to_value(Arc::new(move |text| {
                            Some(param.to_position(parse(text)?))
                        }))
                        .with_callback(Arc::new(move |_| on_change()));
                Self::Position(number)
            }
            Kind::Count | Kind::Choice(_) => {
                let range = IntRange::Linear {
                    min: *param.range().start() as i32,
                    max: *param.range().end() as i32,
                };
                let whole = IntParam::new(param.name(), param.default() as i32, range)
                    .with_value_to_string(Arc::new(move |whole| format(whole as f32)))
                    .with_string_to_value(Arc::new(move |text| Some(parse(text)? as i32)))
                    .with_callback(Arc::new(move |_| on_change()));
                #[cfg(patched_framework)]
                let whole = match param.kind() {
                    Kind::Choice(_) => whole.make_enum(),
                    _ => whole,
                };
                Self::Whole(whole)
            }
            Kind::Switch => {
                let switch = BoolParam::new(param.name(), param.default() != 0.0)
                    .with_value_to_string(Arc::new(move |on| format(f32::from(on))))
                    .with_string_to_value(Arc::new(move |text| Some(parse(text)? != 0.0)))
                    .with_callback(Arc::new(move |_| on_change()));
                Self::Switch(match param {
                    Param::BYPASS => switch.make_bypass(),
                    _ => switch,
                })
            }
        }
    }

    pub fn ptr(&self) -> ParamPtr {
        with_inner!(self, inner => inner.as_ptr())
    }

    pub fn position(&self) -> f32 {
        with_inner!(self, inner => inner.unmodulated_normalized_value())
    }

    /// Modulation can leave a stepped parameter's own position between two steps.
    pub fn modulated_position(&self) -> f32 {
        with_inner!(self, inner => inner.preview_normalized(inner.value()))
    }

    pub fn add_to(&self, page: &mut impl RemoteControlsPage) {
        with_inner!(self, inner => page.add_param(inner));
    }
}
