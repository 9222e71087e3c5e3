//! The editor's window never harms the host. Each test runs in a child, on an X server of its own.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use allverb_hosts::{Build, Event, Format, Instance, Player, random};
use allverb_params::Param;
use fastrand::Rng;

use crate::support::display::{HostWindow, Server, on_a_display, wait_until, with_no_panic};
use crate::support::sound::*;
use crate::support::{child, in_both_formats, set_editor_text};

/// Plays automated noise on another thread, before, during and after `work`.
fn while_playing(player: &mut Player, work: impl FnOnce()) {
    struct Stop<'a>(&'a AtomicBool);
    impl Drop for Stop<'_> {
        fn drop(&mut self) {
            self.0.store(true, Relaxed);
        }
    }

    let (has_stopped, blocks) = (AtomicBool::new(false), AtomicUsize::new(0));
    std::thread::scope(|scope| {
        let audio = scope.spawn(|| {
            let mut rng = Rng::with_seed(10);
            while !has_stopped.load(Relaxed) {
                let param = rng
                    .choice([Param::MIX, Param::FEEDBACK, Param::WIDTH])
                    .unwrap();
                let events = [(7, Event::Set(param, 0.8 * rng.f32()))];
                let peak_dbfs =
                    peak_dbfs(&player.block(&mut random::noise(&mut rng, 256), &events));
                assert!((-40.0..20.0).contains(&peak_dbfs), "{peak_dbfs} dBFS");
                blocks.fetch_add(1, Relaxed);
                std::thread::sleep(Duration::from_millis(2));
            }
        });
        let wait_for_a_block = || {
            let played = blocks.load(Relaxed);
            while blocks.load(Relaxed) == played && !audio.is_finished() {
                std::thread::sleep(Duration::from_millis(1));
            }
        };
        let _even_after_a_failure = Stop(&has_stopped);
        wait_for_a_block();
        work();
        wait_for_a_block();
    });
}

/// Unlike resident memory, this leaves out what the allocator keeps for later.
fn heap_bytes() -> usize {
    #[expect(unsafe_code)]
    // SAFETY: It only reads the allocator's counters.
    let heap = unsafe { libc::mallinfo2() };
    heap.uordblks + heap.hblkhd
}

#[test]
fn two_hundred_openings_leave_nothing_of_ours() {
    let count = |folder: &str| std::fs::read_dir(folder).unwrap().count();
    let descriptors_and_threads = || (count("/proc/self/fd"), count("/proc/self/task"));
    with_no_panic(on_a_display(|format| {
        let (window, mut instance) = (HostWindow::new(0), Instance::active(Build::Bundle, format));
        let (host, player) = instance.halves();
        while_playing(player, || {
            let (mut handles, mut memory) = (Vec::new(), Vec::new());
            for opening in 0..200 {
                assert!(host.open_editor(window.id));
                // The others are closed before or during their first frame.
                if opening % 20 == 0 {
                    wait_until(host, "the editor", || window.shows_an_editor());
                }
                host.idle();
                host.close_editor();
                assert_eq!(host.requests().run_loop_handlers, 0);
                handles.push(descriptors_and_threads());
                memory.push(heap_bytes());
            }
            // The graphics driver fills its caches first. These spans are 120 openings apart.
            let (early, late) = (40..80, 160..200);
            assert_eq!(
                handles[late.clone()].iter().min(),
                handles[early.clone()].iter().min()
            );
            let [early, late] = [early, late].map(|span| memory[span].iter().min().unwrap() >> 10);
            println!("{early} kB early and {late} kB late");
            // Mesa 22 keeps 80 kB of each shader program that egui links.
            assert!(late <= early + 120 * 128);
        });
    }));
}

#[test]
fn an_editor_that_is_shown_late_still_draws() {
    with_no_panic(on_a_display(|format| {
        let (window, mut instance) = (HostWindow::new(0), Instance::active(Build::Bundle, format));
        let (host, player) = instance.halves();
        while_playing(player, || {
            assert!(host.create_editor());
            std::thread::sleep(Duration::from_millis(500));
            assert!(host.open_editor(window.id));
            wait_until(host, "the editor", || window.shows_an_editor());
        });
    }));
}

