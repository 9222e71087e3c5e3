//! Plays the part of the host: feeds the engine blocks and a transport, then lets the tail ring.

use allverb_dsp::{Engine, Settings, Transport, reverb, tail_seconds};
use anyhow::{Result, ensure};
use indicatif::ProgressBar;

use crate::input::Input;
use crate::output::Output;
use crate::terminal;

const SILENT_BLOCK_FRAMES: u64 = 4096;

pub struct Renderer {
    engine: Engine,
    settings: Settings,
    sample_rate_hz: f64,
    tempo_bpm: f64,
    tail_frames: u64,
    frames_done: u64,
    progress: ProgressBar,
}

impl Renderer {
    /// Without `chosen_tail_seconds`, the tail lasts as long as the plugin would tell a host.
    pub fn new(
        settings: Settings,
        sample_rate_hz: u32,
        tempo_bpm: f64,
        chosen_tail_seconds: Option<f64>,
        progress: ProgressBar,
    ) -> Result<Self> {
        let mut engine = Engine::new(sample_rate_hz as f32)?;
        // A reverb that starts frozen takes no input and so holds nothing: Freeze waits for the end.
        let mut unfrozen = settings;
        unfrozen.reverb.freeze = false;
        engine.set_settings(&unfrozen);

        let seconds = chosen_tail_seconds.unwrap_or_else(|| {
            tail_seconds(&settings, sample_rate_hz as f32, &transport(tempo_bpm, 0.0)).into()
        });
        ensure!(
            seconds.is_finite(),
            "with Freeze on the tail never ends; give its length with --tail SECONDS"
        );
        Ok(Self {
            engine,
            settings,
            sample_rate_hz: sample_rate_hz.into(),
            tempo_bpm,
            tail_frames: (seconds * f64::from(sample_rate_hz)).round() as u64,
            frames_done: 0,
            progress,
        })
    }

    /// `counted_frames` is the input's true length, where its header gives only a claim.
    pub fn render_file(
        &mut self,
        input: &mut Input,
        counted_frames: Option<u64>,
        output: &mut Output,
    ) -> Result<()> {
        self.start(counted_frames, input.reader.stated_frames(), output)?;
        let [mut left, mut right] = [Vec::new(), Vec::new()];
        while let Some(channels) = input.read()? {
            // A mono file gives the same on both sides.
            left.clone_from(&channels[0]);
            right.clone_from(&channels[channels.len() - 1]);
            self.process(&mut left, &mut right, output)?;
        }
        self.ring_out(output)
    }

    pub fn render_impulse(&mut self, output: &mut Output) -> Result<()> {
        self.start(Some(1), None, output)?;
        self.process(&mut [1.0], &mut [1.0], output)?;
        self.ring_out(output)
    }

    fn start(
        &self,
        counted_frames: Option<u64>,
        stated_frames: Option<u64>,
        output: &mut Output,
    ) -> Result<()> {
        let with_tail = |frames: u64| frames.saturating_add(self.tail_frames);
        output.check_room_for(self.tail_frames)?;
        terminal::start_progress(
            &self.progress,
            counted_frames.or(stated_frames).map(with_tail),
        );
        output.start(counted_frames.map(with_tail))
    }

    fn ring_out(&mut self, output: &mut Output) -> Result<()> {
        // Freeze comes on once the last of the input is through the pre-delay.
        let wait_seconds =
            reverb::pre_delay_seconds(&self.settings.reverb, &transport(self.tempo_bpm, 0.0));
        let wait_frames = (f64::from(wait_seconds) * self.sample_rate_hz) as u64;
        let wait_frames = wait_frames.min(self.tail_frames);
        self.process_silence(wait_frames, output)?;
        self.engine.set_settings(&self.settings);
        self.process_silence(self.tail_frames - wait_frames, output)?;
        self.progress.finish_and_clear();
        Ok(())
    }

    fn process_silence(&mut self, mut frames: u64, output: &mut Output) -> Result<()> {
        while frames > 0 {
            let block = frames.min(SILENT_BLOCK_FRAMES);
            let [mut left, mut right] = [[0.0; SILENT_BLOCK_FRAMES as usize]; 2];
            self.process(
                &mut left[..block as usize],
                &mut right[..block as usize],
                output,
            )?;
            frames -= block;
        }
        Ok(())
    }

    fn process(&mut self, left: &mut [f32], right: &mut [f32], output: &mut Output) -> Result<()> {
        let seconds = self.frames_done as f64 / self.sample_rate_hz;
        self.engine
            .set_transport(transport(self.tempo_bpm, seconds));
        self.engine.process_stereo(left, right);
        self.frames_done += left.len() as u64;
        self.progress.set_position(self.frames_done);
        output.write(left, right)
    }
}

/// A song that has been playing for so many seconds.
fn transport(tempo_bpm: f64, seconds: f64) -> Transport {
    let mut transport = Transport::default();
    transport.tempo_bpm = Some(tempo_bpm);
    transport.position_beats = Some(seconds * tempo_bpm / 60.0);
    transport
}
