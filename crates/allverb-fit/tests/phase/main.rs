//! The three fits of the phase EQ. Every result is judged on sound that went through the engine.

mod align;
mod flatten;
mod peaks;
mod refusals;
mod support;
