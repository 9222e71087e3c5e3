//! The jobs that find settings. Each preset is judged by rendering with it; how near the fits come
//! is for `allverb-fit` to test.

use std::f32::consts::TAU;
use std::process::Stdio;

use allverb_params::Param;
use allverb_presets::Preset;

use crate::wav::{RATE_HZ, Wav, riff};
use crate::{PROGRAM, Scratch, largest_difference, peak};

const SECOND: usize = RATE_HZ as usize;

fn write_channels(scratch: &Scratch, name: &str, channels: &[&[f32]]) {
    let samples =
        (0..channels[0].len()).flat_map(|frame| channels.iter().map(move |channel| channel[frame]));
    let data: Vec<u8> = samples.flat_map(f32::to_le_bytes).collect();
    let format = Wav::float(channels.len() as u16).format();
    scratch.write(name, riff(&[(b"fmt ", &format), (b"data", &data)]));
}

fn noise(frames: usize) -> Vec<f32> {
    let mut random = fastrand::Rng::with_seed(1);
    (0..frames).map(|_| random.f32() - 0.5).collect()
}

#[test]
fn a_room_is_matched_printed_and_saved() {
    let scratch = Scratch::new();
    let decay =
        |(frame, sample): (usize, f32)| sample * 1e-3f32.powf(frame as f32 / (0.8 * SECOND as f32));
    write_channels(
        &scratch,
        "room.wav",
        &[&noise(SECOND)
            .into_iter()
            .enumerate()
            .map(decay)
            .collect::<Vec<_>>()],
    );
    scratch.write("My Room.toml", "an earlier match");
    let job = [
        "--match",
        "room.wav",
        "--save",
        "My Room.toml",
        "--set",
        "mix=41",
    ];
    scratch.fails(&job, "add --force");

    let table = scratch.succeeds(&[&job[..], &["--force"]].concat()).out;
    let row = table
        .lines()
        .find_map(|line| line.trim().strip_prefix("2000 Hz"))
        .unwrap();
    let figures: Vec<f32> = row
        .split_whitespace()
        .map(|figure| figure.parse().unwrap())
        .collect();
    assert!(
        figures.len() == 6
            && figures[..2]
                .iter()
                .all(|seconds| (seconds - 0.8).abs() < 0.1),
        "{table}"
    );

    let preset = Preset::read(&scratch.path("My Room.toml")).unwrap();
    assert_eq!(
        (preset.name.as_str(), preset.values().get(Param::MIX)),
        ("My Room", 0.41)
    );
    assert!((preset.values().decay_seconds(48_000.0) - 0.8).abs() < 0.2);
}

#[test]
fn two_channels_of_one_file_are_aligned() {
    let scratch = Scratch::new();
    let noise = noise(2 * SECOND + 50);
    let (track, reference) = (
        &noise[50..],
        noise[..2 * SECOND].iter().map(|x| -x).collect::<Vec<_>>(),
    );
    write_channels(&scratch, "pair.wav", &[track, &reference]);
    let job = [
        "--align",
        "pair.wav",
        "--reference",
        "pair.wav",
        "--save",
        "fit.toml",
    ];
    let channels = |track, reference| {
        [
            &job[..],
            &["--channels", track, "--reference-channels", reference],
        ]
        .concat()
    };
    scratch.fails(
        &channels("2", "1"),
        "by 2.27 ms: put Allverb on the other track",
    );

    assert!(
        scratch
            .succeeds(&channels("1", "2"))
            .out
            .contains("time_shift")
    );
    let [aligned, _] = scratch.render(
        "pair.wav",
        &["--channels", "1", "--preset", "fit.toml", "--tail", "0"],
    );
    assert!(largest_difference(&aligned[100..], &reference[100..]) < 0.01);
}

