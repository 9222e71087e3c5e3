//! The editor's behaviour, without a window. `tests/python/test_editor_window.py` tests the window.

mod controls;
mod displays;
mod legibility;
mod live;
mod presets;
mod session;
mod support;
