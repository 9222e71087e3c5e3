//! Copies of the input and the side-chain, for a fit that listens to them.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rtrb::{Consumer, Producer, RingBuffer};

/// A third of a second at 96 kHz. A listener that falls further behind loses frames, and the two
/// sounds still keep in step.
const QUEUED_FRAMES: usize = 32_768;

/// The input's two sides and the side-chain's, at one moment.
pub type Frame = [[f32; 2]; 2];

/// The audio thread's end.
pub struct Recorder {
    recording: Arc<Recording>,
    frames: Producer<Frame>,
}

/// The listener's end.
pub struct Recording {
    is_on: AtomicBool,
    /// Never locked by the audio thread.
    frames: Mutex<Consumer<Frame>>,
}

/// Keeps the audio thread copying for as long as it lives.
pub struct Take<'a> {
    is_on: &'a AtomicBool,
    frames: MutexGuard<'a, Consumer<Frame>>,
}

impl Recorder {
    pub fn new() -> (Self, Arc<Recording>) {
        let (frames, queued) = RingBuffer::new(QUEUED_FRAMES);
        let shared = Arc::new(Recording {
            is_on: AtomicBool::new(false),
            frames: Mutex::new(queued),
        });
        let recording = Arc::clone(&shared);
        (Self { recording, frames }, shared)
    }

    /// A side-chain that the host does not give counts as silent.
    #[inline]
    pub fn copy(&mut self, input: [&[f32]; 2], side_chain: Option<[&[f32]; 2]>) {
        if !self.recording.is_on.load(Relaxed) {
            return;
        }
        let sounds = [input, side_chain.unwrap_or_default()];
        let frame = |at| sounds.map(|sides| sides.map(|side| side.get(at).map_or(0.0, |&it| it)));
        let room = input[0].len().min(self.frames.slots());
        if let Ok(chunk) = self.frames.write_chunk_uninit(room) {
            chunk.fill_from_iter((0..room).map(|at: usize| frame(at)));
        }
    }
}

impl Recording {
    /// Starts afresh, once any earlier take has ended.
    pub fn start(&self) -> Take<'_> {
        let mut take = Take {
            is_on: &self.is_on,
            frames: self.frames.lock().unwrap_or_else(PoisonError::into_inner),
        };
        take.arrived();
        self.is_on.store(true, Relaxed);
        take
    }
}

impl Take<'_> {
    /// The frames since the last call.
    pub fn arrived(&mut self) -> Vec<Frame> {
        let count = self.frames.slots();
        let chunk = self.frames.read_chunk(count);
        chunk.into_iter().flatten().collect()
    }
}

impl Drop for Take<'_> {
    fn drop(&mut self) {
        self.is_on.store(false, Relaxed);
    }
}
