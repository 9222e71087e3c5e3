//! Faults on demand, so that tests can show that the guards work. No bundle contains this.
//!
//! A block asks for one with its first sample, which is too loud to be audio. A loaded state asks
//! with the editor's text.

use std::time::Duration;

use nice_plug::prelude::ProcessContext;
use nice_plug::util::permit_alloc;

use crate::{Allverb, AllverbParams};

const ALLOCATE: f32 = 1e6;
const PANIC: f32 = 2e6;
const START_SLOW_TASK: f32 = 3e6;
const PLAY_SIDE_CHAIN: f32 = 4e6;

pub fn before_block(
    plugin: &mut Allverb,
    channels: &mut [&mut [f32]],
    context: &impl ProcessContext<Allverb>,
) {
    match request(channels) {
        START_SLOW_TASK => context.execute_background(()),
        // Panics allocate, so this block is played ahead with the guard lifted. It ends up silent.
        PANIC => _ = permit_alloc(|| plugin.process_or_mute(channels, None, context.transport())),
        _ => {}
    }
}

pub fn in_block(channels: &mut [&mut [f32]], side_chain: Option<[&[f32]; 2]>) {
    match request(channels) {
        PLAY_SIDE_CHAIN => {
            for (channel, side) in channels.iter_mut().zip(side_chain.into_iter().flatten()) {
                channel.copy_from_slice(side);
            }
        }
        ALLOCATE => drop(std::hint::black_box(Box::new(0))),
        PANIC => panic!("provoked"),
        _ => {}
    }
}

fn request(channels: &[&mut [f32]]) -> f32 {
    channels.first().map_or(0.0, |channel| channel[0])
}

/// Our code does not catch this panic, just as it cannot catch one in the graphics library.
pub fn in_window(params: &AllverbParams) {
    let is_asked_for = *params.editor_state() == "panic";
    assert!(!is_asked_for, "provoked");
}

pub fn slow_task((): ()) {
    std::thread::sleep(Duration::from_millis(200));
}
