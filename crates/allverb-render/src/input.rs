//! Decodes an audio file a packet at a time.

use std::fs::File;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow, bail, ensure};
use symphonia::core::codecs::audio::{AudioDecoder, AudioDecoderOptions};
use symphonia::core::errors::Error;
use symphonia::core::formats::well_known::{FORMAT_ID_MP3, FORMAT_ID_WAVE};
use symphonia::core::formats::{FormatReader, TrackType};
use symphonia::core::io::{MediaSource, MediaSourceStream, ReadOnlySource};
use symphonia::core::packet::Packet;
use symphonia::core::units::Duration;

const FORMATS: &str = "WAV, AIFF, FLAC, MP3 or Ogg Vorbis";
const UNSUPPORTED_CODEC: &str =
    "it uses a codec that is not built in, such as ADPCM or Opus; convert it to plain WAV or FLAC";

/// A mono or stereo file that is being read.
pub struct Input {
    path: PathBuf,
    reader: Box<dyn FormatReader>,
    decoder: Box<dyn AudioDecoder>,
    track_id: u32,
    sample_rate_hz: u32,
    declared_frames: Option<u64>,
    /// A length that the header gives in place of the true one. The reader still stops there.
    placeholder_frames: Option<u64>,
    /// What an MP3 encoder added to fill its last packet.
    padding_frames: u64,
    frames_read: u64,
}

impl Input {
    pub fn open(path: &Path) -> Result<Self> {
        Self::open_track(path).with_context(|| cannot_read(path))
    }

    pub fn sample_rate_hz(&self) -> u32 {
        self.sample_rate_hz
    }

    /// The length that the file's header gives, if it gives one.
    pub fn declared_frames(&self) -> Option<u64> {
        self.declared_frames
    }

    /// Replaces `sides` with the next stretch of the left and right side, or returns `false` at the
    /// end of the file. A mono file gives the same on both.
    pub fn read(&mut self, sides: &mut Vec<Vec<f32>>) -> Result<bool> {
        self.decode_packet(sides)
            .with_context(|| cannot_read(&self.path))
    }

    fn open_track(path: &Path) -> Result<Self> {
        ensure!(!path.is_dir(), "it is a folder");
        let mut reader = probe(File::open(path)?)?;
        let format = reader.format_info().format;
        if format == FORMAT_ID_MP3 && path.is_file() {
            // Able to seek, the reader guesses a length that the file does not state, and then cuts
            // the audio off at its guess.
            reader = probe(ReadOnlySource::new(File::open(path)?))?;
        }

        let track = reader.default_track(TrackType::Audio);
        let track = track.with_context(|| format!("it holds no {FORMATS} audio"))?;
        let params = track
            .codec_params
            .as_ref()
            .and_then(|params| params.audio());
        let params = params.with_context(|| format!("it holds no {FORMATS} audio"))?;
        let channels = params
            .channels
            .as_ref()
            .map_or(0, |channels| channels.count());
        check_channels(channels)?;

        let is_real = |frames: &u64| {
            format != FORMAT_ID_WAVE || !is_placeholder_length(frames * channels as u64)
        };
        Ok(Self {
            path: path.into(),
            decoder: symphonia::default::get_codecs()
                .make_audio_decoder(params, &AudioDecoderOptions::default())
                .map_err(|error| match error {
                    Error::Unsupported(_) => anyhow!(UNSUPPORTED_CODEC),
                    other => explain(other),
                })?,
            track_id: track.id,
            sample_rate_hz: params.sample_rate.context("it states no sample rate")?,
            declared_frames: track.num_frames.filter(is_real),
            placeholder_frames: track.num_frames.filter(|frames| !is_real(frames)),
            padding_frames: track.padding.unwrap_or(0).into(),
            frames_read: 0,
            reader,
        })
    }

