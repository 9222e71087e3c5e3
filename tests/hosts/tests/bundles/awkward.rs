//! A host that does all that it may gets the same sound as a polite one.

use allverb_hosts::{Awkward, Build, Event, Format, Instance, Song, random};
use allverb_params::{Param, Values};
use fastrand::Rng;

use crate::support::sound::*;
use crate::support::{child, in_both_formats};

/// Plays one seeded session in both hosts, and says for how long the awkward one let it sleep.
fn play_a_session(build: Build, format: Format, seed: u64) -> usize {
    println!("Seed {seed}");
    let (mut polite, mut awkward) = (
        Instance::active(build, format),
        Awkward::new(build, format, seed),
    );
    let (mut rng, mut slept_samples) = (Rng::with_seed(seed), 0);
    let (mut expected, mut output) = (Vec::new(), Vec::new());
    let mut song = random::song(&mut rng);
    for scene in 0..12 {
        let samples = rng.usize(SECOND / 20..SECOND / 4);
        let (mut input, mut events) = (random::noise(&mut rng, samples), Vec::new());
        match scene % 4 {
            // The plugin is restarted or given a project, and meets silence.
            0 => {
                let state = some_state(&mut rng, format);
                assert!(polite.load(&state) && awkward.instance.load(&state));
                if rng.u8(..4) > 0 {
                    polite.player().reset();
                    awkward.restart();
                }
                input = silence(samples);
            }
            1 => events = random::automation(&mut rng, samples, 1),
            2 => song.tempo_bpm *= 0.9 + 0.2 * rng.f64(),
            _ if rng.bool() => {
                song = Song::at(song.position_beats - 2.0, song.tempo_bpm, song.signature)
            }
            _ => song = random::song(&mut rng),
        }
        (polite.player().song, awkward.instance.player().song) = (Some(song), Some(song));
        expected.push(polite.player().play(&input, &events));
        output.push(awkward.play(&input, &events));
        song = polite.player().song.unwrap();
        slept_samples += std::mem::take(&mut awkward.instance.player().slept_samples);
    }
    assert_same_sound(&output.concat(), &expected.concat());
    assert!(awkward.instance.save() == polite.save());
    assert_eq!(awkward.instance.requests().restarts, 0);
    slept_samples
}

fn some_state(rng: &mut Rng, format: Format) -> Vec<u8> {
    let mut instance = Instance::new(Build::Bundle, format);
    instance.flush(&Event::all(&random::values(rng)));
    instance.save()
}

#[test]
fn an_awkward_host_gets_the_sound_of_a_polite_one() {
    in_both_formats(|format| {
        let slept_samples: usize = (0..12)
            .map(|seed| play_a_session(Build::Bundle, format, seed))
            .sum();
        assert_eq!(slept_samples > SECOND, format == Format::Clap);
    });
}

#[test]
fn an_awkward_host_does_not_make_the_audio_thread_allocate() {
    match child::format() {
        Some(format) => {
            (100..103).for_each(|seed| _ = play_a_session(Build::Guarded, format, seed))
        }
        None => in_both_formats(|format| drop(child::passes(&mut child::command(format)))),
    }
}

#[test]
fn speech_with_a_lane_on_mix_plays_in_an_awkward_host() {
    let Some(input) = speech() else { return };
    let point = |at: usize| {
        (
            at,
            Event::Set(Param::MIX, at as f32 / input[0].len() as f32),
        )
    };
    let lane = Vec::from_iter((0..input[0].len()).step_by(300).map(point));
    let expected = Bare::new(&Values::default()).play(&input, &lane);
    in_both_formats(|format| {
        assert_same_sound(
            &Awkward::new(Build::Bundle, format, 1).play(&input, &lane),
            &expected,
        );
    });
}
