//! A stack of sections with the sound in it.

use std::ops::Range;

use super::cascade::Cascade;
use super::one_stage::Rested;
use super::response::Side;
use super::stack::Stack;
use super::wavefront::StageStates;
use crate::filters::design::{Design, Order};
use crate::filters::kernel;
use crate::glide::Glide;
use crate::handover::{LONGEST_GLIDE_OCTAVES, Sides};
use crate::settings::{BandChannel, BandSettings, BandType};

const GLIDE_SECONDS: f32 = 0.008;

pub(super) struct Voice {
    /// Without stages the voice is off, and passes its input.
    pub stages: usize,
    kind: BandType,
    channel: BandChannel,
    order: Order,
    tuning: Glide<4>,
    states: [StageStates; 2],
    rested: Rested,
}

impl Voice {
    pub fn new(sample_rate_hz: f32) -> Self {
        Self {
            stages: 0,
            kind: BandType::Off,
            channel: BandChannel::Both,
            order: Order::First,
            tuning: Glide::new(GLIDE_SECONDS, sample_rate_hz),
            states: [StageStates::EMPTY; 2],
            rested: Rested::NEVER,
        }
    }

    /// Empties the voice and makes it `stack`, the sections of `settings`.
    pub fn restart(&mut self, settings: &BandSettings, stack: Option<Stack>) {
        self.clear();
        self.stages = 0;
        if let Some(Stack { design, stages }) = stack {
            self.stages = stages;
            self.kind = settings.kind;
            self.channel = settings.channel;
            self.order = design.order;
            self.tuning.jump_to(tuning_of(&design));
        }
    }

    /// Heads for the tuning of `stack`, unless that takes another voice.
    pub fn try_glide(&mut self, settings: &BandSettings, stack: Option<Stack>) -> bool {
        let Some(Stack { design, .. }) = stack else {
            return self.stages == 0;
        };
        if self.stages == 0 || (self.kind, self.channel) != (settings.kind, settings.channel) {
            return false;
        }
        let present = self.design(&self.tuning);
        let apart = |a: f64, b: f64| a.max(b) / a.min(b);
        let ratio = apart(present.corner, design.corner) * apart(present.damping, design.damping);
        let near = ratio <= LONGEST_GLIDE_OCTAVES.exp2();
        if near {
            self.tuning.set(tuning_of(&design));
        }
        near
    }

    pub fn empty_unused_stages(&mut self) {
        for states in &mut self.states {
            states.empty_from(self.stages);
        }
    }

    pub fn clear(&mut self) {
        self.states = [StageStates::EMPTY; 2];
    }

    pub fn is_silent(&self) -> bool {
        self.states.iter().all(StageStates::is_silent)
    }

    pub fn advance(&mut self, samples: usize) {
        self.tuning.advance(samples);
    }

    /// Runs all stages. It does not advance.
    pub fn process(&mut self, cascade: &mut Cascade, sides: Sides) {
        if self.stages > 0 {
            self.tune(cascade, sides[0].len());
            self.run(cascade, 0..self.stages, sides);
        }
    }

    /// Gives the cascade the coefficients of the next samples.
    pub fn tune(&self, cascade: &mut Cascade, samples: usize) {
        let mut tuning = self.tuning;
        if tuning.is_moving() {
            cascade.schedule.fill(samples, || {
                tuning.advance(1);
                kernel::coefficients(&self.design(&tuning))
            });
        } else {
            cascade
                .schedule
                .hold(kernel::coefficients(&self.design(&tuning)));
        }
    }

    /// Runs some stages on a cascade that [has been tuned](Self::tune).
    pub fn run(&mut self, cascade: &mut Cascade, stages: Range<usize>, [left, right]: Sides) {
        let sides = [(Side::Left, left), (Side::Right, right)]
            .map(|(side, samples)| side.is_in(self.channel).then_some(samples));
        cascade.run((&mut self.states, &mut self.rested), stages, sides);
    }

    #[inline(always)]
    fn design(&self, tuning: &Glide<4>) -> Design {
        let [corner, damping, dry, wet] = tuning.values();
        Design {
            order: self.order,
            corner,
            damping,
            dry,
            wet,
        }
    }
}

fn tuning_of(design: &Design) -> [f64; 4] {
    [design.corner, design.damping, design.dry, design.wet]
}
