//! Sounds that cannot be fitted, and fits that are stopped.

use allverb_fit::{PhaseError, Progress};

use crate::support::*;
use crate::{flatten, peaks};

#[test]
fn an_early_or_very_late_reference_is_told_with_its_distance() {
    let sound = hits(1, 3.0);
    for (seconds, ms) in [(0.000_25, "0.25"), (0.012, "12.00"), (0.8, "800.00")] {
        let error = align(&late(&sound, seconds), &sound).unwrap_err();
        let expected = format!("comes first, by {ms} ms: put Allverb on the other track");
        assert!(error.to_string().ends_with(&expected), "{error}");
    }
    for (seconds, ms) in [(0.052, "52.00"), (0.3, "300.00")] {
        let error = align(&sound, &late(&sound, seconds)).unwrap_err();
        let expected = format!("comes {ms} ms later");
        assert!(error.to_string().contains(&expected), "{error}");
    }
}

#[test]
fn unrelated_sounds_are_told_even_if_they_keep_time_together() {
    for seed in 0..4 {
        for make in [noise, hits] {
            let result = align(&make(seed, 3.0), &make(seed + 10, 3.0));
            assert_eq!(result.unwrap_err(), PhaseError::Unrelated);
        }
    }
}

#[test]
fn silence_is_told_in_all_its_forms() {
    let sound = noise(1, 0.5);
    for silence in [&[][..], &[0.0; 9000], &[f32::NAN; 9000], &[1e-20; 9000]] {
        let errors = [
            align(silence, &sound).unwrap_err(),
            align(&sound, silence).unwrap_err(),
            peaks::fit(MONO, silence).unwrap_err(),
            flatten::fit(MONO, silence, 20.0..=1000.0).unwrap_err(),
        ];
        use PhaseError::{SilentReference, SilentResponse, SilentTrack};
        let expected = [SilentTrack, SilentReference, SilentTrack, SilentResponse];
        assert_eq!(errors, expected);
    }
    let opposed = interleaved(&sound, &scaled(&sound, -1.0));
    let pair = streamed([(format(RATE_HZ, 2), &opposed), (MONO, &sound)], 512).unwrap();
    let error = pair.align(&Progress::default()).unwrap_err();
    assert_eq!(error, PhaseError::SidesCancel("track"));
}

#[test]
fn impossible_formats_and_ranges_are_told() {
    let low_pass = flatten::low_pass();
    for (format, expected) in [
        (format(0, 1), PhaseError::SampleRate(0)),
        (format(u32::MAX, 1), PhaseError::SampleRate(u32::MAX)),
        (format(RATE_HZ, 0), PhaseError::Channels(0)),
    ] {
        let pair = streamed([(MONO, &low_pass), (format, &low_pass)], 512);
        assert_eq!(pair.err(), Some(expected));
        assert_eq!(peaks::fit(format, &low_pass).err(), Some(expected));
    }
    for range_hz in [900.0..=100.0, 0.0..=100.0, 20.0..=30e3, f32::NAN..=100.0] {
        let error = flatten::fit(MONO, &low_pass, range_hz).unwrap_err();
        assert!(matches!(error, PhaseError::Range { .. }));
    }
    let error = flatten::fit(MONO, &low_pass, 10e3..=20e3).unwrap_err();
    assert!(matches!(error, PhaseError::NothingInRange { .. }));
    let error = flatten::fit(MONO, &noise(1, 3.0), 20.0..=1000.0).unwrap_err();
    assert_eq!(error, PhaseError::NotAResponse);
}

#[test]
fn odd_sounds_at_odd_rates_give_an_error_or_settings_within_their_limits() {
    let mut random = fastrand::Rng::with_seed(1);
    for (rate_hz, channels, frames) in [
        (1000, 1, 3000),
        (1001, 3, 1),
        (8000, 5, 2),
        (768_000, 1, 99),
    ] {
        let odd = [0.0, 1e-30, 0.5, -0.5, 999.0, f32::INFINITY, f32::NAN];
        let sound = Vec::from_iter((0..channels * frames).map(|_| random.choice(odd).unwrap()));
        let format = format(rate_hz, channels);
        let pair = streamed([(format, &sound); 2], 100).unwrap();
        let fits = [
            (pair.align(&Progress::default())).map(|found| dry(|all| found.apply(all))),
            peaks::fit(format, &sound).map(|found| dry(|all| found.apply(all))),
            flatten::fit(format, &sound, 10.0..=10.5).map(|found| dry(|all| found.apply(all))),
            flatten::fit(format, &sound, 499.0..=500.0).map(|found| dry(|all| found.apply(all))),
        ];
        for settings in fits.into_iter().flatten() {
            assert_eq!(settings, settings.confined());
        }
    }
}

#[test]
fn a_cancelled_fit_stops_reading_and_says_so() {
    let (sound, progress) = (noise(1, 1.0), Progress::default());
    let mut blocks = 0;
    let mut play = |sink: &mut allverb_fit::Sink| {
        sound.chunks(100).try_for_each(|block| {
            blocks += 1;
            progress.cancel();
            sink(block)
        })
    };
    let pair = streamed([(MONO, &sound); 2], 512).unwrap();
    let errors = [
        allverb_fit::peaks::lower(MONO, &progress, &mut play).err(),
        allverb_fit::flatten::flatten(MONO, 20.0..=1000.0, &progress, &mut play).err(),
        pair.align(&progress).err(),
    ];
    assert_eq!((errors, blocks), ([Some(PhaseError::Cancelled); 3], 2));
}
