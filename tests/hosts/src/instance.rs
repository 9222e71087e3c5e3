//! One instance of the plugin, in either format.

use std::ops::{Deref, DerefMut};

use allverb_params::Values;

use crate::clap::Clap;
use crate::vst3::Vst3;
use crate::{Audio, AudioThread, Build, Event, Format, Lifecycle, MainThread, Song, Timed};

/// The rate of [`Instance::active`].
pub const SAMPLE_RATE_HZ: f64 = 48_000.0;

/// The longest block that the host announces, and the one that [`Player::play`] uses.
pub const MAX_BLOCK_SAMPLES: usize = 512;

/// One instance. It dereferences to its [`MainThread`].
pub struct Instance {
    player: Option<Player>,
    plugin: Box<dyn Lifecycle>,
    outputs: usize,
}

impl Instance {
    /// A new instance, not yet active.
    pub fn new(build: Build, format: Format) -> Self {
        let library = build.library(format);
        Self {
            player: None,
            plugin: match format {
                Format::Clap => Box::new(Clap::new(&library)),
                Format::Vst3 => Box::new(Vst3::new(&library)),
            },
            outputs: 2,
        }
    }

    /// A new stereo instance, ready to play.
    pub fn active(build: Build, format: Format) -> Self {
        let mut instance = Self::new(build, format);
        assert!(instance.activate(SAMPLE_RATE_HZ));
        instance
    }

    /// Deactivates the instance, and says whether it takes these numbers of channels.
    pub fn select_layout(&mut self, inputs: usize, outputs: usize) -> bool {
        self.deactivate();
        let accepted = self.plugin.select_layout(inputs, outputs);
        if accepted {
            self.outputs = outputs;
        }
        accepted
    }

    /// Starts the instance afresh, and says whether it takes the rate.
    pub fn activate(&mut self, sample_rate_hz: f64) -> bool {
        self.deactivate();
        self.player = self.plugin.activate(sample_rate_hz).map(|thread| Player {
            thread,
            sample_rate_hz,
            outputs: self.outputs,
            song: None,
        });
        self.player.is_some()
    }

    fn deactivate(&mut self) {
        if self.player.take().is_some() {
            self.plugin.deactivate();
        }
    }

    /// The audio thread's half of an active instance.
    pub fn player(&mut self) -> &mut Player {
        self.halves().1
    }

    /// Both halves, for use on two threads.
    pub fn halves(&mut self) -> (&mut dyn MainThread, &mut Player) {
        let player = self.player.as_mut().expect("the instance is not active");
        (&mut *self.plugin, player)
    }

    /// Gives every parameter its value, to hold from the next sample with no ramp.
    pub fn start_with(&mut self, values: &Values) {
        let player = self.player();
        player.block(&mut vec![vec![0.0]; 2], &Event::all(values));
        player.reset();
    }

    /// Every parameter's value, as the host reads it.
    pub fn values(&mut self) -> Values {
        Values::from_fn(|param| param.from_position(self.position(param)))
    }
}

impl Deref for Instance {
    type Target = dyn MainThread;

    fn deref(&self) -> &Self::Target {
        &*self.plugin
    }
}

impl DerefMut for Instance {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut *self.plugin
    }
}

impl Drop for Instance {
    fn drop(&mut self) {
        self.close_editor();
        self.deactivate();
    }
}

/// Plays audio through an active instance.
pub struct Player {
    thread: Box<dyn AudioThread>,
    sample_rate_hz: f64,
    outputs: usize,
    /// The transport at the next sample. It moves on as blocks are played.
    pub song: Option<Song>,
}

impl Player {
    /// Plays one block. The events are in order.
    pub fn block(&mut self, input: &mut Audio, events: &[Timed]) -> Audio {
        let samples = input[0].len();
        // A sample that the plugin leaves unwritten shows.
        let mut output = vec![vec![f32::NAN; samples]; self.outputs];
        self.thread.process(input, &mut output, events, self.song);
        let mut since = 0;
        for &(sample, event) in events {
            if let Event::Locate(song) = event {
                (since, self.song) = (sample, Some(song));
            }
        }
        if let Some(song) = &mut self.song {
            let minutes = (samples - since) as f64 / self.sample_rate_hz / 60.0;
            song.position_beats += minutes * song.tempo_bpm;
        }
        output
    }

    /// Plays audio of any length in blocks of the usual size.
    pub fn play(&mut self, input: &Audio, events: &[Timed]) -> Audio {
        self.play_in_blocks(input, events, || MAX_BLOCK_SAMPLES)
    }

    /// Plays audio of any length, and asks for the size of each block.
    pub fn play_in_blocks(
        &mut self,
        input: &Audio,
        mut events: &[Timed],
        mut block_samples: impl FnMut() -> usize,
    ) -> Audio {
        let mut output = vec![Vec::new(); self.outputs];
        while output[0].len() < input[0].len() {
            let start = output[0].len();
            let end = input[0].len().min(start + block_samples());
            let due;
            (due, events) = events.split_at(events.partition_point(|&(at, _)| at < end));
            let due = Vec::from_iter(due.iter().map(|&(at, event)| (at - start, event)));
            let block = input.iter().map(|channel| channel[start..end].to_vec());
            for (whole, part) in output
                .iter_mut()
                .zip(self.block(&mut block.collect(), &due))
            {
                whole.extend(part);
            }
        }
        output
    }

    /// What a host does when playback stops or jumps.
    pub fn reset(&mut self) {
        self.thread.reset();
    }

    /// The tail that the plugin reports, and `None` for an endless one.
    pub fn tail_samples(&mut self) -> Option<usize> {
        self.thread.tail_samples().map(|samples| samples as usize)
    }
}
