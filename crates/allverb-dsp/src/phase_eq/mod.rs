//! The phase equaliser: four bands of stacked allpasses, bells or shelves.
//!
//! [`Engine`](crate::Engine) runs it. This module says what it does to a sound.

mod band;
mod cascade;
mod one_stage;
mod response;
mod schedule;
mod short_blocks;
mod stack;
mod voice;
mod wavefront;

pub use response::{Response, Side, band_with_pole};
pub(crate) use response::{peak_gain, tail_seconds};

use crate::SimdLevel;
use crate::settings::{BAND_COUNT, BandRoute, BandSettings, BandType};
use band::Band;
use cascade::Cascade;

/// The bands of one route, in series. To change its route, a band turns off here and on in the other.
pub(crate) struct PhaseEq {
    route: BandRoute,
    /// False only while every band is off, so that one test passes them all by.
    awake: bool,
    bands: Box<[Band; BAND_COUNT]>,
    cascade: Box<Cascade>,
}

impl PhaseEq {
    /// An equaliser with every band off.
    pub fn new(sample_rate_hz: f32, simd: SimdLevel, route: BandRoute) -> Self {
        Self {
            route,
            awake: false,
            bands: Box::new(std::array::from_fn(|_| Band::new(sample_rate_hz))),
            cascade: Box::new(Cascade::new(simd)),
        }
    }

    /// Heads for confined settings.
    pub fn set(&mut self, settings: &[BandSettings; BAND_COUNT]) {
        for (band, settings) in self.bands.iter_mut().zip(settings) {
            let mut settings = *settings;
            if settings.route != self.route {
                settings.kind = BandType::Off;
            }
            band.set(&settings);
        }
        self.awake = true;
    }

    /// Forgets all sound and jumps to the settings.
    pub fn reset(&mut self) {
        self.bands.iter_mut().for_each(Band::reset);
    }

    /// Forgets all sound, while glides and handovers carry on.
    pub fn clear(&mut self) {
        self.bands.iter_mut().for_each(Band::clear);
    }

    /// Processes up to [`CHUNK_SAMPLES`](crate::chunk::CHUNK_SAMPLES) in place.
    #[inline]
    pub fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        self.each_band(|band, cascade| band.process(cascade, [left, right]));
    }

    /// Lets time pass, as processing zeros would while it [is silent](Self::is_silent).
    #[inline]
    pub fn skip(&mut self, samples: usize) {
        self.each_band(|band, _| band.skip(samples));
    }

    /// Whether no sound is left in it.
    #[inline]
    pub fn is_silent(&self) -> bool {
        !self.awake || (self.bands.iter()).all(|band| band.is_off() || band.is_silent())
    }

    #[inline]
    fn each_band(&mut self, mut work: impl FnMut(&mut Band, &mut Cascade)) {
        if std::mem::take(&mut self.awake) {
            for band in self.bands.iter_mut().filter(|band| !band.is_off()) {
                work(band, &mut self.cascade);
                self.awake = true;
            }
        }
    }
}
