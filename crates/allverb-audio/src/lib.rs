//! Reads audio files a block at a time, for the editor and the renderer.
//!
//! It runs inside a DAW, so it never prints or exits.

mod error;

use std::fs::File;
use std::io;
use std::path::Path;

use symphonia::core::codecs::audio::AudioDecoder;
use symphonia::core::errors::Error as Fault;
use symphonia::core::formats::{FormatReader, TrackType};
use symphonia::core::io::{MediaSourceStream, ReadOnlySource};

pub use error::{Error, Warning};

/// The extensions of the files that are read, for a file dialog. The reader goes by content.
pub const EXTENSIONS: &[&str] = &["wav", "aif", "aiff", "flac", "mp3", "ogg"];

const FORMATS: &str = "WAV, AIFF, FLAC, MP3 or Ogg Vorbis";

/// An audio file that is being read.
pub struct Reader {
    format: Box<dyn FormatReader>,
    decoder: Box<dyn AudioDecoder>,
    track_id: u32,
    sample_rate_hz: u32,
    stated_frames: Option<u64>,
    frames_read: u64,
    block: Vec<Vec<f32>>,
    warnings: Vec<Warning>,
}

impl Reader {
    /// Opens a file and reads its header.
    pub fn open(path: &Path) -> Result<Self, Error> {
        if path.is_dir() {
            return Err(io::Error::new(io::ErrorKind::IsADirectory, "it is a folder").into());
        }
        let source = Box::new(ReadOnlySource::new(File::open(path)?));
        let stream = MediaSourceStream::new(source, Default::default());
        let format = symphonia::default::get_probe()
            .probe(
                &Default::default(),
                stream,
                Default::default(),
                Default::default(),
            )
            .map_err(explain)?;
        let track = format
            .default_track(TrackType::Audio)
            .ok_or(Error::NotAudio)?;
        let params = track
            .codec_params
            .as_ref()
            .and_then(|params| params.audio());
        let params = params.ok_or(Error::NotAudio)?;
        let channels = params.channels.as_ref().ok_or(Error::NotAudio)?.count();
        Ok(Self {
            decoder: symphonia::default::get_codecs()
                .make_audio_decoder(params, &Default::default())
                .map_err(explain)?,
            track_id: track.id,
            sample_rate_hz: params.sample_rate.ok_or(Error::NotAudio)?,
            stated_frames: track.num_frames,
            frames_read: 0,
            block: vec![Vec::new(); channels],
            warnings: Vec::new(),
            format,
        })
    }

    /// Above 0.
    pub fn sample_rate_hz(&self) -> u32 {
        self.sample_rate_hz
    }

    /// At least 1.
    pub fn channels(&self) -> usize {
        self.block.len()
    }

    /// The length, if the header gives one. It is a claim: only reading to the end proves it.
    pub fn stated_frames(&self) -> Option<u64> {
        self.stated_frames
    }

    /// The next stretch of each channel, with full scale at 1, or `None` at the end.
    ///
    /// Some faults show only at the end, so the audio is not to be trusted before `Ok(None)`.
    pub fn read(&mut self) -> Result<Option<&[Vec<f32>]>, Error> {
        while let Some(packet) = self.format.next_packet().map_err(explain)? {
            if packet.track_id != self.track_id {
                continue;
            }
            let audio = self.decoder.decode(&packet).map_err(explain)?;
            if audio.frames() > 0 {
                self.frames_read += audio.frames() as u64;
                audio.copy_to_vecs_planar(&mut self.block);
                return Ok(Some(&self.block));
            }
        }
        match self.frames_read {
            0 => Err(Error::Empty),
            _ => Ok(None),
        }
    }

    /// The faults that have been passed so far. Show them to the user after the last block.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }
}

fn explain(fault: Fault) -> Error {
    match fault {
        Fault::IoError(error) => error.into(),
        Fault::Unsupported(_) => Error::NotAudio,
        other => Error::Damaged(other.to_string()),
    }
}
