use std::f32::consts::{PI, TAU};

use allverb_dsp::Settings;
use allverb_dsp::settings::BandType;
use allverb_fit::peaks::{Lowering, lower};
use allverb_fit::{Format, PhaseError, Progress};

use crate::support::*;

pub fn fit(format: Format, sound: &[f32]) -> Result<Lowering, PhaseError> {
    lower(format, &Progress::default(), |sink| {
        sound.chunks(3000).try_for_each(sink)
    })
}

/// A note whose harmonics all peak together.
fn lopsided(pitch_hz: f32, seconds: f64) -> Vec<f32> {
    let length = samples(seconds);
    let note = (0..length).map(|n| {
        let radians = TAU * pitch_hz * n as f32 / RATE_HZ as f32;
        let harmonics = (1..20u8).map(f32::from).map(|k| (k * radians).cos() / k);
        0.2 * (PI * n as f32 / length as f32).sin() * harmonics.sum::<f32>()
    });
    note.collect()
}

fn peak_db(settings: &Settings, sound: &[f32]) -> f32 {
    let output = render(settings, &[sound, &vec![0.0; samples(0.5)]].concat());
    20.0 * output.iter().fold(0f32, |a, x| a.max(x.abs())).log10()
}

#[test]
fn it_beats_the_voice_rotator_on_a_voice_and_on_a_bass() {
    let rotator = dry(|settings| {
        let band = &mut settings.bands[0];
        (band.kind, band.frequency_hz, band.stages) = (BandType::Allpass2, 500.0, 8);
    });
    for pitches_hz in [[140.0, 180.0], [41.0, 55.0]] {
        let sound = pitches_hz.map(|hz| lopsided(hz, 0.3)).concat();
        let found = fit(MONO, &sound).unwrap();
        let after_db = peak_db(&dry(|settings| found.apply(settings)), &sound);
        assert!(after_db < peak_db(&rotator, &sound) - 0.5);
        assert!(after_db < found.peak_before_db - 3.0);
        assert!((after_db - found.peak_after_db).abs() < 0.01);
    }
}

#[test]
fn it_never_raises_the_peak_of_a_quieter_sound_that_any_band_would_raise() {
    let square = (0..samples(0.2)).map(|n| if n / 240 % 2 == 0 { 0.4 } else { -0.4 });
    let mut right = Vec::from_iter(square);
    let left = lopsided(130.0, 3.0);
    right.resize(left.len(), 0.0);
    let found = fit(format(RATE_HZ, 2), &interleaved(&left, &right)).unwrap();
    let settings = dry(|settings| found.apply(settings));
    let after_db = peak_db(&settings, &left).max(peak_db(&settings, &right));
    assert!(after_db <= peak_db(&dry(|_| ()), &left));
    assert!((after_db - found.peak_after_db).abs() < 0.01);
}

#[test]
fn a_square_wave_gets_no_bands() {
    let square = (0..samples(0.3)).map(|n| if n / 100 % 2 == 0 { 0.5 } else { -0.5 });
    let found = fit(MONO, &Vec::from_iter(square)).unwrap();
    assert_eq!(bands_in_use(&dry(|settings| found.apply(settings))), 0);
    assert_eq!(found.to_string(), "no band lowers the peak of -6.0 dBFS");
}
