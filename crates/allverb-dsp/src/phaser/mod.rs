//! The phaser: a swept chain of first-order allpasses with feedback, mixed with its input.
//!
//! [`Engine`](crate::Engine) runs it. This module says what it does to a sound.

mod response;
mod tuning;

pub use response::{response, tail_seconds};