#[test]
fn four_editors_show_at_once() {
    with_no_panic(on_a_display(|format| {
        let windows = [0, 1, 2, 3].map(HostWindow::new);
        let [mut playing, others @ ..] = [(); 4].map(|()| Instance::active(Build::Bundle, format));
        let (host, player) = playing.halves();
        while_playing(player, || {
            assert!(host.open_editor(windows[3].id));
            let mut others = others;
            for (other, window) in others.iter_mut().zip(&windows) {
                assert!(other.open_editor(window.id));
            }
            wait_until(host, "four editors", || {
                windows.iter().all(HostWindow::shows_an_editor)
            });
            drop(others);
            let picture = windows[3].picture();
            wait_until(host, "the last editor move", || {
                windows[3].picture() != picture
            });
        });
    }));
}

#[test]
fn the_editor_follows_automation_with_the_pointer_elsewhere() {
    with_no_panic(on_a_display(|format| {
        let (window, mut instance) = (HostWindow::new(0), Instance::active(Build::Bundle, format));
        let (host, player) = instance.halves();
        assert!(host.open_editor(window.id));
        wait_until(host, "the editor", || window.shows_an_editor());
        for mix in [1.0, 0.0, 0.5] {
            // Silence leaves the meters still, so only the change can move the picture.
            let (mut picture, mut since) = (window.picture(), Instant::now());
            wait_until(host, "the editor at rest", || {
                if picture != window.picture() {
                    (picture, since) = (window.picture(), Instant::now());
                }
                since.elapsed() > Duration::from_millis(500)
            });
            let play = || player.play(&silence(64), &[(0, Event::Set(Param::MIX, mix))]);
            std::thread::scope(|scope| drop(scope.spawn(play)));
            wait_until(host, "Mix move", || window.picture() != picture);
        }
    }));
}

#[test]
fn an_open_editor_does_not_make_the_audio_thread_allocate() {
    with_no_panic(on_a_display(|format| {
        let (window, mut instance) = (HostWindow::new(0), Instance::active(Build::Guarded, format));
        let (host, player) = instance.halves();
        while_playing(player, || {
            assert!(host.open_editor(window.id));
            wait_until(host, "the editor", || window.shows_an_editor());
            let picture = window.picture();
            wait_until(host, "the editor move", || window.picture() != picture);
            host.close_editor();
        });
    }));
}

/// The editor cannot open in `parent`, and the sound goes on.
fn assert_refused(format: Format, parent: u32) {
    let mut instance = Instance::active(Build::Bundle, format);
    let (host, player) = instance.halves();
    while_playing(player, || {
        for _ in 0..3 {
            assert!(!host.open_editor(parent));
            host.close_editor();
            assert_eq!(host.requests().run_loop_handlers, 0);
        }
    });
}

#[test]
fn with_no_display_the_sound_goes_on() {
    match child::format() {
        Some(format) => assert_refused(format, 1),
        None => in_both_formats(|format| {
            child::passes(child::command(format).env_remove("DISPLAY"));
        }),
    }
}

#[test]
fn with_no_opengl_the_sound_goes_on() {
    if let Some(format) = child::format() {
        assert_refused(format, HostWindow::new(0).id);
    } else if let Some(server) = Server::start(&["-extension", "GLX"]) {
        let no_egl_driver = ("__EGL_VENDOR_LIBRARY_FILENAMES", "none");
        in_both_formats(|format| {
            child::passes(child::command(format).envs([("DISPLAY", &*server.name), no_egl_driver]));
        });
    }
}

#[test]
fn the_space_bar_reaches_the_host() {
    const SPACE_BAR: u8 = 65;
    with_no_panic(on_a_display(|format| {
        let (window, mut instance) = (HostWindow::new(0), Instance::active(Build::Bundle, format));
        assert!(instance.open_editor(window.id));
        wait_until(&mut *instance, "the editor", || window.shows_an_editor());
        window.press(SPACE_BAR);
        wait_until(&mut *instance, "the key", || {
            window.pressed_key() == Some(SPACE_BAR)
        });
    }));
}

#[test]
fn a_panic_costs_only_the_editor() {
    let logs = on_a_display(|format| {
        let (window, mut instance) = (HostWindow::new(0), Instance::active(Build::Guarded, format));
        let (host, player) = instance.halves();
        while_playing(player, || {
            assert!(host.open_editor(window.id));
            wait_until(host, "the editor", || window.shows_an_editor());
            set_editor_text(host, "panic");
            wait_until(host, "the editor go", || !window.shows_an_editor());
            host.close_editor();

            set_editor_text(host, "");
            assert!(host.open_editor(window.id));
            wait_until(host, "the editor again", || window.shows_an_editor());
        });
    });
    for log in logs {
        assert!(log.contains("provoked"), "{log}");
    }
}
