//! Tests of the `allverb-render` program, run as a user runs it.

mod failures;
mod formats;
mod options;
mod wav;

use std::fs;
use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;

const PROGRAM: &str = env!("CARGO_BIN_EXE_allverb-render");

/// Arguments that make the output a copy of the input.
const COPY: [&str; 4] = ["--set", "bypass=on", "--tail", "0"];

/// A folder to run in, with `in.wav` in it and its own folder for user presets.
struct Scratch(TempDir);

/// What a run printed.
struct Printed {
    out: String,
    err: String,
}

impl Scratch {
    fn new() -> Self {
        let scratch = Self(TempDir::new().unwrap());
        scratch.write("in.wav", wav::Wav::float(2).bytes());
        scratch
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(&self.0);
        command.env(allverb_presets::Library::FOLDER_VARIABLE, self.path("mine"));
        command
    }

    fn succeeds(&self, args: &[&str]) -> Printed {
        let output = self.command(PROGRAM).args(args).output().unwrap();
        let [out, err] = [output.stdout, output.stderr].map(|b| String::from_utf8(b).unwrap());
        assert!(output.status.success(), "{args:?}: {err}");
        Printed { out, err }
    }

    /// Renders `input` with nothing to warn of, and returns the two sides.
    fn render(&self, input: &str, options: &[&str]) -> [Vec<f32>; 2] {
        let printed = self.succeeds(&[&[input, "out.wav", "--force"], options].concat());
        assert_eq!(printed.err, "");
        wav::read(&self.path("out.wav")).1
    }

    fn fails(&self, args: &[&str], expected: &str) {
        self.command_fails(self.command(PROGRAM).args(args), expected);
    }

    /// The command must end with this message and leave every file as it was, with none added.
    fn command_fails(&self, command: &mut Command, expected: &str) {
        let before = self.files();
        let output = command.output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(
            matches!(output.status.code(), Some(1 | 2)),
            "{command:?}: {output:?}"
        );
        assert!(message.contains(expected), "{command:?}: {message}");
        assert!(self.files() == before, "{command:?} changed a file");
    }

    fn files(&self) -> Vec<(PathBuf, Option<Vec<u8>>)> {
        let paths = fs::read_dir(&self.0)
            .unwrap()
            .map(|entry| entry.unwrap().path());
        let mut files: Vec<_> = paths
            .map(|path| (path.clone(), fs::read(path).ok()))
            .collect();
        files.sort();
        files
    }
}

fn fixture(name: &str) -> Vec<u8> {
    fs::read(format!(
        "{}/tests/render/fixtures/{name}",
        env!("CARGO_MANIFEST_DIR")
    ))
    .unwrap()
}

fn peak(samples: &[f32]) -> f32 {
    samples
        .iter()
        .fold(0.0, |peak, sample| sample.abs().max(peak))
}

fn largest_difference(a: &[f32], b: &[f32]) -> f32 {
    assert_eq!(a.len(), b.len());
    peak(&a.iter().zip(b).map(|(a, b)| a - b).collect::<Vec<_>>())
}
