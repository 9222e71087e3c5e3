//! What a band's controls mean.

use crate::filters::design::{Design, HIGHEST_SHARE_OF_RATE, warp};
use crate::settings::{BandSettings, BandType};

/// Identical sections in series.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Stack {
    pub design: Design,
    pub stages: usize,
}

impl Stack {
    /// The sections of a confined band, unless it is off.
    pub fn of(band: &BandSettings, sample_rate_hz: f32) -> Option<Self> {
        let held_hz = (band.frequency_hz).min(HIGHEST_SHARE_OF_RATE * sample_rate_hz);
        let corner = || warp(held_hz.into(), sample_rate_hz.into());
        let q = f64::from(band.q);
        let (design, stages) = match band.kind {
            BandType::Off => return None,
            BandType::Allpass1 => (Design::first_order_allpass(corner()), band.stages),
            BandType::Allpass2 => (Design::second_order_allpass(corner(), q), band.stages),
            BandType::Bell => (Design::bell(corner(), q, gain(band)), 1),
            BandType::LowShelf => (Design::low_shelf(corner(), gain(band)), 1),
            BandType::HighShelf => (Design::high_shelf(corner(), gain(band)), 1),
        };
        Some(Self {
            design,
            stages: stages.into(),
        })
    }
}

pub(super) fn gain(band: &BandSettings) -> f64 {
    10f64.powf(f64::from(band.gain_db) / 20.0)
}
