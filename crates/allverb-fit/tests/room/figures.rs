//! The match has the room's figures, and reports them truly.

use allverb_presets::factory;

use crate::support::*;

/// Decay in percent, tone in dB and clarity in dB.
const NEAR: [f32; 3] = [5.0, 1.0, 2.0];

/// Long and loud in the bass, short and soft in the treble, with a burst of early sound.
fn hall() -> Channels {
    let mut hall = vec![vec![0.0; samples(2.2)]; 2];
    let decays_seconds = [2.0, 1.8, 1.5, 1.4, 1.2, 0.9, 0.6];
    for (index, (centre_hz, decay)) in OCTAVES_HZ.into_iter().zip(decays_seconds).enumerate() {
        let noise = stereo(2.2, RATE_HZ, index as u64, |_, noise| noise);
        let band = noise.iter().map(|side| octave(side, centre_hz)).collect();
        let gain = 0.75f32.powi(index as i32);
        let band = changed(&band, |x, t, _| gain * x * (fall(t, decay) + fall(t, 0.15)));
        for (sum, part) in hall.iter_mut().flatten().zip(band.iter().flatten()) {
            *sum += part;
        }
    }
    after_silence(&hall, 0.005)
}

#[test]
fn a_hall_is_matched_and_the_report_is_what_a_second_measurement_finds() {
    let wet = hall();
    let found = try_match(&with_direct(wet.clone(), 10.0)).unwrap();
    assert_near("hall", &found, &wet, NEAR);

    let ours = impulse_response(&found.settings, 1.0, 2.5);
    let frequencies_hz: Vec<_> = found.octaves.iter().map(|each| each.frequency_hz).collect();
    assert_eq!(frequencies_hz, OCTAVES_HZ);
    let middle = found.octaves[3];
    for each in &found.octaves {
        for (said, middle, sound) in [
            (each.room, middle.room, &wet),
            (each.ours, middle.ours, &ours),
        ] {
            let [seconds, level_db, clarity_db] = measure(sound, each.frequency_hz);
            let against_middle_db = level_db - measure(sound, 1000.0)[1];
            assert!(
                (said.decay_seconds / seconds - 1.0).abs() < 0.07,
                "{each:?} {seconds}"
            );
            assert!(
                (said.level_db - middle.level_db - against_middle_db).abs() < 0.5,
                "{each:?}"
            );
            // The fit's filters have a delay, which is a large part of 50 ms in the bass.
            assert!(
                each.frequency_hz < 1e3 || (said.clarity_db - clarity_db).abs() < 0.7,
                "{each:?}"
            );
        }
    }
    let misses =
        (found.octaves.iter()).map(|each| each.ours.decay_seconds / each.room.decay_seconds - 1.0);
    assert!((found.errors.decay_percent - 100.0 * rms(misses)).abs() < 0.01);
}

#[test]
fn the_shortest_and_the_longest_decay_are_reached() {
    for (seconds, limits) in [(0.2, [10.0, 1.0, 2.0]), (20.0, NEAR)] {
        let room = after_silence(&plain_room(seconds), 0.003);
        let found = try_match(&with_direct(room.clone(), 20.0)).unwrap();
        assert_near(&format!("{seconds} s"), &found, &room, limits);
    }
}

#[test]
fn a_presets_own_response_is_matched() {
    for name in ["Concert Hall", "Dark Plate", "Wood Room"] {
        let preset = factory().iter().find(|preset| preset.name == name).unwrap();
        let settings = preset.values().to_settings();
        let found = try_match(&impulse_response(&settings, 0.5, 3.5)).unwrap();
        let wet = impulse_response(&settings, 1.0, 3.5);
        // Where nothing comes in the first 50 ms, clarity is the ratio of two rounding errors.
        let has_clarity = energy(&wet[0][..samples(0.05)]) > 0.01 * energy(&wet[0]);
        let clarity_db = if has_clarity { 2.5 } else { f32::INFINITY };
        assert_near(name, &found, &wet, [5.0, 1.0, clarity_db]);
    }
}

#[test]
fn a_gap_before_the_reverb_becomes_pre_delay() {
    let room = with_direct(after_silence(&plain_room(0.6), 0.12), 20.0);
    let pre_delay_ms = try_match(&room).unwrap().settings.reverb.pre_delay_ms;
    assert!((112.0..123.0).contains(&pre_delay_ms), "{pre_delay_ms}");
}

#[test]
fn a_room_that_is_sparse_and_slow_at_first_is_larger_than_a_dense_one_of_the_same_decay() {
    let [small, large] = [0.5, 1.5].map(|delay| {
        let mut settings = allverb_dsp::Settings::default();
        let reverb = &mut settings.reverb;
        (reverb.delay, reverb.early, reverb.attack, reverb.auto_level) = (delay, 0.5, 0.6, true);
        reverb.feedback = allverb_dsp::reverb::feedback_for_decay(reverb, 1.2, 500.0, 48e3);
        try_match(&impulse_response(&settings, 0.5, 1.6))
            .unwrap()
            .settings
            .reverb
            .delay
    });
    assert!(large > 1.25 * small, "{small} and {large}");
}

#[test]
fn width_and_mono_bass_follow_the_likeness_of_the_sides() {
    let wide = plain_room(0.8);
    let with_difference = |gain: fn(f32) -> f32| {
        let difference = filtered(&wide[1], gain);
        let side = |sign: f32| {
            wide[0]
                .iter()
                .zip(&difference)
                .map(|(m, s)| m + sign * s)
                .collect()
        };
        try_match(&vec![side(1.0), side(-1.0)])
            .unwrap()
            .settings
            .reverb
    };
    let narrow = with_difference(|_| 0.5);
    assert!((narrow.width - 0.5).abs() < 0.1, "{narrow:?}");
    assert_eq!(narrow.mono_bass_hz, None);

    let solid = with_difference(|hz| (1.0 + (250.0 / hz).powi(4)).sqrt().recip());
    assert!(solid.width > 0.85, "{solid:?}");
    assert!(
        solid
            .mono_bass_hz
            .is_some_and(|hz| (140.0..300.0).contains(&hz)),
        "{solid:?}"
    );
}
