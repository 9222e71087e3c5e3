//! The standard input and output, and being stopped.

use std::fs::File;
use std::io::Write;
use std::process::{Child, Command, Stdio};

use crate::wav::tone;
use crate::{COPY, PROGRAM, Scratch, fixture, read_wav};

/// Starts the program, and gives it a first part of its input.
fn feed(command: &mut Command, bytes: &[u8]) -> Child {
    let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
    child.stdin.as_mut().unwrap().write_all(bytes).unwrap();
    child
}

#[test]
fn one_render_pipes_into_another() {
    let scratch = Scratch::new();
    let mut first = scratch.command(PROGRAM);
    let mut first = first
        .args(["-", "-"])
        .stdin(File::open(scratch.path("in.wav")).unwrap())
        .args(COPY)
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut second = scratch.command(PROGRAM);
    let second = second
        .args(["-", "out.wav"])
        .args(COPY)
        .stdin(first.stdout.take().unwrap())
        .output()
        .unwrap();
    assert!(first.wait().unwrap().success() && second.status.success() && second.stderr.is_empty());
    assert!(read_wav(&scratch.path("out.wav")).1 == [tone(0), tone(1)]);
}

#[test]
fn a_format_with_its_index_at_the_end_comes_through_a_pipe() {
    let scratch = Scratch::new();
    scratch.write("in.m4a", fixture("alac.m4a"));
    let mut child = feed(
        scratch.command(PROGRAM).args(["-", "piped.wav"]).args(COPY),
        &fixture("alac.m4a"),
    );
    assert!(child.wait().unwrap().success());
    assert!(read_wav(&scratch.path("piped.wav")).1 == scratch.render("in.m4a", &COPY));
}

#[test]
fn a_pipe_gets_the_true_length_if_the_input_is_a_file() {
    let scratch = Scratch::new();
    scratch.render("in.wav", &COPY);
    let piped = scratch
        .command(PROGRAM)
        .args(["in.wav", "-"])
        .args(COPY)
        .output()
        .unwrap();
    assert!(piped.stdout == scratch.read("out.wav"));
}

#[cfg(unix)]
#[test]
fn so_does_a_standard_output_that_is_a_file() {
    let scratch = Scratch::new();
    scratch.render("in.wav", &COPY);
    let file = File::create(scratch.path("redirected.wav")).unwrap();
    let mut command = scratch.command(PROGRAM);
    let mut child = feed(
        command.args(["-", "-"]).args(COPY).stdout(file),
        &scratch.read("in.wav"),
    );
    assert!(child.wait().unwrap().success());
    assert!(scratch.read("redirected.wav") == scratch.read("out.wav"));
}

/// More than a pipe holds, so that the render is under way once it has been taken.
#[cfg(unix)]
fn endless_start() -> Vec<u8> {
    [
        &crate::wav::Wav::float(2).bytes()[..40],
        &[0xff; 4],
        &[0; 1 << 20],
    ]
    .concat()
}

#[cfg(target_os = "linux")]
#[test]
fn not_even_a_kill_that_cannot_be_caught_leaves_a_draft() {
    let scratch = Scratch::new();
    let before = scratch.files();
    let mut child = feed(
        scratch.command(PROGRAM).args(["-", "out.wav"]),
        &endless_start(),
    );
    child.kill().and_then(|()| child.wait()).unwrap();
    assert!(scratch.files() == before);
}

/// A shell starts a job in the background with Ctrl-C ignored, and `nohup` does so with hang-ups.
#[cfg(unix)]
#[test]
fn an_ignored_signal_stays_so_and_the_others_still_clean_up() {
    let scratch = Scratch::new();
    let before = scratch.files();
    for (signal, code) in [("TERM", 130), ("HUP", 0)] {
        let mut command = scratch.command("sh");
        command.args([
            "-c",
            "trap '' INT HUP; exec \"$@\"",
            "sh",
            PROGRAM,
            "-",
            "out.wav",
        ]);
        let mut child = feed(&mut command, &endless_start());
        let kill = format!("kill -{signal} {}", child.id());
        assert!(
            scratch
                .command("sh")
                .args(["-c", &kill])
                .status()
                .unwrap()
                .success()
        );
        // The input stays open unless the render is meant to finish.
        let _input = child.stdin.take().filter(|_| code != 0);
        assert_eq!(child.wait().unwrap().code(), Some(code));
        assert_eq!(scratch.files() == before, code != 0);
    }
}
