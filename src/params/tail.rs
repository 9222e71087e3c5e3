//! The tail that hosts are told of. They ask on any thread, before the first block too.

#![cfg_attr(
    not(patched_framework),
    expect(dead_code, reason = "only the patched framework asks")
)]

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use allverb_dsp::{Settings, Transport};

/// Both formats read this many samples as an endless tail.
const ENDLESS: u32 = u32::MAX;

/// Hosts may ask before they give a tempo, so a synced Pre-Delay counts at its longest.
const SLOWEST_TEMPO_BPM: f64 = 1.0;

/// What the tail depends on, apart from the settings.
#[derive(Default)]
pub(crate) struct Tail {
    reverb_is_sounding: AtomicBool,
    changed: AtomicBool,
}

impl Tail {
    pub fn set_reverb_is_sounding(&self, is_sounding: bool) {
        if self.reverb_is_sounding.load(Relaxed) != is_sounding {
            self.reverb_is_sounding.store(is_sounding, Relaxed);
            self.mark_changed();
        }
    }

    pub fn mark_changed(&self) {
        self.changed.store(true, Relaxed);
    }

    /// Whether the tail may have changed since the last call.
    pub fn take_changed(&self) -> bool {
        self.changed.load(Relaxed) && self.changed.swap(false, Relaxed)
    }

    pub fn samples(&self, mut settings: Settings, sample_rate_hz: f32) -> u32 {
        // A reverb that is turned off rings out, even if Freeze is on.
        if !settings.reverb.enabled && self.reverb_is_sounding.load(Relaxed) {
            settings.reverb.enabled = true;
            settings.reverb.freeze = false;
        }
        let mut transport = Transport::default();
        transport.tempo_bpm = Some(SLOWEST_TEMPO_BPM);
        let seconds = allverb_dsp::tail_seconds(&settings, sample_rate_hz, &transport);
        match seconds.is_finite() {
            // CLAP allows a finite tail no more samples than an `i32` holds.
            true => ((seconds * sample_rate_hz).ceil() as i32).unsigned_abs(),
            false => ENDLESS,
        }
    }
}

/// Decides when a host hears that the settings have changed the tail. Working it out takes as long
/// as several short blocks, so a lane that keeps moving is reported only now and then.
#[derive(Default)]
pub(crate) struct TailNews {
    /// Until the settings count as having come to rest.
    restless_samples: usize,
    /// How long a change has waited.
    held_samples: Option<usize>,
}

impl TailNews {
    const REST_SAMPLES: usize = 2048;
    const LONGEST_HOLD_SAMPLES: usize = 16_384;

    /// Whether to report after this block.
    pub fn is_due(&mut self, settings_changed: bool, block_samples: usize) -> bool {
        let was_at_rest = self.restless_samples == 0;
        if settings_changed {
            self.restless_samples = Self::REST_SAMPLES;
            self.held_samples.get_or_insert(0);
        }
        self.restless_samples = self.restless_samples.saturating_sub(block_samples);
        let is_due = |held_samples: &mut usize| {
            *held_samples = held_samples.saturating_add(block_samples);
            was_at_rest || *held_samples >= Self::LONGEST_HOLD_SAMPLES
        };
        self.held_samples.take_if(is_due).is_some()
    }
}
