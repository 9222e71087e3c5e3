//! One band, and how it gets from one setting to the next.
//!
//! | Change | What happens |
//! |---|---|
//! | a nearby frequency, Q or gain | the voice glides, and keeps its sound |
//! | stages | the stages that come or go are handed over, and the rest keep their sound |
//! | anything else | the whole voice is handed over to an empty one |

use super::cascade::Cascade;
use super::stack::Stack;
use super::voice::Voice;
use crate::handover::{HANDOVER_SECONDS, Handover, Role, Sides};
use crate::settings::BandSettings;

pub(super) struct Band {
    sample_rate_hz: f32,
    settings: BandSettings,
    /// What the settings ask for. It may have to wait for a handover to end.
    wanted: Option<Stack>,
    live: Voice,
    /// Off, unless the whole voice is being handed over.
    leaving: Voice,
    /// The live voice's former stage count, while only stages are being handed over.
    former_stages: Option<usize>,
    handover: Handover,
}

impl Band {
    pub fn new(sample_rate_hz: f32) -> Self {
        Self {
            sample_rate_hz,
            settings: BandSettings::default(),
            wanted: None,
            live: Voice::new(sample_rate_hz),
            leaving: Voice::new(sample_rate_hz),
            former_stages: None,
            handover: Handover::new((HANDOVER_SECONDS * sample_rate_hz) as usize),
        }
    }

    pub fn set(&mut self, settings: &BandSettings) {
        if *settings != self.settings {
            self.settings = *settings;
            self.wanted = Stack::of(settings, self.sample_rate_hz);
            self.steer();
        }
    }

    pub fn reset(&mut self) {
        self.live.restart(&self.settings, self.wanted);
        self.end_handover();
    }

    pub fn clear(&mut self) {
        self.live.clear();
        self.leaving.clear();
    }

    #[inline]
    pub fn is_off(&self) -> bool {
        self.live.stages == 0 && !self.handover.is_running()
    }

    pub fn is_silent(&self) -> bool {
        self.live.is_silent() && (!self.handover.is_running() || self.leaving.is_silent())
    }

    pub fn process(&mut self, cascade: &mut Cascade, [left, right]: Sides) {
        let mut done = 0;
        while done < left.len() {
            let end = done + self.samples_before_change(left.len() - done);
            self.process_piece(cascade, [&mut left[done..end], &mut right[done..end]]);
            self.advance(end - done);
            done = end;
        }
    }

    pub fn skip(&mut self, mut samples: usize) {
        while samples > 0 {
            let piece = self.samples_before_change(samples);
            self.advance(piece);
            samples -= piece;
        }
    }

    fn process_piece(&mut self, cascade: &mut Cascade, [left, right]: Sides) {
        let (live, leaving) = (&mut self.live, &mut self.leaving);
        if !self.handover.is_running() {
            live.process(cascade, [left, right]);
        } else if let Some(former) = self.former_stages {
            let shared = former.min(live.stages);
            live.tune(cascade, left.len());
            live.run(cascade, 0..shared, [left, right]);
            self.handover
                .blend([left, right], |role, sides| match role {
                    Role::Incoming => live.run(cascade, shared..live.stages, sides),
                    Role::Outgoing => live.run(cascade, shared..former, sides),
                });
        } else {
            self.handover
                .blend([left, right], |role, sides| match role {
                    Role::Incoming => live.process(cascade, sides),
                    Role::Outgoing => leaving.process(cascade, sides),
                });
        }
    }

    fn samples_before_change(&self, most: usize) -> usize {
        match self.handover.samples_left() {
            0 => most,
            left => left.min(most),
        }
    }

    fn advance(&mut self, samples: usize) {
        self.live.advance(samples);
        if self.handover.is_running() {
            self.leaving.advance(samples);
            self.handover.advance(samples);
            if !self.handover.is_running() {
                self.end_handover();
                self.steer();
            }
        }
    }

    fn end_handover(&mut self) {
        self.handover.finish();
        self.former_stages = None;
        self.live.empty_unused_stages();
        self.leaving.restart(&self.settings, None);
    }

    fn steer(&mut self) {
        let glides = self.live.try_glide(&self.settings, self.wanted);
        let stages = self.wanted.map_or(0, |stack| stack.stages);
        if self.handover.is_running() || (glides && stages == self.live.stages) {
            return;
        }
        if glides {
            self.former_stages = Some(std::mem::replace(&mut self.live.stages, stages));
        } else {
            std::mem::swap(&mut self.live, &mut self.leaving);
            self.live.restart(&self.settings, self.wanted);
        }
        self.handover.start();
    }
}
