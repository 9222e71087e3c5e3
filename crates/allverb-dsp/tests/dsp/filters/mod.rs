//! The public filters.

mod examples;
mod properties;

use allverb_dsp::filters::Filter;

use crate::support::impulse;

/// The impulse response, until its slowest pole has fallen by 200 dB.
fn impulse_response(filter: &mut dyn Filter) -> Vec<f32> {
    let poles = filter.poles();
    let radius = poles.iter().map(|pole| pole.norm()).fold(0.5, f64::max);
    let length = 64 + poles.len() + (-23.0 / radius.ln()) as usize;
    filter.reset();
    (impulse(length).iter().map(|&x| filter.process(x))).collect()
}
