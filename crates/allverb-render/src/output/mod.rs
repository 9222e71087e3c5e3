//! Writes stereo audio to a file or to the standard output.

mod draft;
mod format;
mod header;
mod sink;

use std::fs::File;
use std::io::{self, IsTerminal};
use std::path::Path;

use allverb_audio::Timestamp;
use anyhow::{Context, Result, ensure};

pub use draft::{Draft, Permission};
pub use format::{Bits, Container};

use crate::input::is_standard;
use header::{Header, MAX_SHORT_DATA_BYTES};
use sink::Sink;

pub struct Output {
    // Ahead of `draft`, because Windows cannot delete a file until it is closed.
    sink: Sink,
    /// Nothing for the standard output.
    draft: Option<Draft>,
    header: Header,
    name: String,
    frames: u64,
    dither: fastrand::Rng,
    peak: f32,
}

impl Output {
    pub fn create(
        path: &Path,
        sample_rate_hz: u32,
        bits: Option<Bits>,
        timestamp: Option<&Timestamp>,
        permission: &Permission,
    ) -> Result<Self> {
        let name = match is_standard(path) {
            true => "the standard output".into(),
            false => path.display().to_string(),
        };
        let create = || -> Result<Self> {
            let container = Container::of(path)?;
            let header = Header {
                container,
                sample_rate_hz,
                bits: container.bits(bits)?,
                timestamp: timestamp.cloned(),
            };
            let draft = (!is_standard(path))
                .then(|| Draft::create(path, permission))
                .transpose()?;
            let file = match &draft {
                Some(draft) => draft.file().try_clone()?,
                None => standard_output()?,
            };
            // On Windows a pipe passes for an empty file.
            let is_new_file = cfg!(unix)
                && file
                    .metadata()
                    .is_ok_and(|file| file.is_file() && file.len() == 0);
            Ok(Self {
                sink: Sink::new(file, draft.is_some() || is_new_file, &header)?,
                draft,
                header,
                name: name.clone(),
                frames: 0,
                // Seeded, so that the same command writes the same file.
                dither: fastrand::Rng::with_seed(0),
                peak: 0.0,
            })
        };
        create().with_context(|| format!("cannot write {name}"))
    }

    /// Writes the header, with the number of frames to come if that is certain.
    pub fn start(&mut self, frames: Option<u64>) -> Result<()> {
        let started = self.sink.start(&self.header, frames);
        started.with_context(|| format!("cannot write {}", self.name))
    }

    /// Fails if so many more frames would not fit in the file.
    pub fn check_room_for(&self, frames: u64) -> Result<()> {
        let max_frames = MAX_SHORT_DATA_BYTES / self.header.frame_bytes();
        ensure!(
            self.header.container != Container::Aiff || frames <= max_frames - self.frames,
            "cannot write {}: it would pass AIFF's limit of 4 GB, which is {} minutes in this \
             format; WAV and FLAC have no such limit",
            self.name,
            max_frames / u64::from(self.header.sample_rate_hz) / 60
        );
        Ok(())
    }

    pub fn write(&mut self, left: &[f32], right: &[f32]) -> Result<()> {
        self.check_room_for(left.len() as u64)?;
        self.frames += left.len() as u64;
        let mut words = Vec::with_capacity(2 * left.len());
        for sample in left
            .iter()
            .zip(right)
            .flat_map(|(left, right)| [*left, *right])
        {
            self.peak = self.peak.max(sample.abs());
            words.push(self.header.bits.word(sample, &mut self.dither));
        }
        let written = self.sink.write(&words, &self.header);
        written.with_context(|| format!("cannot write {}", self.name))
    }

    /// Puts the file in place, and returns what the user should know of it.
    pub fn finish(self) -> Result<Vec<String>> {
        let warnings = self
            .clipping_warning()
            .into_iter()
            .chain(self.timestamp_warning());
        let warnings = warnings
            .map(|warning| format!("{} {warning}", self.name))
            .collect();
        (self.sink.finish(&self.header, self.frames))
            .and_then(|()| self.draft.map_or(Ok(()), Draft::put_in_place))
            .with_context(|| format!("cannot write {}", self.name))?;
        Ok(warnings)
    }

    fn clipping_warning(&self) -> Option<String> {
        let effect = match self.header.bits {
            Bits::Float => "is intact in the file but will clip when played",
            _ => "was clipped",
        };
        let over_db = (200.0 * self.peak.log10()).ceil() / 10.0;
        (self.peak > 1.0).then(|| {
            format!("peaks at +{over_db:.1} dBFS and {effect}; lower it with --set output=DB")
        })
    }

    fn timestamp_warning(&self) -> Option<String> {
        let is_placed = self
            .header
            .timestamp
            .as_ref()
            .is_some_and(|timestamp| timestamp.frames > 0);
        (is_placed && self.header.container == Container::Aiff).then(|| {
            "lacks the input's timestamp, for AIFF has no place for one; WAV keeps it".into()
        })
    }
}

/// As a file, which unlike `Stdout` can be rewound if it is one and does not look for line ends.
fn standard_output() -> Result<File> {
    ensure!(
        !io::stdout().is_terminal(),
        "it is a terminal; pipe it to a program or a file"
    );
    #[cfg(unix)]
    let handle = std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned();
    #[cfg(windows)]
    let handle = std::os::windows::io::AsHandle::as_handle(&io::stdout()).try_clone_to_owned();
    Ok(handle?.into())
}
