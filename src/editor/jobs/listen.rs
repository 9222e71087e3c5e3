//! Gathers some seconds of the input and the side-chain.

use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use allverb_fit::Progress;
use atomic_float::AtomicF32;

use crate::feed::{Frame, Recording};

const WANTED_SECONDS: f32 = 6.0;
/// With this much in hand, a long silence means that the song has stopped.
const ENOUGH_SECONDS: f32 = 0.5;
const LONG_SILENCE: Duration = Duration::from_secs(3);
/// -80 dBFS.
const SILENCE: f32 = 1e-4;
const POLL: Duration = Duration::from_millis(10);

/// Waits for sound, and keeps `heard` at the share of it that is in. Silences are left out, so a
/// drum that is seldom hit still gives enough. `None` if it is cancelled.
pub fn listen(
    recording: &Recording,
    sample_rate_hz: f32,
    heard: &AtomicF32,
    progress: &Progress,
) -> Option<Vec<Frame>> {
    let wanted = (WANTED_SECONDS * sample_rate_hz) as usize;
    let (mut take, mut frames) = (recording.start(), Vec::new());
    let mut last_sound = Instant::now();
    while frames.len() < wanted {
        std::thread::sleep(POLL);
        if progress.is_cancelled() {
            return None;
        }
        let arrived = take.arrived();
        let mut samples = arrived.as_flattened().as_flattened().iter();
        if samples.any(|sample| sample.abs() > SILENCE) {
            frames.extend(arrived);
            last_sound = Instant::now();
            heard.store(frames.len() as f32 / wanted as f32, Relaxed);
        } else if frames.len() as f32 > ENOUGH_SECONDS * sample_rate_hz
            && last_sound.elapsed() > LONG_SILENCE
        {
            break;
        }
    }
    heard.store(1.0, Relaxed);
    frames.truncate(wanted);
    // As the engine does, and so that one bad sample does not spoil a fit.
    for sample in frames.as_flattened_mut().as_flattened_mut() {
        *sample = if sample.is_finite() { *sample } else { 0.0 };
    }
    Some(frames)
}
