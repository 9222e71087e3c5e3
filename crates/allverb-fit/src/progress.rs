//! Watching and stopping a fit from another thread.

use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};

/// How far one fit has come, and whether it should stop. Share it between threads in an `Arc`.
#[derive(Debug, Default)]
pub struct Progress {
    share_bits: AtomicU32,
    cancelled: AtomicBool,
}

/// The fit was told to stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Cancelled;

impl Progress {
    /// The share of the work that is done, from 0 to 1. It never falls.
    pub fn share(&self) -> f32 {
        f32::from_bits(self.share_bits.load(Relaxed))
    }

    /// Makes the fit return an error at its next step.
    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) was called.
    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }

    pub(crate) fn check(&self) -> Result<(), Cancelled> {
        if self.is_cancelled() {
            Err(Cancelled)
        } else {
            Ok(())
        }
    }

    /// Reports that `share` of the work is done, and says whether to go on.
    pub(crate) fn reach(&self, share: f32) -> Result<(), Cancelled> {
        if share > 0.0 {
            // Positive floats order as their bits do.
            self.share_bits.fetch_max(share.min(1.0).to_bits(), Relaxed);
        }
        self.check()
    }
}
