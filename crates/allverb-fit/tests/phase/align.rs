use std::f64::consts::TAU;

use allverb_dsp::settings::{BandRoute, BandType, Polarity};
use allverb_fit::Progress;
use allverb_fit::align::{Pair, Role};

use crate::support::*;

#[test]
fn noise_nulls_against_itself_through_a_crossover_delayed_and_inverted() {
    let track = noise(1, 2.0);
    // The last delay is so long that the best plain delay lies beyond Time Shift.
    for (crossover_hz, seconds) in [(90.0, 0.021), (2500.0, 0.0), (700.0, 0.0498)] {
        let reference = scaled(&late(&crossover(&track, crossover_hz), seconds), -1.0);
        let alignment = align(&track, &reference).unwrap();
        let settings = dry(|settings| alignment.apply(settings));
        let residue = mix(&render(&settings, &track), &reference, -1.0);
        let null_db = level_db(&residue) - level_db(&reference);
        assert!(null_db < -40.0, "{null_db} dB at {crossover_hz} Hz");
        assert_eq!(bands_in_use(&settings), 1);
    }
}

#[test]
fn no_band_is_spent_on_noise() {
    let source = hits(2, 3.0);
    let track = mix(&source, &noise(3, 3.0), 0.2);
    let reference = mix(&late(&source, 0.004), &noise(4, 3.0), 0.2);
    let alignment = align(&track, &reference).unwrap();
    let settings = dry(|settings| alignment.apply(settings));
    assert_eq!(bands_in_use(&settings), 0);
    assert_eq!(settings.polarity, Polarity::Normal);
    assert!((settings.time_shift_ms - 4.0).abs() < 0.005);
}

#[test]
fn what_is_found_on_some_hits_holds_on_others() {
    // A far microphone with its own filters and a reflection, and spill that the near one lacks.
    let pair = |seed: u64| {
        let near = filtered(&hits(seed, 3.0), Pass::Low, 900.0, 0.5);
        let far = filtered(&crossover(&near, 400.0), Pass::High, 120.0, 1.0);
        let far = mix(&late(&far, 0.003), &late(&far, 0.0071), 0.3);
        (near, mix(&far, &hits(seed + 100, 3.0), 0.02))
    };
    let (track, reference) = pair(5);
    let alignment = align(&track, &reference).unwrap();
    assert!(alignment.loss_after_db < 0.5 * alignment.loss_plain_db);

    let (track, reference) = pair(6);
    let aligned = render(&dry(|settings| alignment.apply(settings)), &track);
    let residue_db = level_db(&mix(&aligned, &reference, -1.0)) - level_db(&reference);
    assert!(residue_db < -6.0, "{residue_db} dB");
    assert!((level_db(&aligned) - level_db(&track)).abs() < 0.01);
}

#[test]
fn the_curve_shows_the_comb_of_a_delay_and_then_none() {
    let track = noise(7, 2.0);
    let alignment = align(&track, &late(&track, 0.0005)).unwrap();
    assert!(alignment.curve.len() > 100);
    for point in &alignment.curve {
        assert!(point.after.phase_degrees.abs() < 2.0 && point.after.loss_db < 0.01);
        assert!(point.weight > 0.3);
        if (100.0..800.0).contains(&point.frequency_hz) {
            let degrees = 360.0 * point.frequency_hz * 0.0005;
            let loss_db = -20.0 * (degrees / 2.0).to_radians().cos().log10();
            assert!((point.before.phase_degrees - degrees).abs() < 2.0);
            assert!((point.before.loss_db - loss_db).abs() < 0.4, "{point:?}");
        }
    }
}

#[test]
fn the_sounds_may_differ_in_rate_length_and_channels() {
    // Chirps are known at every instant, so no resampler is needed to make them.
    let chirps = |rate_hz: u32, late_seconds: f64, seconds: f64| -> Vec<f32> {
        let at = |n: u32| {
            let t = (f64::from(n) / f64::from(rate_hz) - late_seconds).rem_euclid(0.7) / 0.7;
            (TAU * 3500.0 * t * t).sin() * (TAU * t / 2.0).sin()
        };
        let frames = (seconds * f64::from(rate_hz)) as u32;
        (0..frames).map(|n| at(n) as f32).collect()
    };
    for (track_hz, reference_hz) in [(44_100, 96_000), (192_000, 22_050)] {
        let track = chirps(track_hz, 0.0, 2.1);
        let side = chirps(reference_hz, 0.003_21, 6.0);
        let reference = interleaved(&side, &scaled(&side, 0.1));
        let sounds = [
            (format(track_hz, 1), &track[..]),
            (format(reference_hz, 2), &reference[..]),
        ];
        let alignment = streamed(sounds, 1000).unwrap().align(&Progress::default());
        let settings = dry(|settings| alignment.unwrap().apply(settings));
        assert!(
            (settings.time_shift_ms - 3.21).abs() < 0.002,
            "{:?}",
            settings.bands
        );
    }
}

#[test]
fn two_short_responses_align_though_they_start_at_once() {
    let track = impulse(0.05);
    let reference = late(&crossover(&track, 1000.0), 0.001);
    let settings = dry(|settings| align(&track, &reference).unwrap().apply(settings));
    let residue = mix(&render(&settings, &track), &reference, -1.0);
    assert!(level_db(&residue) < level_db(&reference) - 40.0);
}

#[test]
fn the_settings_do_not_depend_on_the_blocks_and_leave_the_rest_alone() {
    let track = hits(8, 1.5);
    let reference = late(&crossover(&track, 300.0), 0.002);
    let mut pair = Pair::new(MONO, MONO).unwrap();
    for (track, reference) in track.chunks(77).zip(reference.chunks(77)) {
        pair.push(Role::Track, track);
        pair.push(Role::Reference, reference);
    }
    let progress = Progress::default();
    let alignments = [pair.align(&progress), align(&track, &reference)];
    assert_eq!(progress.share(), 1.0);

    let present = dry(|settings| {
        settings.output_db = -3.0;
        settings.bands[0].kind = BandType::LowShelf;
        settings.bands[0].route = BandRoute::TailOnly;
        settings.bands[3].kind = BandType::Bell;
    });
    let [first, second] = alignments.map(|alignment| {
        let mut settings = present;
        alignment.unwrap().apply(&mut settings);
        settings
    });
    assert_eq!(first, second);
    assert_eq!((first.output_db, first.bands[0]), (-3.0, present.bands[0]));
    let kinds = first.bands.map(|band| band.kind);
    assert_eq!(
        kinds[1..],
        [BandType::Allpass2, BandType::Off, BandType::Off]
    );
}
