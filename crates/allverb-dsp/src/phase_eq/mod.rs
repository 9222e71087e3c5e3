//! The phase equaliser: four bands of stacked allpasses, bells or shelves.
//!
//! [`Engine`](crate::Engine) runs it. This module says what it does to a sound.

mod response;
mod stack;

pub use response::{Response, Side, band_with_pole, tail_seconds};
