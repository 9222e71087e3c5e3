//! Faults that users of similar plugins report, tried on the whole engine and on every control.

mod automation;
mod bad_input;
mod controls;
mod realtime;
mod tails;
