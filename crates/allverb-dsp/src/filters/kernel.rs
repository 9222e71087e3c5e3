//! The arithmetic that runs a [`Design`], on one sample or on a vector of them.
//!
//! It is a state-variable filter with trapezoidal integrators. The state changes by increments
//! whose coefficients are small numbers rather than numbers near 1, so `f32` holds them accurately
//! at any frequency. Left alone the state never grows, however the coefficients move.

use std::ops::{Add, Mul, Neg};

use fearless_simd::{Select, Simd, SimdFloat};

use super::design::{Design, Order};

/// A state below this (-300 dB) is emptied, long before it becomes denormal and slow.
pub(crate) const SILENCE: f32 = 1e-15;

/// The floor for a value beside others that may be loud. It lies far below [`SILENCE`], because a
/// slow section decays only while its band state can take up a tiny share of its low state.
const NEGLIGIBLE: f32 = 1e-30;

pub(crate) const COEFFICIENT_COUNT: usize = 7;

/// The weights of [`tick`], in the order in which it names them.
pub(crate) type Coefficients<T = f32> = [T; COEFFICIENT_COUNT];

/// The band-pass and the low-pass integrator. A first-order section uses only the second.
pub(crate) type State<T = f32> = [T; 2];

/// A vector of `f32` of any width.
pub(crate) trait Lanes<S: Simd>: SimdFloat<S, Element = f32> {}

impl<S: Simd, V: SimdFloat<S, Element = f32>> Lanes<S> for V {}

#[inline(always)]
pub(crate) fn coefficients(design: &Design) -> Coefficients {
    let (g, k, dry, wet) = (design.corner, design.damping, design.dry, design.wet);
    match design.order {
        Order::First => {
            let h = 2.0 / (1.0 + g);
            [1.0, 0.0, 0.0, g * h, dry + wet * (1.0 - h), 0.0, wet * h]
        }
        Order::Second => {
            let h = 2.0 / (1.0 + g * (g + k));
            // With the damping split evenly between input and output, a change of Q neither adds
            // energy nor removes any.
            let drive = k.sqrt();
            [
                drive,
                g * h,
                -g * (g + k) * h,
                g * g * h,
                dry + wet * (1.0 - k * g * h),
                -wet * drive * h,
                wet * drive * g * h,
            ]
        }
    }
    .map(|weight| weight as f32)
}

/// The output and the next state. `mul_add(a, b, c)` is `a b + c`.
#[inline(always)]
fn tick<T>(
    coefficients: &Coefficients<T>,
    [band, low]: State<T>,
    input: T,
    mul_add: impl Fn(T, T, T) -> T,
) -> (T, State<T>)
where
    T: Copy + Add<Output = T> + Mul<Output = T> + Neg<Output = T>,
{
    let [drive, turn, leak, pull, direct, from_band, from_low] = *coefficients;
    let error = mul_add(drive, input, -low);
    let output = mul_add(direct, input, mul_add(from_low, low, from_band * band));
    let next_band = band + mul_add(turn, error, leak * band);
    let next_low = low + mul_add(pull, error, turn * band);
    (output, [next_band, next_low])
}

/// [`tick`] on one sample.
#[inline(always)]
pub(crate) fn tick_scalar(coefficients: &Coefficients, state: &mut State, input: f32) -> f32 {
    let (output, next) = tick(coefficients, *state, input, |a, b, c| a * b + c);
    *state = next;
    output
}

/// [`tick`] in every lane.
#[inline(always)]
pub(crate) fn tick_vector<S: Simd, V: Lanes<S>>(
    coefficients: &Coefficients<V>,
    state: State<V>,
    input: V,
) -> (V, State<V>) {
    tick(
        coefficients,
        state,
        input,
        #[inline(always)]
        |a, b, c| a.mul_add(b, c),
    )
}

/// [`tick`] in double precision.
pub(crate) fn tick_precisely(
    coefficients: &Coefficients,
    state: State<f64>,
    input: f64,
) -> (f64, State<f64>) {
    tick(&coefficients.map(f64::from), state, input, |a, b, c| {
        a * b + c
    })
}

/// What [`tick`] multiplies its input by, on the way to its output.
#[inline(always)]
pub(crate) fn direct_weight<T: Copy>(&[.., direct, _, _]: &Coefficients<T>) -> T {
    direct
}

/// What [`tick_vector`] adds to that.
#[inline(always)]
pub(crate) fn states_part<S: Simd, V: Lanes<S>>(
    &[.., from_band, from_low]: &Coefficients<V>,
    [band, low]: State<V>,
) -> V {
    from_low.mul_add(low, from_band * band)
}

/// The state without what is too small to hear.
#[inline(always)]
pub(crate) fn settled([band, low]: State) -> State {
    if band.abs() + low.abs() < SILENCE {
        [0.0; 2]
    } else {
        [zero_below(NEGLIGIBLE, band), low]
    }
}

/// [`settled`] in every lane.
#[inline(always)]
pub(crate) fn settled_vector<S: Simd, V: Lanes<S>>(simd: S, [band, low]: State<V>) -> State<V> {
    let zero = V::splat(simd, 0.0);
    let silent = (band.abs() + low.abs()).simd_lt(SILENCE);
    let negligible = band.abs().simd_lt(NEGLIGIBLE);
    [
        (silent | negligible).select(zero, band),
        silent.select(zero, low),
    ]
}

#[inline(always)]
pub(crate) fn zero_below(floor: f32, value: f32) -> f32 {
    if value.abs() < floor { 0.0 } else { value }
}

/// Keeps what a fast decay leaves in a block from reaching later arithmetic as denormals.
#[inline(always)]
pub(crate) fn drop_negligible(samples: &mut [f32]) {
    // Its rounding step is the floor. A comparison would compile to a masked store, which is slow.
    const OFFSET: f32 = NEGLIGIBLE / f32::EPSILON;
    for sample in samples {
        *sample = (*sample + OFFSET) - OFFSET;
    }
}
