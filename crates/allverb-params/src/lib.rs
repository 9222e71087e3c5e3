//! The one table of Allverb's parameters, shared by the plugin, the presets and the renderer.
//!
//! A parameter's setting has three forms:
//!
//! - a **value**: an `f32` in the unit of [`Settings`](allverb_dsp::Settings), so 84 % is `0.84`.
//!   A switch is 0 or 1 and a choice is the index of its variant. Low Cut and Mono Bass are Off at
//!   0 Hz, and High Cut at infinity.
//! - a **position**: the travel of a knob or an automation lane, from 0 to 1.
//! - **text**, as a person reads and types it.
//!
//! Values lie on a fine decimal grid (see [`Param::confine`]), so a value comes back from its
//! position bit for bit. Only the functions that deal in text allocate.
//!
//! ```
//! use allverb_params::{Param, Values};
//!
//! let mut values = Values::default();
//! values.set(Param::HIGH_CUT, Param::HIGH_CUT.parse("8k")?);
//! assert_eq!(Param::HIGH_CUT.format(values.get(Param::HIGH_CUT)), "8 kHz");
//! assert_eq!(values.to_settings().reverb.high_cut_hz, Some(8000.0));
//! # Ok::<(), allverb_params::ParseError>(())
//! ```

mod param;
mod scale;
pub mod state;
mod table;
mod text;
mod values;

pub use param::{Group, Kind, Param, Variant};
pub use table::BandParams;
pub use text::{ParseError, UnknownParam};
pub use values::Values;
