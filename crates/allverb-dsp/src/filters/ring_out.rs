//! How long a chain of allpasses takes to fall silent.

/// An allpass can raise the peaks of the worst input by about this much.
const MARGIN_DB: f32 = 10.0;

/// The drop, in nepers, that is sure to take a tail `drop_db` below the peak of the input.
pub(crate) fn drop_nepers(drop_db: f32) -> f64 {
    f64::from(drop_db + MARGIN_DB) * std::f64::consts::LN_10 / 20.0
}

/// The largest group delay that a pole at this radius gives an allpass.
pub(crate) fn pole_delay_samples(radius: f64) -> f64 {
    (1.0 + radius) / (1.0 - radius)
}

/// The time in which a chain falls by `nepers`, from the largest group delay of the whole chain
/// and that of its slowest pole.
///
/// Sound leaves the chain until its group delay has passed, and then dies at the pace of the
/// slowest pole. The middle term is the rounding of that edge.
pub(crate) fn ring_out_samples(chain_delay_samples: f64, pole_delay: f64, nepers: f64) -> f64 {
    let poles = chain_delay_samples / pole_delay;
    pole_delay * (poles + 0.83 * (nepers * nepers * poles).cbrt() + nepers / 4.0)
}
