//! The audio thread's half of an instance, in either format.

use std::time::Duration;

use crate::wiring::Buffers;
use crate::{Audio, AudioThread, Block, Event, Song, Timed, Wiring};

/// The longest block that the host announces, and the one that [`Player::play`] uses.
pub const MAX_BLOCK_SAMPLES: usize = 512;

/// The liberties that a host takes with each block. A polite one takes none.
#[derive(Clone, Copy, Debug, Default)]
pub struct Habits {
    /// How it lays out the buffers.
    pub wiring: Wiring,
    /// CLAP: it stops processing after each block.
    pub pauses: bool,
    /// It leaves out silent blocks once the plugin allows that.
    pub sleeps: bool,
    /// CLAP: it gives no steady time.
    pub hides_time: bool,
}

/// Plays audio through an active instance.
pub struct Player {
    thread: Box<dyn AudioThread>,
    sample_rate_hz: f64,
    inputs: usize,
    outputs: usize,
    steady_samples: u64,
    /// The transport at the next sample. It moves on as blocks are played.
    pub song: Option<Song>,
    /// How the next block is delivered.
    pub habits: Habits,
    /// Whether the plugin has said, after its last block, that the host may stop calling.
    pub may_sleep: bool,
    /// The samples that the plugin was not called for.
    pub slept_samples: usize,
    /// The time that the plugin's blocks have taken, without the host's own work.
    pub busy: Duration,
}

impl Player {
    pub(crate) fn new(
        thread: Box<dyn AudioThread>,
        sample_rate_hz: f64,
        (inputs, outputs): (usize, usize),
    ) -> Self {
        Self {
            thread,
            sample_rate_hz,
            inputs,
            outputs,
            steady_samples: 0,
            song: None,
            habits: Habits::default(),
            may_sleep: false,
            slept_samples: 0,
            busy: Duration::ZERO,
        }
    }

    /// Plays one block. Channels beyond the main input's are the side-chain. Events are in order.
    pub fn block(&mut self, input: &mut Audio, events: &[Timed]) -> Audio {
        let (input, side_chain) = input.split_at(self.inputs);
        let samples = input[0].len();
        let is_silent = || input.iter().flatten().all(|&sample| sample == 0.0);
        let output = if self.habits.sleeps && self.may_sleep && events.is_empty() && is_silent() {
            self.thread.pause();
            self.slept_samples += samples;
            vec![vec![0.0; samples]; self.outputs]
        } else {
            self.process(input, side_chain, events)
        };
        self.advance(samples, events);
        output
    }

    fn process(&mut self, input: &[Vec<f32>], side_chain: &[Vec<f32>], events: &[Timed]) -> Audio {
        let unconnected = vec![vec![0.0; input[0].len()]; 2];
        let side_chain = if side_chain.is_empty() {
            &unconnected
        } else {
            side_chain
        };
        let mut buffers = Buffers::new(input, side_chain, self.outputs, self.habits.wiring);
        let played = self.thread.process(Block {
            buffers: &mut buffers,
            events,
            song: self.song,
            steady_samples: Some(self.steady_samples).filter(|_| !self.habits.hides_time),
        });
        self.may_sleep = played.may_sleep;
        self.busy += played.busy;
        if self.habits.pauses {
            self.thread.pause();
        }
        buffers.into_output()
    }

    fn advance(&mut self, samples: usize, events: &[Timed]) {
        self.steady_samples += samples as u64;
        let mut since = 0;
        for &(sample, event) in events {
            if let Event::Locate(song) = event {
                (since, self.song) = (sample, Some(song));
            }
        }
        if let Some(song) = &mut self.song {
            song.advance((samples - since) as f64 / self.sample_rate_hz);
        }
    }

    /// Lets time pass without calling the plugin.
    pub fn sleep(&mut self, samples: usize) {
        self.advance(samples, &[]);
    }

    /// Moves parameters with no audio. VST3 has four ways, of which `way` picks one.
    pub fn flush(&mut self, events: &[Timed], way: usize) {
        self.thread.flush(events, way);
    }

    /// Plays audio of any length in blocks of the usual size.
    pub fn play(&mut self, input: &Audio, events: &[Timed]) -> Audio {
        self.play_in_blocks(input, events, || MAX_BLOCK_SAMPLES)
    }

    /// Plays audio of any length, and asks for the size of each block.
    pub fn play_in_blocks(
        &mut self,
        input: &Audio,
        events: &[Timed],
        block_samples: impl FnMut() -> usize,
    ) -> Audio {
        in_blocks(input, events, block_samples, |input, events| {
            self.block(input, events)
        })
    }

    /// What a host does when playback stops or jumps.
    pub fn reset(&mut self) {
        self.thread.reset();
        self.may_sleep = false;
    }

    /// The tail that the plugin reports, and `None` for an endless one.
    pub fn tail_samples(&mut self) -> Option<usize> {
        self.thread.tail_samples().map(|samples| samples as usize)
    }
}

/// Cuts audio and its events into blocks, and joins what `play` makes of each.
pub(crate) fn in_blocks(
    input: &Audio,
    mut events: &[Timed],
    mut block_samples: impl FnMut() -> usize,
    mut play: impl FnMut(&mut Audio, &[Timed]) -> Audio,
) -> Audio {
    let (mut output, mut start) = (Audio::new(), 0);
    while start < input[0].len() {
        let end = input[0].len().min(start + block_samples());
        let due;
        (due, events) = events.split_at(events.partition_point(|&(at, _)| at < end));
        let due = Vec::from_iter(due.iter().map(|&(at, event)| (at - start, event)));
        let block = input.iter().map(|channel| channel[start..end].to_vec());
        let played = play(&mut block.collect(), &due);
        output.resize(played.len(), Vec::new());
        for (whole, part) in output.iter_mut().zip(played) {
            whole.extend(part);
        }
        start = end;
    }
    output
}
