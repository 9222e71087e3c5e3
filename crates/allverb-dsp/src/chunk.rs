//! The length of audio that every module works on.

/// Blocks are cut to this length, so that working buffers are small and fixed.
pub(crate) const CHUNK_SAMPLES: usize = 256;
