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
    for (bytes, expected) in [
        (
            b"Dear diary".repeat(100),
            "cannot read bad.wav: it is not WAV",
        ),
        (fixture("short.opus"), "it is Opus"),
        (fixture("stereo.flac")[..3000].to_vec(), "it is truncated"),
        (
            [fixture("stereo.mp3"), fixture("other-rate.mp3")].concat(),
            "joined end to end",
        ),
        (Wav::float(6).bytes(), "as in --channels 1,2"),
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
fn nothing_is_replaced_unasked_and_the_input_never() {
    let scratch = with_earlier_output();
    scratch.fails(&["in.wav", "out.wav"], "add --force");
    scratch.fails(&["--impulse", "out.wav"], "add --force");
    scratch.fails(&["in.wav", "./in.wav", "--force"], "is the input");
    scratch.write("hall", "mix = 5");
    scratch.fails(
        &["in.wav", "hall", "--preset", "hall", "--force"],
        "is the preset",
    );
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
    for name in ["out.mp3", "out.caf", "out.W64", "out.toml"] {
        scratch.fails(&["in.wav", name], "writes WAV, FLAC and AIFF");
    }
    scratch.fails(
        &["in.wav", "out.flac", "--bits", "float"],
        "cannot hold float",
    );
    scratch.fails(&["in.wav", "out.aiff", "--tail", "50000"], "limit of 4 GB");
}

/// A limit on file size makes a write fail part of the way, as a full disk does.
#[cfg(unix)]
#[test]
fn a_full_disk_leaves_the_earlier_output() {
    let scratch = with_earlier_output();
    // The first is met while rendering, the second only by the last flush.
    for (name, tail) in [
        ("out.wav", "10"),
        ("out.wav", "0"),
        ("out.flac", "10"),
        ("out.flac", "0"),
    ] {
        let script = "ulimit -f 8; exec \"$@\"";
        let mut command = scratch.command("sh");
        command.args([
            "-c",
            script,
            "sh",
            crate::PROGRAM,
            "in.wav",
            name,
            "--force",
        ]);
        command.args(["--bits", "16", "--tail", tail]);
        scratch.command_fails(
            &mut command,
            &format!("cannot write {name}: File too large"),
        );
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
        (
            "--set",
            "decay=900 s",
            "--set decay=900 s: a decay of 900 s is out of range",
        ),
        ("--save", "fit.toml", "goes with --match"),
        ("--reference", "in.wav", "goes with --align"),
        ("--format", "flac", "goes with --into"),
        ("--tempo", "0", "from 1 to 2000"),
        ("--tail", "nan", "expected a number"),
        ("--tail", "-1", "expected a number"),
        ("--rate", "96000", "cannot be used with"),
    ] {
        scratch.fails(&["in.wav", "out.wav", option, value], expected);
    }
    scratch.fails(&["in.wav"], "<OUT>");
    scratch.fails(&["in.wav", "b.wav", "c.wav"], "--into FOLDER");
}

#[test]
fn a_broken_preset_of_the_users_does_not_hide_behind_the_factorys() {
    for (file, text) in [
        ("mine/a.toml", "name = Vocal Plate\nmix = 500"),
        ("mine/Vocal Plate.toml", "\nmix = 500"),
    ] {
        let scratch = Scratch::new();
        scratch.write(file, text);
        for name in ["Vocal Plate", "vocal-plate"] {
            scratch.fails(
                &["in.wav", "out.wav", "--preset", name],
                "line 2: \"500\" is out of range",
            );
        }
        scratch.succeeds(&[
            "in.wav",
            "out.wav",
            "--preset",
            "Concert Hall",
            "--tail",
            "0",
        ]);
    }
}
