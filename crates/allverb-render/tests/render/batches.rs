//! Many files into a folder.

use std::fs;

use crate::wav::Wav;
use crate::{PROGRAM, Scratch, fixture};

fn names_in(scratch: &Scratch, folder: &str) -> Vec<String> {
    let entries = fs::read_dir(scratch.path(folder)).unwrap();
    let mut names: Vec<_> = entries
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}

#[test]
fn each_file_comes_out_as_it_would_alone() {
    let scratch = Scratch::new();
    scratch.write("takes/b.v2.mp3", fixture("stereo.mp3"));
    scratch.write("takes/._b.mp3", "a resource fork");
    scratch.write("takes/notes.txt", "the second is best");
    let options = ["--preset", "Vocal Plate", "--tail", "0.1", "--bits", "16"];
    let batch = ["in.wav", "takes", "--into", "wet/new", "--format", "flac"];
    assert_eq!(scratch.succeeds(&[&batch[..], &options].concat()).err, "");
    assert_eq!(names_in(&scratch, "wet/new"), ["b.v2.flac", "in.flac"]);
    for [input, output] in [
        ["in.wav", "wet/new/in.flac"],
        ["takes/b.v2.mp3", "wet/new/b.v2.flac"],
    ] {
        scratch.succeeds(&[&[input, "alone.flac", "--force"], &options[..]].concat());
        assert!(
            scratch.read("alone.flac") == scratch.read(output),
            "{input}"
        );
    }
}

#[test]
fn a_bad_file_is_reported_and_the_rest_go_on() {
    let scratch = Scratch::new();
    scratch.write("cut.wav", &Wav::float(2).bytes()[..5000]);
    scratch.write("other/IN.flac", fixture("stereo.flac"));
    scratch.write("z.flac", fixture("stereo.flac"));
    let files = [
        "cut.wav",
        "missing.wav",
        "in.wav",
        "other/IN.flac",
        "z.flac",
    ];
    let mut command = scratch.command(PROGRAM);
    let output = command
        .args(files)
        .args(["--into", "wet", "--tail", "0", "--force"])
        .output()
        .unwrap();
    let message = String::from_utf8(output.stderr).unwrap();
    assert_eq!(output.status.code(), Some(1));
    for expected in [
        "cut.wav: it is truncated",
        "cannot read missing.wav",
        "already the output of in.wav",
        "3 of 5",
    ] {
        assert!(message.contains(expected), "{message}");
    }
    assert_eq!(names_in(&scratch, "wet"), ["in.wav", "z.wav"]);
}

#[test]
fn no_input_is_replaced() {
    Scratch::new().fails(&["in.wav", "--into", ".", "--force"], "it is an input");
}
