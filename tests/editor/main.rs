//! The editor's behaviour, without a window. `tests/python/test_editor_window.py` tests the window.

mod controls;
mod displays;
mod fits;
mod keyboard;
mod legibility;
mod live;
mod pages;
mod presets;
mod session;
mod sizes;
mod support;
mod typing;
