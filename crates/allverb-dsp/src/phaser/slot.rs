//! One of the two places for the phaser, and how it gets from one setting to the next.

use super::CELL_SAMPLES;
use super::sweep::Sweep;
use super::voice::Voice;
use crate::handover::{HANDOVER_SECONDS, Handover, Role};
use crate::settings::{PhaserRoute, PhaserSettings};
use crate::{SimdLevel, Transport};

/// The phaser at one place in the signal path. It is off unless the settings name that place.
pub(super) struct Slot {
    route: PhaserRoute,
    settings: PhaserSettings,
    /// The live voice has yet to head for the settings.
    behind: bool,
    sweep: Sweep,
    live: Box<Voice>,
    /// Off, unless a handover is running.
    leaving: Box<Voice>,
    handover: Handover,
}

impl Slot {
    /// A slot at the default settings, so off.
    pub fn new(sample_rate_hz: f32, simd: SimdLevel, route: PhaserRoute) -> Self {
        let handover_samples = (HANDOVER_SECONDS * sample_rate_hz) as usize;
        Self {
            route,
            settings: PhaserSettings::default(),
            behind: false,
            sweep: Sweep::new(sample_rate_hz),
            live: Box::new(Voice::new(sample_rate_hz, simd)),
            leaving: Box::new(Voice::new(sample_rate_hz, simd)),
            handover: Handover::new(handover_samples.next_multiple_of(CELL_SAMPLES)),
        }
    }

    /// Heads for confined settings.
    pub fn set(&mut self, settings: &PhaserSettings) {
        if *settings != self.settings {
            self.settings = *settings;
            self.sweep.set(settings);
            self.behind = self.live.is_on() || self.wanted().is_some();
        }
    }

    /// Gives the musical time of the next sample.
    pub fn set_transport(&mut self, transport: &Transport) {
        // With no sound to protect the sweep need not catch up, so it is in place after a sleep.
        if self.sweep.set_transport(transport) && self.is_silent() {
            self.sweep.arrive();
            self.live.follow_jump(&self.sweep);
            self.leaving.follow_jump(&self.sweep);
        }
    }

    /// Forgets all sound and the transport, restarts the sweep and jumps to the settings.
    pub fn reset(&mut self) {
        self.sweep.reset();
        self.live.restart(self.wanted());
        self.leaving.restart(None);
        self.handover.finish();
        self.behind = false;
    }

    /// Forgets all sound, while the sweep, glides and handovers carry on.
    pub fn clear(&mut self) {
        self.live.clear();
        self.leaving.clear();
    }

    /// Puts the sweep where it is heading, which only a slot that is off can do without a click.
    pub fn finish_catching_up(&mut self) {
        self.sweep.arrive();
    }

    /// Each side's present sweep, from -1 to 1.
    pub fn sweep(&self) -> [f32; 2] {
        self.sweep.position_after(0)
    }

    /// Whether no sound is left in it.
    pub fn is_silent(&self) -> bool {
        self.live.is_silent() && self.leaving.is_silent()
    }

    /// Processes a block in place.
    #[inline]
    pub fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        let mut done = 0;
        while done < left.len() && !self.is_off() {
            let offset = self.enter_cell();
            let end = left.len().min(done + CELL_SAMPLES - offset);
            self.process_piece(offset, &mut left[done..end], &mut right[done..end]);
            self.advance(end - done);
            done = end;
        }
        self.sweep.advance(left.len() - done);
    }

    /// Lets time pass, as processing zeros would while it [is silent](Self::is_silent).
    pub fn skip(&mut self, mut samples: usize) {
        while samples > 0 && !self.is_off() {
            if samples > 2 * CELL_SAMPLES && self.only_the_clock_moves() {
                // All that the cells before the last would leave behind is where they end.
                let leap = samples - 1 - (self.sweep.cell_offset() + samples - 1) % CELL_SAMPLES;
                self.sweep.advance(leap);
                self.live.forget_position();
                samples -= leap;
            }
            let piece = samples.min(CELL_SAMPLES - self.enter_cell());
            self.advance(piece);
            samples -= piece;
        }
        self.sweep.advance(samples);
    }

    fn wanted(&self) -> Option<PhaserSettings> {
        Some(self.settings).filter(|settings| settings.enabled && settings.route == self.route)
    }

    #[inline]
    pub fn is_off(&self) -> bool {
        !(self.live.is_on() || self.behind || self.handover.is_running())
    }

    fn only_the_clock_moves(&self) -> bool {
        let changing = self.behind || self.handover.is_running() || self.live.is_gliding();
        !changing && !self.sweep.is_following_sound()
    }

    /// Does the work of a new cell if one begins here, and returns the place in the cell.
    fn enter_cell(&mut self) -> usize {
        let offset = self.sweep.cell_offset();
        if offset == 0 {
            if self.behind {
                self.steer();
            }
            self.sweep.begin_cell();
            self.live.begin_cell(&self.sweep);
            self.leaving.begin_cell(&self.sweep);
        }
        offset
    }

    fn steer(&mut self) {
        let wanted = self.wanted();
        if self.live.try_glide(wanted) {
            self.behind = false;
        } else if !self.handover.is_running() {
            if !self.live.is_on() {
                self.sweep.forget_sound();
            }
            std::mem::swap(&mut self.live, &mut self.leaving);
            self.live.restart(wanted);
            self.handover.start();
            self.behind = false;
        }
    }

    fn process_piece(&mut self, offset: usize, left: &mut [f32], right: &mut [f32]) {
        self.sweep.listen(left, right);
        if self.handover.is_running() {
            self.handover
                .blend([left, right], |role, sides| match role {
                    Role::Incoming => self.live.process(offset, sides),
                    Role::Outgoing => self.leaving.process(offset, sides),
                });
        } else {
            self.live.process(offset, [left, right]);
        }
    }

    fn advance(&mut self, samples: usize) {
        self.sweep.advance(samples);
        if self.handover.is_running() {
            self.handover.advance(samples);
            if !self.handover.is_running() {
                self.leaving.restart(None);
            }
        }
    }
}
