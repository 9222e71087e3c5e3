//! The two cuts and the free bands, which go on Tail Only.

use std::array;

use allverb_dsp::Settings;
use allverb_dsp::phase_eq::{Response, Side};
use allverb_dsp::reverb::cuts_gain;
use allverb_dsp::settings::{BandRoute, BandSettings, BandType, limits};

use super::{Fitter, Trial, decay, in_digits, in_steps, logarithmic};
use crate::optimise::Minimum;
use crate::progress::Cancelled;
use crate::room::analysis::{OCTAVES, OCTAVES_HZ};
use crate::room::{RATE_HZ, decibels, mean, power_of};

/// The miss in level that counts as one.
const USUAL_MISS_DB: f64 = 0.6;
/// Where in each octave the filters' gain is read.
const RATIOS: [f64; 3] = [0.79, 1.0, 1.26];
/// Broad bells follow a room. A narrow one would fit an octave's sum and colour it.
const BELL_Q: std::ops::RangeInclusive<f32> = 0.4..=2.0;
const BELL_HZ: std::ops::RangeInclusive<f32> = 60.0..=14_000.0;
/// The bells from which a search starts. With fewer free bands, the first of each are used.
const LAYOUTS_HZ: [[f64; 4]; 3] = [
    [250., 4000., 1000., 8000.],
    [4000., 125., 500., 2000.],
    [700., 3000., 180., 6000.],
];
/// A bell with less gain than this stays off.
const LEAST_GAIN_DB: f32 = 0.5;
/// A high cut above this is turned off.
const IDLE_HIGH_CUT_HZ: f32 = 19_000.0;

impl Fitter<'_> {
    pub fn fit_tone(&self, settings: &mut Settings, last: &Trial) -> Result<(), Cancelled> {
        // Each octave as it will be without the filters. A longer decay brings more energy.
        let last_gains_db = gains_db(&last.settings);
        let [before, after] = [&last.settings, settings].map(|each| decay::predict(&each.reverb));
        let bare_db: [f64; OCTAVES] = array::from_fn(|at| {
            last.profile[at].level_db - last_gains_db[at] + decibels(after[at] / before[at])
        });
        let pink_db = |levels_db: &[f64; OCTAVES]| {
            decibels(mean(
                (0..OCTAVES).map(|at| power_of(levels_db[at]) / OCTAVES_HZ[at]),
            ))
        };

        let (least_db, most_db) = limits::BAND_GAIN_DB.into_inner();
        let bell = [
            logarithmic(BELL_HZ),
            logarithmic(BELL_Q),
            least_db.into()..=most_db.into(),
        ];
        let mut bounds = vec![
            logarithmic(limits::LOW_CUT_HZ),
            logarithmic(limits::HIGH_CUT_HZ),
        ];
        bounds.extend((0..self.free_bands).flat_map(|_| bell.clone()));
        let mut best: Option<Minimum> = None;
        for layout_hz in LAYOUTS_HZ {
            let mut start = vec![40f64.ln(), 10_000f64.ln()];
            start.extend(
                layout_hz[..self.free_bands]
                    .iter()
                    .flat_map(|hz| [hz.ln(), -0.2, 0.0]),
            );
            let found = self.descent(&bounds).minimise(&start, |at, misses| {
                set(settings, at);
                let gains_db = gains_db(settings);
                let levels_db = array::from_fn(|at| bare_db[at] + gains_db[at]);
                self.tone_misses(&levels_db, misses);
                // Auto Level does not see the filters, so they must leave pink noise as loud.
                misses.push((pink_db(&levels_db) - pink_db(&bare_db)) / USUAL_MISS_DB);
                // Each dB of a bell costs the same, so one bell is preferred to two halves of it.
                let price = |gain_db: f64| 0.4 * gain_db / gain_db.hypot(0.5).sqrt();
                misses.extend(
                    at[2..]
                        .chunks(3)
                        .flat_map(|bell| [0.6 * bell[1], price(bell[2])]),
                );
            })?;
            best = best.filter(|best| best.cost <= found.cost).or(Some(found));
        }
        if let Some(best) = best {
            set(settings, &best.at);
        }
        round(settings);
        Ok(())
    }

    /// The overall level is left out: it is for Mix to set.
    pub fn tone_misses(&self, levels_db: &[f64; OCTAVES], misses: &mut Vec<f64>) {
        let miss_db = |at: usize| levels_db[at] - self.room.profile[at].level_db;
        let overall_db = self.room_mean(miss_db);
        misses.extend(
            (0..OCTAVES).map(|at| self.weight(at) * (miss_db(at) - overall_db) / USUAL_MISS_DB),
        );
    }
}

/// What the cuts and the bands do to the energy of each octave.
fn gains_db(settings: &Settings) -> [f64; OCTAVES] {
    let bands = Response::of_side(&settings.bands, Side::Left, RATE_HZ as f32);
    OCTAVES_HZ.map(|centre_hz| {
        decibels(mean(RATIOS.map(|ratio| {
            let hz = (centre_hz * ratio) as f32;
            let cuts = f64::from(cuts_gain(&settings.reverb, hz, RATE_HZ as f32));
            ratio * cuts * cuts * bands.at(hz).norm_sqr()
        })))
    })
}

fn set(settings: &mut Settings, at: &[f64]) {
    // The low cut is never off, so that an offset cannot build up.
    settings.reverb.low_cut_hz = Some(at[0].exp() as f32);
    settings.reverb.high_cut_hz = Some(at[1].exp() as f32);
    for (band, bell) in settings.bands.iter_mut().zip(at[2..].chunks(3)) {
        band.kind = BandType::Bell;
        band.route = BandRoute::TailOnly;
        band.frequency_hz = bell[0].exp() as f32;
        band.q = bell[1].exp() as f32;
        band.gain_db = bell[2] as f32;
    }
}

/// Also puts the bells in rising order, ahead of the bands that are off.
fn round(settings: &mut Settings) {
    let reverb = &mut settings.reverb;
    for hz in [&mut reverb.low_cut_hz, &mut reverb.high_cut_hz] {
        *hz = hz.map(|hz| in_digits(hz.into()));
    }
    reverb.high_cut_hz.take_if(|hz| *hz > IDLE_HIGH_CUT_HZ);
    for band in &mut settings.bands {
        band.frequency_hz = in_digits(band.frequency_hz.into());
        band.q = in_steps(band.q.into(), 0.01);
        band.gain_db = in_steps(band.gain_db.into(), 0.1);
        if band.gain_db.abs() < LEAST_GAIN_DB {
            *band = BandSettings::default();
        }
    }
    let order = |band: &BandSettings| (band.kind == BandType::Off, band.frequency_hz as u32);
    settings.bands.sort_by_key(order);
}
