//! Each failure must say its cause, exit non-zero and harm no file: `Scratch::fails` checks all
//! three.

use crate::wav::Wav;
use crate::{Scratch, fixture};

fn with_earlier_output() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("out.wav", "an earlier render");
    scratch
}

#[test]
fn unreadable_input_is_explained() {
    let scratch = with_earlier_output();
    let header_alone = [&Wav::float(2).bytes()[..40], &[0; 4]].concat();
    for (bytes, expected) in [
        (Vec::new(), "is not WAV, AIFF"),
        (b"Dear diary".repeat(100), "is not WAV, AIFF"),
        (header_alone, "holds no samples"),
        (fixture("adpcm.wav"), "a codec that is not built in"),
        (Wav::float(6).bytes(), "has 6 channels"),
        (
            Wav {
                rate_hz: 500,
                ..Wav::float(1)
            }
            .bytes(),
            "sample rate of 500 Hz",
        ),
        (
            Wav {
                rate_hz: 0,
                ..Wav::float(1)
            }
            .bytes(),
            "sample rate",
        ),
    ] {
        scratch.write("bad.wav", bytes);
        scratch.fails(&["bad.wav", "out.wav", "--force"], expected);
    }
    scratch.fails(
        &["missing.wav", "out.wav", "--force"],
        "cannot read missing.wav",
    );
    scratch.fails(&[".", "out.wav", "--force"], "is a folder");
}

#[test]
fn a_truncated_file_is_refused_in_every_format() {
    let scratch = with_earlier_output();
    let others = ["mono.aiff", "stereo.flac", "stereo.mp3", "stereo.ogg"].map(fixture);
    for bytes in others.into_iter().chain([Wav::float(2).bytes()]) {
        for kept in [bytes.len() * 3 / 4, bytes.len() - 300] {
            scratch.write("cut", &bytes[..kept]);
            scratch.fails(
                &["cut", "out.wav", "--force"],
                "cannot read cut: it is truncated",
            );
        }
    }
}

#[test]
fn a_hole_in_a_checksummed_file_is_refused() {
    let scratch = with_earlier_output();
    for mut bytes in ["stereo.flac", "stereo.ogg"].map(fixture) {
        let at = bytes.len() * 4 / 5;
        bytes[at..at + 50].fill(0x55);
        scratch.write("holed", bytes);
        scratch.fails(&["holed", "out.wav", "--force"], "cannot read holed");
    }
}

#[test]
fn nothing_is_replaced_unasked_and_the_input_never() {
    let scratch = with_earlier_output();
    scratch.fails(&["in.wav", "out.wav"], "add --force");
    scratch.fails(&["--impulse", "out.wav"], "add --force");
    scratch.fails(&["in.wav", "./in.wav", "--force"], "is the input");
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("in.wav", scratch.path("link.wav")).unwrap();
        scratch.fails(&["in.wav", "link.wav", "--force"], "is the input");
    }
}

#[test]
fn an_output_that_cannot_be_written_is_explained() {
    let scratch = with_earlier_output();
    scratch.fails(
        &["in.wav", "nowhere/out.wav"],
        "cannot write nowhere/out.wav",
    );
    scratch.fails(&["in.wav", ".", "--force"], "not a regular file");
    scratch.fails(&["in.wav", "out.mp3"], "always WAV");
    scratch.fails(&["in.wav", "-"], "must be a file");
    scratch.fails(
        &["in.wav", "out.wav", "--force", "--tail", "25000"],
        "limit of 4 GB",
    );
}

/// A limit on file size makes a write fail part of the way, as a full disk does.
#[cfg(unix)]
#[test]
fn a_full_disk_leaves_the_earlier_output() {
    let scratch = with_earlier_output();
    // The first is met while rendering, the second only by the last flush.
    for tail in ["10", "0"] {
        let script = "trap '' XFSZ; ulimit -f 8; exec \"$@\"";
        let mut command = scratch.command("sh");
        command.args([
            "-c",
            script,
            "sh",
            crate::PROGRAM,
            "in.wav",
            "out.wav",
            "--force",
        ]);
        command.args(["--bits", "16", "--tail", tail]);
        scratch.command_fails(&mut command, "cannot write out.wav: File too large");
    }
}

#[test]
fn a_mistaken_option_is_explained() {
    let scratch = Scratch::new();
    scratch.write("typo.toml", "name = 'Typo'\nmix = 120");
    for (option, value, expected) in [
        ("--set", "feedbak=90", "did you mean \"feedback\"?"),
        ("--set", "feedback=120 %", "0 % to 99.5 %"),
        ("--set", "feedback", "as in --set"),
        ("--set", "freeze=on", "--tail SECONDS"),
        (
            "--preset",
            "Freeverb Clasic",
            "did you mean \"Freeverb Classic\"?",
        ),
        ("--preset", "zzz", "--list-presets"),
        (
            "--preset",
            "typo.toml",
            "typo.toml, line 2: \"120\" is out of range",
        ),
        ("--tempo", "0", "from 1 to 2000"),
        ("--tail", "nan", "expected a number"),
        ("--tail", "-1", "expected a number"),
        ("--rate", "96000", "cannot be used with"),
    ] {
        scratch.fails(&["in.wav", "out.wav", option, value], expected);
    }
    scratch.fails(&["in.wav"], "<OUT>");
}
