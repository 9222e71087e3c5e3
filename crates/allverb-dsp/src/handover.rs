//! The change from one filter to another.

use crate::chunk::CHUNK_SAMPLES;

/// How long a handover takes.
pub(crate) const HANDOVER_SECONDS: f32 = 0.03;

/// A tuning that is further away than this gets a new filter. A glide would carry the sound in
/// the old one along, and let it out as a chirp.
pub(crate) const LONGEST_GLIDE_OCTAVES: f64 = 2.0;

/// The left and the right side of a block, of equal length.
pub(crate) type Sides<'a> = [&'a mut [f32]; 2];

/// One of the two filters of a handover.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Incoming,
    Outgoing,
}

/// Fades in the input of a new filter, and fades out the output of an old one.
///
/// Fading in the new filter's output would not do: it starts empty, so it would see the sound
/// begin with an edge, and a long chain lets that edge out after the fade is over.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Handover {
    samples_left: usize,
    length_samples: usize,
}

impl Handover {
    pub fn new(length_samples: usize) -> Self {
        Self {
            samples_left: 0,
            length_samples,
        }
    }

    pub fn start(&mut self) {
        self.samples_left = self.length_samples;
    }

    pub fn finish(&mut self) {
        self.samples_left = 0;
    }

    pub fn is_running(&self) -> bool {
        self.samples_left > 0
    }

    pub fn samples_left(&self) -> usize {
        self.samples_left
    }

    pub fn advance(&mut self, samples: usize) {
        self.samples_left = self.samples_left.saturating_sub(samples);
    }

    /// Runs `filter` once in each role and leaves the blend in `sides`. It does not advance.
    pub fn blend(&self, mut sides: Sides, mut filter: impl FnMut(Role, Sides)) {
        let mut copies = [[0.0; CHUNK_SAMPLES]; 2];
        let length = sides[0].len();
        for (side, copy) in sides.iter_mut().zip(&mut copies) {
            copy[..length].copy_from_slice(side);
            for (offset, sample) in side.iter_mut().enumerate() {
                *sample *= 1.0 - self.outgoing_share(offset);
            }
        }
        filter(Role::Incoming, sides.each_mut().map(|side| &mut **side));
        let old = copies.each_mut().map(|copy| &mut copy[..length]);
        filter(Role::Outgoing, old);
        for (side, copy) in sides.into_iter().zip(&copies) {
            for (offset, (sample, old)) in side.iter_mut().zip(copy).enumerate() {
                *sample += self.outgoing_share(offset) * old;
            }
        }
    }

    #[inline(always)]
    fn outgoing_share(&self, offset: usize) -> f32 {
        let left = (self.samples_left as i32 - offset as i32).max(0);
        let share = left as f32 / self.length_samples as f32;
        share * share * (3.0 - 2.0 * share)
    }
}
