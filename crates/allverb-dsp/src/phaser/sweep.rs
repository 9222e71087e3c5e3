//! Where the sweep stands.
//!
//! The position is a function of the sample count, not a running sum, so it is the same however
//! the blocks are cut, and costs nothing while nobody asks for it.

use super::envelope::Envelope;
use super::{CELL_SAMPLES, shape};
use crate::Transport;
use crate::glide::Glide;
use crate::settings::{NoteLength, PhaserSettings, PhaserShape};

/// The time constant with which the sweep finds its new place after a jump.
const CATCH_UP_SECONDS: f32 = 0.025;

/// The edges of Square, Random and the ramps take this long, or this share of a short cycle.
const EDGE_SECONDS: f64 = 0.05;
const LONGEST_EDGE: f64 = 0.4;

/// A synced sweep goes no faster than this: 1/32 triplets at 300 BPM.
const SHORTEST_CYCLE_SECONDS: f64 = 1.0 / 60.0;

/// A song position this near to the running count is the host's rounding, not a jump.
const POSITION_TOLERANCE_SAMPLES: f64 = 2.0;

/// A count that grows steadily with the samples.
#[derive(Clone, Copy, Debug, Default)]
struct Clock {
    start_sample: u64,
    start_count: f64,
    per_sample: f64,
}

impl Clock {
    fn count_at(&self, sample: u64) -> f64 {
        self.start_count + (sample as i64 - self.start_sample as i64) as f64 * self.per_sample
    }

    fn set(&mut self, sample: u64, count: f64, per_sample: f64) {
        if count != self.count_at(sample) || per_sample != self.per_sample {
            *self = Self {
                start_sample: sample,
                start_count: count,
                per_sample,
            };
        }
    }
}

/// The settings that move the sweep.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Controls {
    shape: PhaserShape,
    rate_hz: f32,
    sync: Option<NoteLength>,
    stereo_degrees: f32,
}

impl Controls {
    fn of(settings: &PhaserSettings) -> Self {
        Self {
            shape: settings.shape,
            rate_hz: settings.rate_hz,
            sync: settings.sync,
            stereo_degrees: settings.stereo_degrees,
        }
    }
}

pub(super) struct Sweep {
    sample_rate_hz: f64,
    /// Samples since the reset.
    now: u64,
    controls: Controls,
    free_cycles: Clock,
    /// The song position, which runs on at the tempo while the host gives none.
    beats: Clock,
    bar_beats: f64,
    bar_origin_beats: f64,
    envelope: Envelope,
    /// What is left of the jumps so far, on each side.
    lag: Glide<2>,
}

impl Sweep {
    pub fn new(sample_rate_hz: f32) -> Self {
        let mut sweep = Self {
            sample_rate_hz: sample_rate_hz.into(),
            now: 0,
            controls: Controls::of(&PhaserSettings::default()),
            free_cycles: Clock::default(),
            beats: Clock::default(),
            bar_beats: 0.0,
            bar_origin_beats: 0.0,
            envelope: Envelope::new(sample_rate_hz),
            lag: Glide::new(CATCH_UP_SECONDS, sample_rate_hz),
        };
        sweep.reset();
        sweep
    }

    pub fn reset(&mut self) {
        self.now = 0;
        self.free_cycles = Clock::default();
        self.beats = Clock::default();
        self.bar_origin_beats = 0.0;
        self.follow_rate();
        self.set_transport(&Transport::default());
        self.arrive();
        self.forget_sound();
    }

    /// Stops catching up, and stands where the clock says.
    pub fn arrive(&mut self) {
        self.lag.jump_to([0.0; 2]);
    }

    pub fn set(&mut self, settings: &PhaserSettings) {
        let controls = Controls::of(settings);
        if controls != self.controls {
            self.without_a_jump(|sweep| {
                if sweep.now > 0 && controls.shape != sweep.controls.shape {
                    sweep
                        .envelope
                        .restart_at(sweep.exact_position(sweep.now)[0]);
                }
                sweep.controls = controls;
                sweep.follow_rate();
            });
        }
    }