#[test]
fn a_group_delay_is_flattened() {
    let scratch = Scratch::new();
    // One pole, whose delay falls from 19 samples at 0 Hz.
    write_channels(
        &scratch,
        "filter.wav",
        &[&(0..2000)
            .map(|frame| 0.05 * 0.95f32.powi(frame))
            .collect::<Vec<_>>()],
    );
    scratch.succeeds(&[
        "--flatten",
        "filter.wav",
        "--from",
        "20 Hz",
        "--to",
        "0,5k",
        "--save",
        "flat.toml",
    ]);
    let spread = |options: &[&str]| {
        let [response, _] = scratch.render("filter.wav", &[options, &["--tail", "0.5"]].concat());
        let delays = [20.0, 100.0, 200.0, 350.0, 500.0].map(|hz| group_delay_frames(&response, hz));
        delays.into_iter().fold(f32::MIN, f32::max) - delays.into_iter().fold(f32::MAX, f32::min)
    };
    assert!(spread(&["--preset", "flat.toml"]) < spread(&["--set", "bypass=on"]) / 4.0);
}

/// The real part of the transform of `n h[n]` over that of `h[n]`.
fn group_delay_frames(response: &[f32], hz: f32) -> f32 {
    let [mut re, mut im, mut ramp_re, mut ramp_im] = [0.0; 4];
    for (frame, sample) in response.iter().enumerate() {
        let (sin, cos) = (TAU * hz * frame as f32 / RATE_HZ as f32).sin_cos();
        (re, im) = (re + sample * cos, im + sample * sin);
        (ramp_re, ramp_im) = (
            ramp_re + frame as f32 * sample * cos,
            ramp_im + frame as f32 * sample * sin,
        );
    }
    (ramp_re * re + ramp_im * im) / (re * re + im * im)
}

#[test]
fn peaks_are_lowered_from_the_standard_input_to_the_standard_output() {
    let scratch = Scratch::new();
    let pulses: Vec<f32> = (0..SECOND / 2)
        .map(|frame| 0.8 * 0.9f32.powi(frame as i32 % 200))
        .collect();
    write_channels(&scratch, "voice.wav", &[&pulses]);
    let input = Stdio::from(std::fs::File::open(scratch.path("voice.wav")).unwrap());
    let mut command = scratch.command(PROGRAM);
    let output = command
        .args(["--lower-peaks", "-", "--save", "-"])
        .stdin(input)
        .output()
        .unwrap();
    assert!(String::from_utf8_lossy(&output.stderr).contains("the peak falls"));
    scratch.write("low.toml", output.stdout);
    assert!(peak(&scratch.render("voice.wav", &["--preset", "low.toml"])[0]) < 0.6);
}

#[test]
fn a_fit_that_fails_names_its_cause_and_saves_nothing() {
    let scratch = Scratch::new();
    scratch.write("fit.toml", "an earlier fit");
    write_channels(&scratch, "hush.wav", &[&[0.0; SECOND]]);
    scratch.write("cut.wav", &Wav::float(2).bytes()[..5000]);
    for (job, expected) in [
        ("--match hush.wav", "cannot match hush.wav: it is silent"),
        ("--match cut.wav", "cannot match cut.wav: it is truncated"),
        ("--match fit.toml", "it is an input"),
        ("--align in.wav --reference hush.wav", "reference is silent"),
        (
            "--align in.wav --reference cut.wav",
            "cannot read cut.wav: it is truncated",
        ),
        ("--align - --reference -", "only one of the two"),
        ("--align in.wav", "--reference"),
        (
            "--flatten hush.wav --from 20 --to 200",
            "hush.wav: the response is silent",
        ),
        ("--flatten in.wav --from 200 --to 20", "the range must rise"),
        ("--flatten in.wav --from 20", "--to"),
        (
            "--lower-peaks cut.wav",
            "cannot read cut.wav: it is truncated",
        ),
        ("--lower-peaks in.wav --set mix=5", "cannot be used with"),
    ] {
        scratch.fails(
            &job.split(' ')
                .chain(["--save", "fit.toml", "--force"])
                .collect::<Vec<_>>(),
            expected,
        );
    }
    scratch.fails(&["--match", "in.wav"], "--save");
    scratch.fails(
        &["--match", "in.wav", "--save", "hush.wav", "--force"],
        "ends in .toml",
    );
}
