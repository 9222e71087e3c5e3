//! Reads audio files a block at a time, for the editor and the renderer.
//!
//! Audio that is wrong or missing ends in an [`Error`] or a [`Warning`] wherever the file gives it
//! away. Libraries decode every compressed format. Finding the packets in a WAV, AIFF, FLAC, MP3 or
//! Ogg file is done here, because the libraries refuse what recorders and pipes really write, and
//! pass over damage without a word.
//!
//! It runs inside a DAW, so it never prints or exits.

mod chunked;
mod codec;
mod detect;
mod error;
mod flac;
mod mp4;
mod mpeg;
mod ogg;
mod path;
mod source;
mod tags;
mod timeline;
mod timestamp;

use std::io::Read;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;

pub use error::{Error, Warning};
pub use path::literal_path;
pub use timestamp::Timestamp;

use source::Source;
use timeline::{Format, Timeline};

/// The extensions of the files that are read, for a file dialog. The reader goes by content.
pub const EXTENSIONS: &[&str] = &[
    "wav", "wave", "bwf", "rf64", "w64", "amb", "aif", "aiff", "aifc", "caf", "flac", "mp3", "mp2",
    "ogg", "oga", "m4a",
];

/// An audio file that is being read.
pub struct Reader {
    /// Gone after the end or an error.
    format: Option<Box<dyn Format>>,
    timeline: Timeline,
    /// The channels that the caller wants, or nothing for all.
    kept: Vec<usize>,
    kept_block: Vec<Vec<f32>>,
}

impl Reader {
    /// Opens a file and reads its header.
    pub fn open(path: &Path) -> Result<Self, Error> {
        Self::new(Source::open(&literal_path(path))?)
    }

    /// Reads from a pipe. A format that cannot be read in one pass, such as m4a, is first copied to
    /// a temporary file.
    pub fn from_stream(stream: impl Read + Send + 'static) -> Result<Self, Error> {
        Self::new(Source::from_stream(stream))
    }

    /// Above 0.
    pub fn sample_rate_hz(&self) -> u32 {
        self.timeline.sample_rate_hz()
    }

    /// At least 1.
    pub fn channels(&self) -> usize {
        match self.kept.len() {
            0 => self.timeline.channels(),
            kept => kept,
        }
    }

    /// The length, if the header gives one. It is a claim: only reading to the end proves it.
    pub fn stated_frames(&self) -> Option<u64> {
        self.timeline.stated_frames
    }

    /// Where the recording belongs in time, if the file says.
    pub fn timestamp(&self) -> Option<&Timestamp> {
        self.timeline.timestamp.as_ref()
    }

    /// From now on gives only these of the file's channels, counted from 0, in this order. Returns
    /// `false` and changes nothing if the file lacks one of them.
    #[must_use]
    pub fn keep_channels(&mut self, channels: &[usize]) -> bool {
        let has_all = channels
            .iter()
            .all(|channel| *channel < self.timeline.channels());
        if has_all {
            self.kept = channels.into();
            self.kept_block.resize(channels.len(), Vec::new());
        }
        has_all
    }

    /// The next stretch of each channel, finite and with full scale at 1, or `None` at the end.
    ///
    /// Some faults show only at the end, so the audio is not to be trusted before `Ok(None)`.
    pub fn read(&mut self) -> Result<Option<&[Vec<f32>]>, Error> {
        self.timeline.discard_delivered();
        while self.timeline.is_drained() {
            let Some(mut format) = self.format.take() else {
                return Ok(None);
            };
            if contained(|| format.decode(&mut self.timeline))? {
                self.format = Some(format);
            } else {
                self.timeline.check_not_empty()?;
            }
        }
        let block = self.timeline.deliver();
        if self.kept.is_empty() {
            return Ok(Some(block));
        }
        for (kept, channel) in self.kept_block.iter_mut().zip(&self.kept) {
            kept.clone_from(&block[*channel]);
        }
        Ok(Some(&self.kept_block))
    }

    /// The faults that have been passed so far. Show them to the user after the last block.
    pub fn warnings(&self) -> &[Warning] {
        self.timeline.warnings()
    }

    fn new(source: Source) -> Result<Self, Error> {
        let (format, timeline) = contained(|| detect::open(source))?;
        Ok(Self {
            format: Some(format),
            timeline,
            kept: Vec::new(),
            kept_block: Vec::new(),
        })
    }
}

/// A decoder that panics on a damaged file must not take the host with it.
fn contained<T>(work: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err(Error::damaged("its decoder cannot follow it")))
}