    /// Says whether this has moved the sweep.
    pub fn set_transport(&mut self, transport: &Transport) -> bool {
        let per_sample = (transport.beat_seconds() * self.sample_rate_hz).recip();
        let bar_beats = transport
            .bar_beats
            .filter(|beats| (0.01..=1e3).contains(beats));
        let bar_beats = bar_beats.unwrap_or(4.0);
        let counted = self.beats.count_at(self.now);
        let tolerance = POSITION_TOLERANCE_SAMPLES * per_sample;
        let jump = (transport.position_beats)
            .filter(|beats| beats.abs() < 1e9 && (beats - counted).abs() > tolerance);
        let origin_beats = match transport.position_beats {
            Some(_) => {
                (transport.bar_origin_beats.filter(|beats| beats.abs() < 1e9)).unwrap_or(0.0)
            }
            None => self.bar_origin_beats,
        };
        let has_changed = jump.is_some()
            || per_sample != self.beats.per_sample
            || (bar_beats, origin_beats) != (self.bar_beats, self.bar_origin_beats);
        if has_changed {
            self.without_a_jump(|sweep| {
                (sweep.beats).set(sweep.now, jump.unwrap_or(counted), per_sample);
                (sweep.bar_beats, sweep.bar_origin_beats) = (bar_beats, origin_beats);
            });
        }
        has_changed && self.controls.sync.is_some()
    }

    /// How far into a cell the next sample is.
    pub fn cell_offset(&self) -> usize {
        (self.now % CELL_SAMPLES as u64) as usize
    }

    #[inline]
    pub fn advance(&mut self, samples: usize) {
        self.now += samples as u64;
        self.lag.advance(samples);
    }

    /// Each side's position, from -1 to 1, if nothing changes until then.
    pub fn position_after(&self, samples: usize) -> [f32; 2] {
        let exact = self.exact_position(self.now + samples as u64);
        let mut lag = self.lag;
        lag.advance(samples);
        let lag = lag.values();
        [0, 1].map(|side| (exact[side] + lag[side] as f32).clamp(-1.0, 1.0))
    }

    /// Where the clock puts the start and the end of the present cell.
    pub fn cell_ends(&self) -> [[f32; 2]; 2] {
        let start = self.now - self.cell_offset() as u64;
        [start, start + CELL_SAMPLES as u64].map(|sample| self.exact_position(sample))
    }

    pub fn listen(&mut self, left: &[f32], right: &[f32]) {
        if self.controls.shape == PhaserShape::Envelope {
            self.envelope.listen(left);
            self.envelope.listen(right);
        }
    }

    pub fn begin_cell(&mut self) {
        if self.is_following_sound() {
            self.envelope.begin_cell();
        }
    }

    pub fn is_following_sound(&self) -> bool {
        self.controls.shape == PhaserShape::Envelope && !self.envelope.is_at_rest()
    }

    pub fn forget_sound(&mut self) {
        self.envelope.restart_at(-1.0);
    }

    fn follow_rate(&mut self) {
        let cycles = self.free_cycles.count_at(self.now);
        let per_sample = f64::from(self.controls.rate_hz) / self.sample_rate_hz;
        self.free_cycles.set(self.now, cycles, per_sample);
    }

    /// Makes a change, and lets the position catch up with it. Before the first sample there is
    /// nothing to catch up from.
    fn without_a_jump(&mut self, change: impl FnOnce(&mut Self)) {
        let before = self.exact_position(self.now);
        change(self);
        if self.now > 0 {
            let after = self.exact_position(self.now);
            (self.lag).displace([0, 1].map(|side| f64::from(before[side] - after[side])));
        }
    }

    fn exact_position(&self, sample: u64) -> [f32; 2] {
        let (bar_beats, origin_beats) = (self.bar_beats, self.bar_origin_beats);
        let fills_a_bar = |beats: f64| (bar_beats / beats + 1e-7).fract() < 1e-6;
        let (clock, cycle_counts, origin) = match self.controls.sync {
            None => (&self.free_cycles, 1.0, 0.0),
            Some(NoteLength::Bars(bars)) => {
                (&self.beats, f64::from(bars) * bar_beats, origin_beats)
            }
            // Other notes cross the bar lines anyway, so they keep to the song's start.
            Some(NoteLength::Beats(beats)) if origin_beats != 0.0 && fills_a_bar(beats) => {
                (&self.beats, beats, origin_beats)
            }
            Some(NoteLength::Beats(beats)) => (&self.beats, beats, 0.0),
        };
        let counts_per_second = clock.per_sample * self.sample_rate_hz;
        let per_count = (cycle_counts.max(SHORTEST_CYCLE_SECONDS * counts_per_second)).recip();
        let cycles = (clock.count_at(sample) - origin) * per_count;
        let edge = (EDGE_SECONDS * counts_per_second * per_count).clamp(1e-6, LONGEST_EDGE);
        let lead = f64::from(self.controls.stereo_degrees) / 360.0;
        [cycles, cycles + lead].map(|cycles| {
            shape::position(self.controls.shape, cycles, edge as f32)
                .unwrap_or_else(|| self.envelope.position())
        })
    }
}
