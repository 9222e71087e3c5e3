//! What the audio thread tells the editor: levels, samples to analyse, the sweep and the tempo.

mod meter;
mod spectrum;

pub(crate) use meter::Meter;
pub(crate) use spectrum::Spectrum;

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use allverb_dsp::{Engine, Transport};
use atomic_float::{AtomicF32, AtomicF64};
use nice_plug_egui::RepaintNotifier;
use rtrb::{Consumer, Producer, RingBuffer};

/// Enough for the time between two frames at 384 kHz.
const QUEUED_SAMPLES: usize = 16_384;

/// The audio thread's end. It never locks or allocates, and while no editor is showing, each call
/// only reads one flag.
pub struct Feed {
    readings: Arc<Readings>,
    samples: Producer<[f32; 2]>,
}

/// The editor's end.
pub struct Readings {
    showing: AtomicBool,
    wants_spectrum: AtomicBool,
    wants_sweep: AtomicBool,
    input_peaks: [AtomicF32; 2],
    output_peaks: [AtomicF32; 2],
    sweep: [AtomicF32; 2],
    sample_rate_hz: AtomicF32,
    /// Zero when the host gives none.
    tempo_bpm: AtomicF64,
    /// Locked by editors only.
    samples: Mutex<Consumer<[f32; 2]>>,
    pub(crate) repaint: RepaintNotifier,
}

impl Default for Feed {
    fn default() -> Self {
        let (samples, queued) = RingBuffer::new(QUEUED_SAMPLES);
        let readings = Arc::new(Readings {
            showing: AtomicBool::new(false),
            wants_spectrum: AtomicBool::new(false),
            wants_sweep: AtomicBool::new(false),
            input_peaks: Default::default(),
            output_peaks: Default::default(),
            sweep: Default::default(),
            sample_rate_hz: AtomicF32::new(48_000.0),
            tempo_bpm: AtomicF64::new(0.0),
            samples: Mutex::new(queued),
            repaint: RepaintNotifier::new(),
        });
        Self { readings, samples }
    }
}

impl Feed {
    /// The other end.
    pub fn readings(&self) -> Arc<Readings> {
        Arc::clone(&self.readings)
    }

    /// Gives the rate that the curves are drawn for.
    pub fn set_sample_rate(&self, sample_rate_hz: f32) {
        self.readings.sample_rate_hz.store(sample_rate_hz, Relaxed);
        self.readings.repaint.request_repaint();
    }

    /// Measures a block before it is processed. A mono block stands for both sides.
    #[inline]
    pub fn input(&self, sides: [&[f32]; 2], transport: &Transport) {
        let readings = &self.readings;
        if !readings.showing.load(Relaxed) {
            return;
        }
        let visible = raise(&readings.input_peaks, sides) > meter::FLOOR;
        let tempo_bpm = transport.tempo_bpm.filter(|bpm| bpm.is_finite());
        let tempo_bpm = tempo_bpm.unwrap_or(0.0);
        let new_tempo = readings.tempo_bpm.swap(tempo_bpm, Relaxed) != tempo_bpm;
        readings.repaint.request_repaint_with(visible || new_tempo);
    }

    /// Measures a block after `engine` has processed it.
    #[inline]
    pub fn output(&mut self, sides: [&[f32]; 2], engine: &Engine) {
        let readings = &self.readings;
        if !readings.showing.load(Relaxed) {
            return;
        }
        let peak = raise(&readings.output_peaks, sides);
        let mut moved = peak > meter::FLOOR;
        if readings.wants_spectrum.load(Relaxed) {
            moved |= peak > spectrum::FLOOR;
            let [left, right] = sides;
            let room = left.len().min(self.samples.slots());
            if let Ok(chunk) = self.samples.write_chunk_uninit(room) {
                chunk.fill_from_iter(left.iter().zip(right).map(|(&l, &r)| [l, r]));
            }
        }
        if readings.wants_sweep.load(Relaxed) {
            for (shown, sweep) in readings.sweep.iter().zip(engine.phaser_sweep()) {
                moved |= shown.swap(sweep, Relaxed) != sweep;
            }
        }
        readings.repaint.request_repaint_with(moved);
    }
}

/// Raises each side's peak to the block's, and returns the greater of the block's two.
fn raise(peaks: &[AtomicF32; 2], sides: [&[f32]; 2]) -> f32 {
    let [left, right] = [0, 1].map(|side| {
        let magnitudes = sides[side].iter().map(|sample| sample.abs());
        let peak = magnitudes.fold(0.0, f32::max);
        peaks[side].fetch_max(peak, Relaxed);
        peak
    });
    left.max(right)
}

impl Readings {
    /// Starts or stops the feed.
    pub fn set_showing(&self, showing: bool) {
        self.showing.store(showing, Relaxed);
    }

    /// Says which of the costlier readings the present view draws.
    pub(crate) fn want(&self, spectrum: bool, sweep: bool) {
        self.wants_spectrum.store(spectrum, Relaxed);
        self.wants_sweep.store(sweep, Relaxed);
    }

    /// The peaks of input and output since the last call.
    pub(crate) fn take_peaks(&self) -> [[f32; 2]; 2] {
        [&self.input_peaks, &self.output_peaks]
            .map(|peaks| peaks.each_ref().map(|peak| peak.swap(0.0, Relaxed)))
    }

    /// Moves the queued samples to the end of `samples`.
    fn take_samples(&self, samples: &mut Vec<[f32; 2]>) {
        if let Ok(mut queued) = self.samples.lock() {
            let count = queued.slots();
            samples.extend(queued.read_chunk(count).into_iter().flatten());
        }
    }

    pub(crate) fn sweep(&self) -> [f32; 2] {
        self.sweep.each_ref().map(|sweep| sweep.load(Relaxed))
    }

    pub(crate) fn sample_rate_hz(&self) -> f32 {
        self.sample_rate_hz.load(Relaxed)
    }

    pub(crate) fn transport(&self) -> Transport {
        let mut transport = Transport::default();
        transport.tempo_bpm = Some(self.tempo_bpm.load(Relaxed)).filter(|bpm| *bpm > 0.0);
        transport
    }
}
