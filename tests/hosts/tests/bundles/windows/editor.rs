//! The editor in a Win32 host. `cargo xtask test` repeats the tests `at_any_scale` at 150 %.

use allverb_hosts::Build;
use allverb_params::Param;
use windows_sys::Win32::Graphics::OpenGL::{GL_TEXTURE_2D, glBindTexture, glIsTexture};
use windows_sys::Win32::UI::Input::KeyboardAndMouse::{GetFocus, VK_SPACE};

use super::desk::{Desk, HostWindow, place};
use super::{on_the_screen, opengl, with_no_panic};
use crate::support::set_editor_text;
use crate::support::sound::{noise, peak_dbfs};

#[test]
fn at_any_scale_the_editor_fills_its_window_and_takes_drags_and_typing() {
    with_no_panic(on_the_screen(|format| {
        let mut desk = Desk::new(Build::Bundle, format);
        if let Ok(scale) = std::env::var("ALLVERB_SCALE") {
            assert_eq!(desk.scale.to_string(), scale);
        }
        desk.wait_for_size((960.0, 600.0));
        desk.drag_until(place("MIX_KNOB"), (0.0, -44.0), |desk| {
            desk.hosts_text(Param::MIX) == "50 %"
        });
        desk.click(place("MIX_VALUE"));
        desk.type_keys("62 \r");
        desk.wait_until("the typed value", |desk| {
            desk.hosts_text(Param::MIX) == "62 %"
        });
        assert!(desk.hosts_keys.is_empty(), "{:?}", desk.hosts_keys);
    }));
}

#[test]
fn at_any_scale_the_corner_and_the_host_resize_the_editor() {
    with_no_panic(on_the_screen(|format| {
        let mut desk = Desk::new(Build::Bundle, format);
        desk.wait_for_size((960.0, 600.0));
        desk.drag_until(place("GRIP"), (140.0, 100.0), |desk| {
            desk.has_size((1100.0, 700.0))
        });
        desk.wait_for_size((1100.0, 700.0));
        desk.resize(desk.pixels((1000.0, 640.0)));
        desk.wait_for_size((1000.0, 640.0));

        desk.click(place("NOWHERE"));
        desk.instance.close_editor();
        assert_eq!(desk.editor(), None);
        desk.open_editor();
        desk.wait_for_size((1000.0, 640.0));
    }));
}

#[test]
fn the_space_bar_reaches_the_host_after_a_click() {
    with_no_panic(on_the_screen(|format| {
        let mut desk = Desk::new(Build::Bundle, format);
        desk.click(place("MIX_KNOB"));
        assert_eq!(Some(unsafe { GetFocus() }), desk.editor());
        desk.type_keys(" ");
        desk.wait_until("the key", |desk| !desk.hosts_keys.is_empty());
        assert_eq!(desk.hosts_keys, [VK_SPACE]);
    }));
}

#[test]
fn closing_leaves_the_hosts_textures_alone() {
    with_no_panic(on_the_screen(|format| {
        let mut desk = Desk::new(Build::Bundle, format);
        let mixer = HostWindow::new();
        let context = opengl::Context::new(mixer.handle);
        assert!(context.make_current());
        // Each context numbers its own from 1.
        let textures = 1..16;
        for texture in textures.clone() {
            unsafe { glBindTexture(GL_TEXTURE_2D, texture) };
        }
        desk.instance.close_editor();
        assert!(context.make_current());
        let lost = textures.filter(|&texture| unsafe { glIsTexture(texture) } == 0);
        assert_eq!(Vec::from_iter(lost), [0_u32; 0]);
    }));
}

#[test]
fn a_panic_costs_only_the_editor() {
    let logs = on_the_screen(|format| {
        let mut desk = Desk::new(Build::Guarded, format);
        set_editor_text(&mut *desk.instance, "panic");
        desk.wait_until("the editor go", |desk| desk.editor().is_none());
        assert!(peak_dbfs(&desk.instance.player().play(&noise(512), &[])) > -40.0);
        desk.instance.close_editor();

        set_editor_text(&mut *desk.instance, "");
        desk.open_editor();
    });
    for log in logs {
        assert!(log.contains("provoked"), "{log}");
    }
}
