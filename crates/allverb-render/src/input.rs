//! An audio file or the standard input, with its name for messages.

use std::fs::File;
use std::io::{self, IsTerminal, Read, Seek};
use std::path::Path;

use allverb_audio::{EXTENSIONS, Reader, literal_path};
use anyhow::{Context, Result, ensure};

/// Names that promise audio, beside those of the formats that are read.
const OTHER_EXTENSIONS: &str = "3gp aac ac3 adts alac amr ape au avi dff dsf dts gsm m4b m4r mka \
    mkv mov mp1 mp4 mpc opus pcm raw sd2 snd sph spx tak tta voc vorbis webm wma wv";

pub struct Input {
    pub reader: Reader,
    pub name: String,
}

/// An input that can be read more than once, even if it is a pipe.
pub struct Rereadable<'a> {
    path: &'a Path,
    copy_of_pipe: Option<File>,
}

/// Whether a path stands for the standard input or output.
pub fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

pub fn is_audio_name(path: &Path) -> bool {
    let extension = path.extension().unwrap_or_default();
    let mut known = EXTENSIONS
        .iter()
        .copied()
        .chain(OTHER_EXTENSIONS.split(' '));
    known.any(|known| extension.eq_ignore_ascii_case(known))
}

impl Input {
    /// `channels` count from 1, and none means all.
    pub fn open(path: &Path, channels: &[u16]) -> Result<Self> {
        let opened = match is_standard(path) {
            true => standard_input()
                .map_err(Into::into)
                .and_then(Reader::from_stream),
            false => Reader::open(path),
        };
        Self::new(opened, path, channels)
    }

    fn new(
        opened: Result<Reader, allverb_audio::Error>,
        path: &Path,
        channels: &[u16],
    ) -> Result<Self> {
        let name = name(path);
        let mut reader = opened.with_context(|| format!("cannot read {name}"))?;
        let indices: Vec<usize> = channels
            .iter()
            .map(|number| usize::from(number - 1))
            .collect();
        ensure!(
            reader.keep_channels(&indices),
            "cannot read {name}: it has no channel {}, for its last is {}",
            channels.iter().max().unwrap_or(&0),
            reader.channels()
        );
        Ok(Self { reader, name })
    }

    /// Fails unless the engine can take it.
    pub fn mono_or_stereo(self) -> Result<Self> {
        let channels = self.reader.channels();
        ensure!(
            channels <= 2,
            "cannot read {}: it has {channels} channels, and Allverb takes mono or stereo; \
             name one or two, as in --channels 1,2",
            self.name
        );
        Ok(self)
    }

    pub fn read(&mut self) -> Result<Option<&[Vec<f32>]>> {
        self.reader
            .read()
            .with_context(|| format!("cannot read {}", self.name))
    }

    /// Reads the rest, and returns its length.
    pub fn count_frames(&mut self) -> Result<u64> {
        let mut frames = 0;
        while let Some(channels) = self.read()? {
            frames += channels[0].len() as u64;
        }
        Ok(frames)
    }

    pub fn warnings(&self) -> Vec<String> {
        let warnings = self.reader.warnings().iter();
        warnings
            .map(|warning| format!("{}: {warning}", self.name))
            .collect()
    }
}

impl<'a> Rereadable<'a> {
    pub fn new(path: &'a Path) -> Result<Self> {
        let copy = || -> io::Result<Option<File>> {
            let literal = literal_path(path);
            let mut pipe: Box<dyn Read> = match literal.metadata() {
                _ if is_standard(path) => Box::new(standard_input()?),
                Ok(file) if !file.is_file() && !file.is_dir() => Box::new(File::open(literal)?),
                _ => return Ok(None),
            };
            let mut copy = tempfile::tempfile()?;
            io::copy(&mut pipe, &mut copy)?;
            Ok(Some(copy))
        };
        let copy_of_pipe = copy().with_context(|| format!("cannot read {}", name(path)))?;
        Ok(Self { path, copy_of_pipe })
    }

    pub fn open(&self, channels: &[u16]) -> Result<Input> {
        let Some(copy) = &self.copy_of_pipe else {
            return Input::open(self.path, channels);
        };
        let mut copy = copy.try_clone()?;
        copy.rewind()?;
        Input::new(Reader::from_stream(copy), self.path, channels)
    }
}

fn name(path: &Path) -> String {
    match is_standard(path) {
        true => "the standard input".into(),
        false => path.display().to_string(),
    }
}

fn standard_input() -> io::Result<io::Stdin> {
    match io::stdin().is_terminal() {
        true => Err(io::Error::other("it is a terminal; pipe a file to it")),
        false => Ok(io::stdin()),
    }
}
