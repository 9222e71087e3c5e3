//! The phaser: a swept chain of first-order allpasses with feedback, mixed with its input.
//!
//! [`Engine`](crate::Engine) runs it. This module says what it does to a sound.

mod cell;
mod chain;
mod envelope;
mod response;
mod shape;
mod slot;
mod sweep;
mod tuning;
mod voice;

pub use response::response;
pub(crate) use response::{peak_gain, tail_seconds};

use crate::settings::{PhaserRoute, PhaserSettings};
use crate::{SimdLevel, Transport};
use slot::Slot;

/// The sweep and the controls are read once in a cell, and followed in a straight line between.
/// Cells are counted from the reset, so the host's blocks have no say in them.
const CELL_SAMPLES: usize = 32;

/// A slot for each route. Both hear of every change and of all time that passes, so their sweeps
/// agree, and a change of route is one fading out while the other fades in.
pub(crate) struct Phaser {
    enabled: bool,
    route: PhaserRoute,
    /// While both slots are off, what they have yet to hear of.
    asleep: Option<Missed>,
    before_reverb: Box<Slot>,
    on_tail: Box<Slot>,
}

#[derive(Clone, Copy, Default)]
struct Missed {
    samples: usize,
    /// The last transport, and the samples that came before it.
    transport: Option<(usize, Transport)>,
}

impl Phaser {
    /// A phaser at the default settings, so off.
    pub fn new(sample_rate_hz: f32, simd: SimdLevel) -> Self {
        let slot = |route| Box::new(Slot::new(sample_rate_hz, simd, route));
        Self {
            enabled: false,
            route: PhaserRoute::BeforeReverb,
            asleep: None,
            before_reverb: slot(PhaserRoute::BeforeReverb),
            on_tail: slot(PhaserRoute::TailOnly),
        }
    }

    /// Heads for confined settings.
    pub fn set(&mut self, settings: &PhaserSettings) {
        (self.enabled, self.route) = (settings.enabled, settings.route);
        let both_off = self.is_off();
        self.wake();
        for slot in self.slots() {
            slot.set(settings);
            if both_off {
                slot.finish_catching_up();
            }
        }
    }

    /// Gives the musical time of the next sample.
    #[inline]
    pub fn set_transport(&mut self, transport: &Transport) {
        let Some(missed) = &mut self.asleep else {
            return (self.slots().into_iter()).for_each(|slot| slot.set_transport(transport));
        };
        // Only a song position makes up for a missed tempo.
        if transport.position_beats.is_some() {
            missed.transport = Some((missed.samples, *transport));
        } else if missed.transport.is_none_or(|(_, last)| last != *transport) {
            self.wake();
            self.asleep = Some(Missed {
                samples: 0,
                transport: Some((0, *transport)),
            });
        }
    }

    /// Forgets all sound, restarts the sweep at `transport` and jumps to the settings.
    pub fn reset(&mut self, transport: &Transport) {
        self.asleep = None;
        self.slots().into_iter().for_each(Slot::reset);
        self.set_transport(transport);
    }

    /// Forgets all sound, while the sweep carries on.
    pub fn clear(&mut self) {
        self.slots().into_iter().for_each(Slot::clear);
    }

    /// Forgets the sound that came from the reverb.
    pub fn clear_tail(&mut self) {
        self.on_tail.clear();
    }

    /// Each side's present sweep, from -1 to 1; 0 while off.
    pub fn sweep(&self) -> [f32; 2] {
        match (self.enabled, self.route) {
            (false, _) => [0.0; 2],
            (true, PhaserRoute::BeforeReverb) => self.before_reverb.sweep(),
            (true, PhaserRoute::TailOnly) => self.on_tail.sweep(),
        }
    }

    /// Whether no sound is left in it.
    #[inline]
    pub fn is_silent(&self) -> bool {
        self.asleep.is_some() || (self.before_reverb.is_silent() && self.on_tail.is_silent())
    }

    /// Whether no sound from the reverb is left in it.
    #[inline]
    pub fn tail_is_silent(&self) -> bool {
        self.asleep.is_some() || self.on_tail.is_silent()
    }

    /// Processes the input. [`Self::process_tail`] or [`Self::skip_tail`] has to follow.
    #[inline]
    pub fn process_input(&mut self, left: &mut [f32], right: &mut [f32]) {
        if self.is_awake_for(left.len()) {
            self.before_reverb.process(left, right);
        }
    }

    /// Processes the reverb's tail.
    #[inline]
    pub fn process_tail(&mut self, left: &mut [f32], right: &mut [f32]) {
        if self.asleep.is_none() {
            self.on_tail.process(left, right);
        }
    }

    /// Stands in for [`Self::process_tail`] while there is no tail, and
    /// [none is left in it](Self::tail_is_silent).
    #[inline]
    pub fn skip_tail(&mut self, samples: usize) {
        if self.asleep.is_none() {
            self.on_tail.skip(samples);
        }
    }

    /// Lets time pass, as processing zeros would while it [is silent](Self::is_silent).
    #[inline]
    pub fn skip(&mut self, samples: usize) {
        if self.is_awake_for(samples) {
            self.before_reverb.skip(samples);
            self.on_tail.skip(samples);
        }
    }

    /// Falls asleep if it can, and then counts the samples as missed.
    #[inline]
    fn is_awake_for(&mut self, samples: usize) -> bool {
        if self.asleep.is_none() && self.is_off() {
            self.asleep = Some(Missed::default());
        }
        if let Some(missed) = &mut self.asleep {
            missed.samples = missed.samples.saturating_add(samples);
        }
        self.asleep.is_none()
    }

    /// Tells both slots what they missed.
    fn wake(&mut self) {
        let missed = self.asleep.take().unwrap_or_default();
        for slot in self.slots() {
            let mut samples = missed.samples;
            if let Some((samples_before, transport)) = missed.transport {
                slot.skip(samples_before);
                slot.set_transport(&transport);
                samples -= samples_before;
            }
            slot.skip(samples);
        }
    }

    fn is_off(&self) -> bool {
        self.before_reverb.is_off() && self.on_tail.is_off()
    }

    fn slots(&mut self) -> [&mut Slot; 2] {
        [&mut self.before_reverb, &mut self.on_tail]
    }
}
