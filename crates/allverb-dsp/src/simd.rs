//! The choice of vector instructions, made at run time.

use fearless_simd::{Level, Simd};

/// A set of vector instructions that this processor has.
#[derive(Clone, Copy, Debug)]
pub struct SimdLevel(pub(crate) Level);

impl SimdLevel {
    /// The fastest level of this processor.
    pub fn best() -> Self {
        Self(Level::new())
    }

    /// Every level of this processor, slowest first.
    pub fn available() -> Vec<Self> {
        let best = Level::new();
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        let levels = [
            best.as_sse2().map(Simd::level),
            best.as_sse4_2().map(Simd::level),
            best.as_avx2().map(Simd::level),
            best.as_avx512().map(Simd::level),
        ];
        #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
        let levels = [Some(
            fearless_simd::dispatch!(best, simd => Simd::level(simd)),
        )];
        levels.into_iter().flatten().map(Self).collect()
    }

    /// The level's usual name, such as "AVX2".
    pub fn name(self) -> &'static str {
        match self.0 {
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Level::Sse2(_) => "SSE2",
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Level::Sse4_2(_) => "SSE4.2",
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Level::Avx2(_) => "AVX2",
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Level::Avx512(_) => "AVX-512",
            #[cfg(target_arch = "aarch64")]
            Level::Neon(_) => "NEON",
            _ => "portable",
        }
    }
}

/// Runs loops over so many samples as vector code, unless getting there would take longer than they do.
#[inline(always)]
pub(crate) fn over_samples<T>(simd: SimdLevel, samples: usize, loops: impl FnOnce() -> T) -> T {
    const FEWEST_SAMPLES: usize = 8;
    match samples < FEWEST_SAMPLES {
        true => loops(),
        false => fearless_simd::dispatch!(simd.0, _ => loops()),
    }
}

/// Asks for the cache line of a sample that is needed soon. It need not exist.
#[inline(always)]
pub(crate) fn prefetch(sample: *const f32) {
    #[cfg(target_arch = "x86_64")]
    {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        fearless_simd::kernel!(
            #[inline(always)]
            fn on_x86(_level: Sse2, sample: *const f32) {
                _mm_prefetch::<_MM_HINT_T0>(sample.cast());
            }
        );
        if let Some(level) = Level::baseline().as_sse2() {
            on_x86(level, sample);
        }
    }
    // Stable Rust has no such instruction for other processors.
    let _ = sample;
}
