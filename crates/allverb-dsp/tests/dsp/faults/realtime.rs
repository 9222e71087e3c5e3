//! Nothing that the audio thread calls may allocate.

use std::hint::black_box;

use allverb_dsp::{Transport, tail_seconds};
use assert_no_alloc::{AllocDisabler, assert_no_alloc, violation_count};

use super::controls::automation;
use crate::support::*;

#[global_allocator]
static ALLOCATOR: AllocDisabler = AllocDisabler;

/// The count belongs to the thread, so other tests do not disturb it.
fn violations(work: impl FnOnce()) -> u32 {
    let before = violation_count();
    assert_no_alloc(work);
    violation_count() - before
}

#[test]
fn the_guard_fires() {
    assert!(violations(|| drop(black_box(vec![0.0; 8]))) > 0);
}

#[test]
fn automation_of_every_control_allocates_nothing() {
    let changes = automation(1, 20, 100_000);
    let mut engine = engine_at(RATE_HZ, &all_on());
    let [mut left, mut right] = noise_burst(600_000, 800_000);
    let mut transport = Transport::default();
    let blocks = left.chunks_mut(1000).zip(right.chunks_mut(1000));
    let count = violations(|| {
        for ((at, settings), (left, right)) in changes.iter().zip(blocks) {
            transport.tempo_bpm = Some(60.0 + (at % 100) as f64);
            transport.position_beats = Some(*at as f64 / 1000.0);
            engine.set_settings(settings);
            engine.set_transport(transport);
            match at % 50 {
                0 => engine.reset(),
                1..10 => engine.process_mono(left),
                _ => engine.process_stereo(left, right),
            }
            black_box(tail_seconds(settings, RATE_HZ, &transport));
            black_box((engine.phaser_sweep(), engine.reverb_is_sounding()));
        }
    });
    assert_eq!(count, 0);
}
