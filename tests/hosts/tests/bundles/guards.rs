//! The audio callback does not allocate, and a panic in it does not reach the host.

use allverb_hosts::{Build, Event, Instance, SAMPLE_RATE_HZ, Song, random};
use allverb_params::Param;
use fastrand::Rng;

use crate::support::sound::*;
use crate::support::{all_modules, child, in_both_formats, provoke};

#[test]
fn the_allocation_guard_fires() {
    if let Some(format) = child::format() {
        let mut instance = Instance::active(Build::Guarded, format);
        instance.player().play(&noise(64), &[]);
        println!("an ordinary block passes");
        instance
            .player()
            .play(&vec![vec![provoke::ALLOCATE]; 2], &[]);
        return;
    }
    in_both_formats(|format| {
        let output = child::command(format).output().unwrap();
        let log = child::log(&output);
        assert!(!output.status.success(), "{log}");
        assert!(log.contains("an ordinary block passes"), "{log}");
        assert!(log.contains("allocation of 4 bytes failed"), "{log}");
    });
}

#[test]
fn nothing_allocates_under_automation_of_every_parameter() {
    let Some(format) = child::format() else {
        return in_both_formats(|format| drop(child::passes(&mut child::command(format))));
    };
    let (mut instance, mut rng) = (Instance::active(Build::Guarded, format), Rng::with_seed(8));
    instance.start_with(&random::values(&mut rng));
    let state = instance.save();
    for (inputs, outputs) in [(2, 2), (1, 2), (1, 1)] {
        assert!(instance.select_layout(inputs, outputs) && instance.activate(SAMPLE_RATE_HZ));
        for turn in 0..8 {
            let events = random::automation(&mut rng, SECOND / 2, 2);
            let input = noise(SECOND / 2)[..inputs].to_vec();
            let player = instance.player();
            let song = Song::at(turn.into(), 60.0 + 20.0 * f64::from(turn), (4, 4));
            player.song = rng.bool().then_some(song);
            let output = player.play_in_blocks(&input, &events, || rng.usize(1..2000));
            assert!(peak_dbfs(&output) < f32::INFINITY);
            match turn % 2 {
                0 => player.reset(),
                _ => assert!(instance.load(&state)),
            }
            instance.idle();
        }
    }
    assert_eq!(instance.position(Param::BYPASS), 0.0);
}

#[test]
fn a_panic_costs_one_block_and_the_tail() {
    let Some(format) = child::format() else {
        return in_both_formats(|format| {
            let log = child::passes(&mut child::command(format));
            assert!(log.contains("provoked"), "{log}");
        });
    };
    let mut instance = Instance::active(Build::Guarded, format);
    instance.start_with(&all_modules());
    let (player, input) = (instance.player(), noise(SECOND / 4));
    player.play(&input, &[]);
    let mut fatal = noise(512);
    fatal[0][0] = provoke::PANIC;
    assert!(player.play(&fatal, &[]) == silence(512));

    let mut fresh = Bare::new(&all_modules());
    fresh.play(&silence(512), &[]);
    assert_same_sound(&player.play(&input, &[]), &fresh.play(&input, &[]));
}

#[test]
fn a_point_on_every_sample_does_not_allocate() {
    let Some(format) = child::format() else {
        return in_both_formats(|format| {
            let log = child::passes(&mut child::command(format));
            assert!(!log.contains("allocation"), "{log}");
        });
    };
    let moved = Param::ALL
        .into_iter()
        .filter(|param| param.step_count().is_none());
    let points = |sample| {
        moved
            .clone()
            .map(move |param| (sample, Event::Set(param, sample as f32 / 1022.0)))
    };
    let events = Vec::from_iter((0..512).flat_map(points));
    assert!(events.len() > 16_000);
    let mut instance = Instance::active(Build::Guarded, format);
    instance.player().play(&noise(512), &events);
    assert!(
        moved
            .into_iter()
            .all(|param| instance.position(param) == 0.5)
    );
}
