//! Writes a stereo WAV file whole or not at all.

use std::fs::{self, File};
use std::io::BufWriter;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use hound::{SampleFormat, WavSpec, WavWriter};
use tempfile::TempPath;

/// WAV counts its bytes in 32 bits, and the header is among them.
const MAX_DATA_BYTES: u64 = u32::MAX as u64 - 100;

/// Names that promise a format which we do not write.
const OTHER_EXTENSIONS: [&str; 8] = ["aac", "aif", "aiff", "flac", "m4a", "mp3", "ogg", "opus"];

/// The sample format of the output.
#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub enum Bits {
    #[value(name = "16")]
    Int16,
    #[value(name = "24")]
    Int24,
    #[value(name = "32")]
    Int32,
    Float,
}

/// A hidden draft beside the output, which [`Output::finish`] renames and a drop deletes.
pub struct Output {
    // Ahead of `draft`, because Windows cannot delete a file until it is closed.
    writer: WavWriter<BufWriter<File>>,
    draft: TempPath,
    path: PathBuf,
    may_replace: bool,
    dither: fastrand::Rng,
    peak: f32,
}

impl Output {
    pub fn create(path: &Path, sample_rate_hz: u32, bits: Bits, may_replace: bool) -> Result<Self> {
        let (bits_per_sample, sample_format) = match bits {
            Bits::Int16 => (16, SampleFormat::Int),
            Bits::Int24 => (24, SampleFormat::Int),
            Bits::Int32 => (32, SampleFormat::Int),
            Bits::Float => (32, SampleFormat::Float),
        };
        let spec = WavSpec {
            channels: 2,
            sample_rate: sample_rate_hz,
            bits_per_sample,
            sample_format,
        };
        Self::create_draft(path, spec, may_replace).with_context(|| cannot_write(path))
    }

    /// Fails if so many more frames would not fit in a WAV file.
    pub fn check_room_for(&self, frames: u64) -> Result<()> {
        let spec = self.writer.spec();
        let max_frames = MAX_DATA_BYTES / u64::from(spec.channels * spec.bits_per_sample / 8);
        ensure!(
            frames <= max_frames - u64::from(self.writer.duration()),
            "{}: it would pass WAV's limit of 4 GB, which is {} minutes in this format; \
             try fewer --bits, a shorter --tail or a shorter input",
            cannot_write(&self.path),
            max_frames / u64::from(spec.sample_rate) / 60
        );
        Ok(())
    }

    pub fn write(&mut self, left: &[f32], right: &[f32]) -> Result<()> {
        self.check_room_for(left.len() as u64)?;
        let mut samples = left
            .iter()
            .zip(right)
            .flat_map(|(left, right)| [*left, *right]);
        samples
            .try_for_each(|sample| self.write_sample(sample))
            .map_err(without_repeat)
            .with_context(|| cannot_write(&self.path))
    }

    /// Puts the file in place, and returns a warning if the sound goes past full scale.
    pub fn finish(self) -> Result<Option<String>> {
        let warning = self.clipping_warning();
        let put_in_place = || -> Result<()> {
            self.writer.finalize().map_err(without_repeat)?;
            // Some file systems admit only now that they are full.
            File::options().write(true).open(&self.draft)?.sync_all()?;
            let renamed = match self.may_replace {
                true => self.draft.persist(&self.path),
                false => self.draft.persist_noclobber(&self.path),
            };
            Ok(renamed.map_err(|failed| failed.error)?)
        };
        put_in_place().with_context(|| cannot_write(&self.path))?;
        Ok(warning)
    }

    fn create_draft(path: &Path, spec: WavSpec, may_replace: bool) -> Result<Self> {
        let extension = path.extension().unwrap_or_default().to_string_lossy();
        ensure!(
            !OTHER_EXTENSIONS.contains(&extension.to_lowercase().as_str()),
            "the output is always WAV, so give it a name that ends in .wav"
        );
        ensure!(
            path != Path::new("-"),
            "the output must be a file, because WAV's header is written last"
        );
        if path.exists() {
            // The rename would put a file in the place of a device or a pipe.
            ensure!(path.is_file(), "it is not a regular file");
            ensure!(may_replace, "it exists; add --force to replace it");
        }
        // Through a link, it is the linked file that is replaced.
        let path = if path.is_symlink() {
            fs::canonicalize(path)?
        } else {
            path.into()
        };
        let folder = path.parent().context("it has no file name")?;
        // Opened here because tempfile's own files can be read by their owner alone.
        let (file, draft) = tempfile::Builder::new()
            .prefix(".allverb-")
            .make_in(folder, |path| File::create_new(path))?
            .into_parts();
        delete_on_interrupt(draft.to_path_buf());
        Ok(Self {
            writer: WavWriter::new(BufWriter::with_capacity(1 << 16, file), spec)?,
            draft,
            path,
            may_replace,
            // Seeded, so that the same command writes the same file.
            dither: fastrand::Rng::with_seed(0),
            peak: 0.0,
        })
    }

    fn write_sample(&mut self, sample: f32) -> hound::Result<()> {
        self.peak = self.peak.max(sample.abs());
        let spec = self.writer.spec();
        if spec.sample_format == SampleFormat::Float {
            return self.writer.write_sample(sample);
        }
        let full_scale = f64::from(1u32 << (spec.bits_per_sample - 1));
        let mut steps = f64::from(sample) * full_scale;
        // Triangular dither keeps a fading tail from turning to grit. What is already exact, such
        // as silence, stays so.
        if spec.bits_per_sample == 16 && steps.fract() != 0.0 {
            steps += self.dither.f64() - self.dither.f64();
        }
        self.writer
            .write_sample(steps.round().clamp(-full_scale, full_scale - 1.0) as i32)
    }

    fn clipping_warning(&self) -> Option<String> {
        let effect = match self.writer.spec().sample_format {
            SampleFormat::Float => "is intact in the file but will clip when played",
            SampleFormat::Int => "was clipped",
        };
        let over_db = (200.0 * self.peak.log10()).ceil() / 10.0;
        (self.peak > 1.0).then(|| {
            format!(
                "the output peaks at +{over_db:.1} dBFS and {effect}; lower it with --set output=DB"
            )
        })
    }
}

/// Whether two paths lead to one file.
pub fn is_same_file(a: &Path, b: &Path) -> bool {
    matches!((fs::canonicalize(a), fs::canonicalize(b)), (Ok(a), Ok(b)) if a == b)
}

/// Ctrl-C or `kill` runs no destructors, and would leave a large hidden file behind.
fn delete_on_interrupt(draft: PathBuf) {
    // The render is none the worse if either of these fails. The first does under `nohup`, whose
    // wish to ignore a signal has to stand.
    let _ = ctrlc::try_set_handler(move || {
        let _ = fs::remove_file(&draft);
        std::process::exit(130);
    });
}

/// hound gives the system's message both as its own and as its cause.
fn without_repeat(error: hound::Error) -> anyhow::Error {
    anyhow::anyhow!("{error}")
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}
