//! What the audio thread tells the editor: levels, samples to analyse, the sweep and the tempo.

mod recording;

pub(crate) use recording::{Frame, Recording};

use std::sync::atomic::{AtomicBool, AtomicU8, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use allverb_dsp::{Engine, Transport};
use atomic_float::{AtomicF32, AtomicF64};
use nice_plug_egui::RepaintNotifier;
use rtrb::{Consumer, Producer, RingBuffer};

use recording::Recorder;

/// The lowest level that a meter shows. Anything quieter is no reason to draw.
pub(crate) const METER_FLOOR_DB: f32 = -60.0;
/// The same for the analyser.
pub(crate) const SPECTRUM_FLOOR_DB: f32 = -96.0;
/// Enough for the time between two frames at 384 kHz.
const QUEUED_SAMPLES: usize = 16_384;

/// The sound that the analyser is given.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Analysed {
    Nothing,
    Output,
    Tail,
}

/// The audio thread's end. It never locks or allocates, and while no editor is showing and no fit
/// is listening, each call only reads one flag.
pub struct Feed {
    readings: Arc<Readings>,
    samples: Producer<[f32; 2]>,
    recorder: Recorder,
}

/// The editor's end.
pub struct Readings {
    showing: AtomicBool,
    analysed: AtomicU8,
    wants_sweep: AtomicBool,
    input_peaks: [AtomicF32; 2],
    output_peaks: [AtomicF32; 2],
    sweep: [AtomicF32; 2],
    sample_rate_hz: AtomicF32,
    /// Zero when the host gives none.
    tempo_bpm: AtomicF64,
    /// Locked by editors only.
    samples: Mutex<Consumer<[f32; 2]>>,
    pub(crate) recording: Arc<Recording>,
    pub(crate) repaint: RepaintNotifier,
}

impl Default for Feed {
    fn default() -> Self {
        let (samples, queued) = RingBuffer::new(QUEUED_SAMPLES);
        let (recorder, recording) = Recorder::new();
        let readings = Arc::new(Readings {
            showing: AtomicBool::new(false),
            analysed: AtomicU8::new(Analysed::Nothing as u8),
            wants_sweep: AtomicBool::new(false),
            input_peaks: Default::default(),
            output_peaks: Default::default(),
            sweep: Default::default(),
            sample_rate_hz: AtomicF32::new(48_000.0),
            tempo_bpm: AtomicF64::new(0.0),
            samples: Mutex::new(queued),
            recording,
            repaint: RepaintNotifier::new(),
        });
        Self {
            readings,
            samples,
            recorder,
        }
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
        let visible = raise(&readings.input_peaks, sides) > gain(METER_FLOOR_DB);
        let tempo_bpm = transport.tempo_bpm.filter(|bpm| bpm.is_finite());
        let tempo_bpm = tempo_bpm.unwrap_or(0.0);
        let new_tempo = readings.tempo_bpm.swap(tempo_bpm, Relaxed) != tempo_bpm;
        readings.repaint.request_repaint_with(visible || new_tempo);
    }

    /// Copies a block before it is processed, and the side-chain's, while a fit is listening.
    #[inline]
    pub fn record(&mut self, sides: [&[f32]; 2], side_chain: Option<[&[f32]; 2]>) {
        self.recorder.copy(sides, side_chain);
    }

    /// Measures a piece of the reverb's own sound.
    #[inline]
    pub fn tail(&mut self, sides: [&[f32]; 2]) {
        if self.readings.showing.load(Relaxed) {
            self.analyse(Analysed::Tail, sides);
        }
    }

    /// Measures a block after `engine` has processed it.
    #[inline]
    pub fn output(&mut self, sides: [&[f32]; 2], engine: &Engine) {
        if !self.readings.showing.load(Relaxed) {
            return;
        }
        self.analyse(Analysed::Output, sides);
        let readings = &self.readings;
        let mut moved = raise(&readings.output_peaks, sides) > gain(METER_FLOOR_DB);
        if readings.wants_sweep.load(Relaxed) {
            for (shown, sweep) in readings.sweep.iter().zip(engine.phaser_sweep()) {
                moved |= shown.swap(sweep, Relaxed) != sweep;
            }
        }
        readings.repaint.request_repaint_with(moved);
    }

    /// Queues `sides` if they are the sound that the analyser wants.
    fn analyse(&mut self, sound: Analysed, [left, right]: [&[f32]; 2]) {
        if self.readings.analysed.load(Relaxed) != sound as u8 {
            return;
        }
        // Silence would fill the queue of an editor that is at rest, ahead of the next sound.
        if peak(left).max(peak(right)) <= gain(SPECTRUM_FLOOR_DB) {
            return;
        }
        let room = left.len().min(self.samples.slots());
        if let Ok(chunk) = self.samples.write_chunk_uninit(room) {
            chunk.fill_from_iter(left.iter().zip(right).map(|(&l, &r)| [l, r]));
        }
        self.readings.repaint.request_repaint();
    }
}

fn gain(level_db: f32) -> f32 {
    10_f32.powf(level_db / 20.0)
}

fn peak(samples: &[f32]) -> f32 {
    let magnitudes = samples.iter().map(|sample| sample.abs());
    magnitudes.fold(0.0, f32::max)
}

/// Raises each side's peak to the block's, and returns the greater of the block's two.
fn raise(peaks: &[AtomicF32; 2], sides: [&[f32]; 2]) -> f32 {
    let [left, right] = sides.map(peak);
    peaks[0].fetch_max(left, Relaxed);
    peaks[1].fetch_max(right, Relaxed);
    left.max(right)
}

impl Readings {
    /// Starts or stops the feed.
    pub fn set_showing(&self, showing: bool) {
        self.showing.store(showing, Relaxed);
    }

    /// Says which of the costlier readings the present view draws.
    pub(crate) fn want(&self, analysed: Analysed, sweep: bool) {
        self.analysed.store(analysed as u8, Relaxed);
        self.wants_sweep.store(sweep, Relaxed);
    }

    /// The peaks of input and output since the last call.
    pub(crate) fn take_peaks(&self) -> [[f32; 2]; 2] {
        [&self.input_peaks, &self.output_peaks]
            .map(|peaks| peaks.each_ref().map(|peak| peak.swap(0.0, Relaxed)))
    }

    /// Moves the queued samples to the end of `samples`.
    pub(crate) fn take_samples(&self, samples: &mut Vec<[f32; 2]>) {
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
