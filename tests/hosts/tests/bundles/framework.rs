//! Faults of the framework and of loading that belong to no other topic.

use std::time::Duration;

use allverb_hosts::{Build, Format, Instance, random};
use fastrand::Rng;

use crate::support::sound::noise;
use crate::support::{child, in_both_formats, provoke};

#[test]
fn the_index_past_the_last_parameter_is_refused() {
    in_both_formats(|format| {
        let mut instance = Instance::new(Build::Bundle, format);
        let count = instance.param_count();
        assert!(instance.param_info(count - 1).is_some());
        assert_eq!(instance.param_info(count), None);
    });
}

#[test]
fn a_task_for_a_destroyed_instance_is_harmless() {
    let Some(format) = child::format() else {
        return in_both_formats(|format| {
            let log = child::passes(&mut child::command(format));
            assert!(!log.contains("panicked"), "{log}");
        });
    };
    let start_task = |instance: &mut Instance| {
        instance
            .player()
            .play(&vec![vec![provoke::START_SLOW_TASK]; 2], &[]);
    };
    let wait_for_tasks = || std::thread::sleep(Duration::from_millis(600));
    let [mut stays, mut goes] = [(); 2].map(|()| Instance::active(Build::Guarded, format));
    // The second task waits behind the first, and its instance is gone by its turn.
    start_task(&mut stays);
    start_task(&mut goes);
    drop(goes);
    wait_for_tasks();
    drop(stays);
}

/// A host's threads run the library's code when they end, which may be after it has let go.
#[cfg(target_os = "linux")]
#[test]
fn the_library_stays_in_memory_once_it_is_loaded() {
    let Some(format) = child::format() else {
        return in_both_formats(|format| drop(child::passes(&mut child::command(format))));
    };
    let library = Build::Bundle.library(format).canonicalize().unwrap();
    #[expect(unsafe_code)]
    // SAFETY: The library is our own plugin.
    drop(unsafe { libloading::Library::new(&library) }.unwrap());
    let mapped = std::fs::read_to_string("/proc/self/maps").unwrap();
    assert!(mapped.contains(library.to_str().unwrap()));
}

#[test]
fn a_closed_editor_asks_nothing_of_a_clap_host() {
    let mut instance = Instance::active(Build::Bundle, Format::Clap);
    let (player, events) = (
        instance.player(),
        random::automation(&mut Rng::with_seed(9), 4096, 1),
    );
    std::thread::scope(|scope| drop(scope.spawn(|| player.play(&noise(4096), &events))));
    assert_eq!(instance.requests().callbacks, 0);
}
