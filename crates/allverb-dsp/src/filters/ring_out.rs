//! How long a chain of allpasses takes to fall silent.

/// A tail ends 100 dB down, which leaves 10 dB in hand for the worst input.
const TAIL_DROP_NEPERS: f64 = 11.5;

/// The drop, in nepers, that ends the tail of a filter with this peak gain.
pub(crate) fn drop_nepers(peak_gain: f64) -> f64 {
    TAIL_DROP_NEPERS + peak_gain.max(1.0).ln()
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
