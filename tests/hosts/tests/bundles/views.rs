//! The editor keeps its side of the contract with the host. Each test has an X server of its own.

use std::time::Duration;

use allverb_hosts::{Build, Edit, Format, Instance, Quirks, SAMPLE_RATE_HZ};
use allverb_params::{Param, Values};

use crate::support::display::{HostWindow, on_a_display, wait_until, with_no_panic};
use crate::support::set_editor_text;

fn open(instance: &mut Instance) -> HostWindow {
    let window = HostWindow::new(0);
    assert!(instance.open_editor(window.id));
    wait_until(&mut **instance, "the editor", || window.shows_an_editor());
    window
}

/// Serves the plugin, with no block of audio, until something holds or `turns` are used up.
fn serve(
    instance: &mut Instance,
    format: Format,
    turns: usize,
    holds: impl Fn(&mut Instance) -> bool,
) -> bool {
    (0..turns).any(|_| {
        std::thread::sleep(Duration::from_millis(10));
        instance.idle();
        if format == Format::Clap {
            instance.flush(&[]);
        }
        holds(instance)
    })
}

/// Drags at one place after another until one has moved, wherever the layout puts them.
fn drag_a_knob(instance: &mut Instance, format: Format, window: &HostWindow) {
    let has_moved = |instance: &mut Instance| instance.values() != Values::default();
    let (_, height) = instance.editor_size();
    for place in (0..100).map(|turn| (60 + turn % 10 * 37, height as i16 - 110 - turn / 10 * 29)) {
        window.point(place, Some(true));
        for rise in [10, 20] {
            serve(instance, format, 10, |_| false);
            window.point((place.0, place.1 - rise), None);
        }
        let has_moved = serve(instance, format, 20, has_moved);
        window.point((place.0, place.1 - 20), Some(false));
        if has_moved {
            return;
        }
    }
    panic!("no knob has moved");
}

#[test]
fn an_edit_reaches_the_host_on_its_own_thread_and_needs_no_block() {
    with_no_panic(on_a_display(|format| {
        let mut instance = Instance::active(Build::Bundle, format);
        let window = open(&mut instance);
        drag_a_knob(&mut instance, format, &window);
        let has_ended = |instance: &mut Instance| {
            let edits = instance.requests().edits;
            let count = |wanted| edits.iter().filter(|(_, edit)| *edit == wanted).count();
            count(Edit::End) > 0 && count(Edit::End) == count(Edit::Begin)
        };
        assert!(serve(&mut instance, format, 6000, has_ended));

        let (requests, mut restored) = (instance.requests(), Instance::new(Build::Bundle, format));
        assert_eq!(requests.on_the_wrong_thread, [""; 0]);
        assert!(restored.load(&instance.save()));
        for (param, _) in instance.values().changed() {
            let id = instance.param_info(param.index() as u32).unwrap().id;
            let edits = Vec::from_iter(
                requests
                    .edits
                    .iter()
                    .filter(|edit| edit.0 == id)
                    .map(|edit| edit.1),
            );
            let [Edit::Begin, .., Edit::Value(last), Edit::End] = edits[..] else {
                panic!("{param}: {edits:?}");
            };
            let top = if format == Format::Clap {
                Param::step_count(param).unwrap_or(1)
            } else {
                1
            };
            assert!((last / top as f64 - f64::from(restored.position(param))).abs() < 1e-6);
        }
    }));
}

#[test]
fn the_editor_opens_in_a_host_with_no_extensions() {
    with_no_panic(on_a_display(|format| {
        let quirks = Quirks {
            lacks_extensions: true,
            ..Quirks::default()
        };
        let mut instance = Instance::with_quirks(Build::Bundle, format, quirks);
        assert!(instance.activate(SAMPLE_RATE_HZ));
        let window = open(&mut instance);
        drag_a_knob(&mut instance, format, &window);
    }));
}

#[test]
fn a_second_view_leaves_the_first_working() {
    with_no_panic(on_a_display(|format| {
        if format == Format::Clap {
            return;
        }
        let mut instance = Instance::active(Build::Bundle, format);
        let _window = open(&mut instance);
        instance.vst3().peek_at_a_view();
        assert_eq!(instance.requests().run_loop_handlers, 1);

        // The editor asks for the size that a loaded project has.
        set_editor_text(&mut *instance, r#"{"size":[1100,700]}"#);
        let has_asked =
            |instance: &mut Instance| instance.requests().editor_size == Some((1100, 700));
        assert!(serve(&mut instance, format, 6000, has_asked));
    }));
}

#[test]
fn the_content_scale_is_honoured_before_and_after_opening() {
    with_no_panic(on_a_display(|format| {
        let mut instance = Instance::active(Build::Bundle, format);
        assert!(instance.create_editor());
        let (width, height) = instance.editor_size();
        // The first frame may still be putting right the window's last pixels.
        let is_scaled = |(wide, high): (u32, u32), scale: f32| {
            let is_near = |now: u32, before: u32| (now as f32 / scale - before as f32).abs() <= 3.0;
            is_near(wide, width) && is_near(high, height)
        };
        assert!(instance.set_scale(1.5));
        assert!(
            is_scaled(instance.editor_size(), 1.5),
            "{:?}",
            instance.editor_size()
        );
        let _window = open(&mut instance);
        assert!(
            is_scaled(instance.editor_size(), 1.5),
            "{:?}",
            instance.editor_size()
        );

        assert!(instance.set_scale(1.25));
        assert!(
            is_scaled(instance.editor_size(), 1.25),
            "{:?}",
            instance.editor_size()
        );
        // A CLAP host asks for the size itself.
        let asked = instance.requests().editor_size;
        assert!(
            format == Format::Clap || asked.is_some_and(|size| is_scaled(size, 1.25)),
            "{asked:?}"
        );
    }));
}