    fn decode_packet(&mut self, sides: &mut Vec<Vec<f32>>) -> Result<bool> {
        let Some(mut packet) = self.next_packet()? else {
            self.check_complete()?;
            return Ok(false);
        };
        // An MP3 file may go on past its declared end: with a second file joined on, which the
        // reader would trim away, or with tags whose bytes pass for packets.
        let is_past_end = self.reader.format_info().format == FORMAT_ID_MP3
            && packet.trim_end.get() > self.padding_frames;
        if is_past_end {
            packet.trim_end = Duration::ZERO;
        }
        let audio = match self.decoder.decode(&packet) {
            Err(Error::DecodeError(_)) if is_past_end => {
                sides.iter_mut().for_each(Vec::clear);
                return Ok(true);
            }
            decoded => decoded.map_err(explain)?,
        };
        check_channels(audio.num_planes())?;
        ensure!(
            audio.spec().rate() == self.sample_rate_hz,
            "its sample rate changes part of the way through"
        );
        self.frames_read += audio.frames() as u64;
        audio.copy_to_vecs_planar(sides);
        if let [mono] = sides.as_slice() {
            sides.push(mono.clone());
        }
        Ok(true)
    }

    fn next_packet(&mut self) -> Result<Option<Packet>> {
        loop {
            match self.reader.next_packet() {
                Ok(Some(packet)) if packet.track_id != self.track_id => {}
                Ok(packet) => return Ok(packet),
                Err(error) if is_end_of_file(&error) => {
                    // Only a WAV file that was written to a pipe has nothing to mark its end.
                    self.check_complete()?;
                    let is_wave = self.reader.format_info().format == FORMAT_ID_WAVE;
                    return if is_wave {
                        Ok(None)
                    } else {
                        Err(explain(error))
                    };
                }
                Err(error) => return Err(explain(error)),
            }
        }
    }

    fn check_complete(&self) -> Result<()> {
        let seconds = |frames: u64| frames as f64 / f64::from(self.sample_rate_hz);
        match self.declared_frames {
            Some(declared) if self.frames_read < declared => bail!(
                "it is truncated or damaged: it holds {:.3} s of the {:.3} s that it declares",
                seconds(self.frames_read),
                seconds(declared)
            ),
            _ if self.frames_read == 0 => bail!("it holds no samples"),
            _ if Some(self.frames_read) == self.placeholder_frames => {
                bail!("it states no length, and so cannot be read past 2 GiB; convert it to FLAC")
            }
            _ => Ok(()),
        }
    }
}

fn probe(source: impl MediaSource + 'static) -> Result<Box<dyn FormatReader>> {
    let stream = MediaSourceStream::new(Box::new(source), Default::default());
    symphonia::default::get_probe()
        .probe(
            &Default::default(),
            stream,
            Default::default(),
            Default::default(),
        )
        .map_err(explain)
}

fn check_channels(channels: usize) -> Result<()> {
    ensure!(
        matches!(channels, 1 | 2),
        "it has {channels} channels, and Allverb takes mono or stereo"
    );
    Ok(())
}

/// A program that writes WAV to a pipe cannot know the length, and puts about 2 GiB for it.
fn is_placeholder_length(samples: u64) -> bool {
    // The reader does not tell the size of a sample in every format.
    let mut sizes = [1, 2, 3, 4, 8].into_iter();
    sizes.any(|bytes| (0x7fff_e000..=0x8000_0000).contains(&(samples * bytes)))
}

fn is_end_of_file(error: &Error) -> bool {
    matches!(error, Error::IoError(error) if error.kind() == ErrorKind::UnexpectedEof)
}

fn explain(error: Error) -> anyhow::Error {
    match error {
        _ if is_end_of_file(&error) => anyhow!("it is truncated"),
        Error::Unsupported(detail) if detail.contains("(probe)") => {
            anyhow!("it is not {FORMATS} audio")
        }
        Error::Unsupported(detail) => anyhow!("it is not {FORMATS} audio ({detail})"),
        Error::DecodeError(detail) => anyhow!("it is damaged ({detail})"),
        Error::ResetRequired => anyhow!("it is several streams joined end to end"),
        other => anyhow!("{other}"),
    }
}

fn cannot_read(path: &Path) -> String {
    format!("cannot read {}", path.display())
}
