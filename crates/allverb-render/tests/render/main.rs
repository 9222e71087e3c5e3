//! Tests of the `allverb-render` program, run as a user runs it.

mod batches;
mod failures;
mod fits;
mod formats;
mod options;
mod pipes;
#[path = "../../../allverb-audio/tests/audio/wav.rs"]
#[allow(dead_code, reason = "the reader's tests use the rest")]
mod wav;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

use wav::{fixture, largest_difference, peak};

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
        allverb_audio::literal_path(&self.0.path().join(name))
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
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
        read_wav(&self.path("out.wav")).1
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

/// Reads a WAV with a library that the program does not use.
fn read_wav(path: &Path) -> (hound::WavSpec, [Vec<f32>; 2]) {
    let mut reader = hound::WavReader::open(path).unwrap();
    let spec = reader.spec();
    assert_eq!(spec.channels, 2);
    let full_scale = 2f32.powi(i32::from(spec.bits_per_sample) - 1);
    let samples: Vec<f32> = match spec.sample_format {
        hound::SampleFormat::Float => reader.samples().map(Result::unwrap).collect(),
        hound::SampleFormat::Int => reader
            .samples::<i32>()
            .map(|sample| sample.unwrap() as f32 / full_scale)
            .collect(),
    };
    (
        spec,
        [0, 1].map(|side| samples.iter().skip(side).step_by(2).copied().collect()),
    )
}
