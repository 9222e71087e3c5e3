//! Tells the audio thread which parameters have moved.

use std::sync::atomic::{AtomicU64, Ordering};

use allverb_params::Param;

const WORD_BITS: usize = u64::BITS as usize;

/// A bit for each parameter, so that a block in which nothing moved costs one load.
#[derive(Default)]
pub(super) struct Changes([AtomicU64; Param::COUNT.div_ceil(WORD_BITS)]);

impl Changes {
    /// Call it after the new value is stored.
    pub fn mark(&self, param: Param) {
        let (word, bit) = (param.index() / WORD_BITS, param.index() % WORD_BITS);
        self.0[word].fetch_or(1 << bit, Ordering::Release);
    }

    /// Hands over each marked parameter once, and says whether there was any.
    pub fn drain(&self, mut on_changed: impl FnMut(Param)) -> bool {
        let mut any = false;
        for (word, params) in self.0.iter().zip(Param::ALL.chunks(WORD_BITS)) {
            if word.load(Ordering::Relaxed) == 0 {
                continue;
            }
            any = true;
            let mut bits = word.swap(0, Ordering::Acquire);
            while bits != 0 {
                on_changed(params[bits.trailing_zeros() as usize]);
                bits &= bits - 1;
            }
        }
        any
    }
}
