//! The level and tone of the wet sound: Auto Level, Mono Bass and bands on the tail.

use allverb_dsp::Settings;
use allverb_dsp::reverb::{decay_seconds, wet_gain};
use allverb_dsp::settings::{BandRoute, BandType};

use super::wet;
use crate::support::*;

/// The gain for pink noise between two frequencies, from the spectrum of the impulse response.
fn pink_gain_db(settings: &Settings, [low_hz, high_hz]: [f32; 2]) -> f32 {
    let longest = [30.0, 1000.0, 10_000.0].map(|hz| decay_seconds(&settings.reverb, hz, RATE_HZ));
    let length = samples(0.5 + peak(&longest) / 3.0).next_power_of_two();
    let (mut power, mut weights) = (0.0, 0.0);
    for spectrum in render(settings, both(impulse(length))).map(power_spectrum) {
        let [low, high] = [low_hz, high_hz].map(|hz| (hz / RATE_HZ * length as f32) as usize);
        for (bin, value) in (low..high).zip(&spectrum[low..]) {
            power += f64::from(*value) / bin as f64;
            weights += 1.0 / bin as f64;
        }
    }
    10.0 * (power / weights).log10() as f32
}

#[test]
fn auto_level_holds_pink_noise_at_the_level_of_the_defaults() {
    const HEARING_HZ: [f32; 2] = [20.0, 20_000.0];
    let default_db = pink_gain_db(&wet(|_| {}), HEARING_HZ);
    let mut random = fastrand::Rng::with_seed(1);
    let mut pick = |values: &[f32]| *random.choice(values).unwrap();
    for _ in 0..60 {
        let settings = wet(|r| {
            r.auto_level = true;
            r.feedback = pick(&[0.0, 0.4, 0.7, 0.9, 0.97]);
            r.delay = pick(&[0.25, 0.4, 0.7, 1.2, 2.0]);
            (r.early, r.attack) = (
                pick(&[0.0, 0.0, 0.5, 1.0]),
                pick(&[0.0, 0.6, 0.97, 1.0, 1.0]),
            );
            (r.low_decay, r.high_decay) = (pick(&[0.25, 1.0, 4.0]), pick(&[0.25, 1.0, 4.0]));
        });
        let error_db = pink_gain_db(&settings, HEARING_HZ) - default_db;
        assert!(error_db.abs() < 1.5, "{error_db} dB: {:?}", settings.reverb);
    }
}

#[test]
fn auto_level_is_no_compressor_and_lets_no_offset_through() {
    let settings = wet(|r| (r.auto_level, r.feedback) = (true, 0.95));
    let loud = noise_burst(samples(0.3), samples(0.5));
    let scaled = |sound: &Stereo| {
        sound
            .each_ref()
            .map(|side| side.iter().map(|x| x / 64.0).collect())
    };
    let expected = scaled(&render(&settings, loud.clone()));
    assert!(null_db(&render(&settings, scaled(&loud)), &expected) < -100.0);
    let [left, _] = render(&settings, both(vec![0.5; samples(6.0)]));
    assert!(peak(&left[samples(5.0)..]) < 1e-3);
}

#[test]
fn the_predicted_gain_is_within_a_decibel_by_octave() {
    for settings in [
        wet(|r| r.feedback = 0.95),
        wet(|r| (r.early, r.damping, r.high_cut_hz) = (1.0, 2.0, Some(9000.0))),
        wet(|r| {
            (r.early, r.attack, r.auto_level, r.delay) = (0.3, 0.0, true, 1.6);
            (r.low_decay, r.high_decay, r.low_crossover_hz) = (3.0, 0.4, 700.0);
        }),
    ] {
        for hz in [500.0, 1000.0, 2000.0, 4000.0, 8000.0] {
            let measured_db = pink_gain_db(&settings, [hz / 1.414, hz * 1.414]);
            let error_db = db(wet_gain(&settings.reverb, hz, RATE_HZ)) - measured_db;
            assert!(
                error_db.abs() < 1.0,
                "{error_db} dB at {hz} Hz: {:?}",
                settings.reverb
            );
        }
    }
}

#[test]
fn mono_bass_joins_the_sides_and_keeps_their_level() {
    let [one, other] = [1, 2].map(|seed| noise(seed, 0.25, samples(4.0)));
    let opposite: Vec<f32> = one.iter().map(|x| -x).collect();
    let correlation = |[left, right]: &Stereo| {
        let product: f32 = left.iter().zip(right).map(|(l, r)| l * r).sum();
        product / left.len() as f32 / (rms(left) * rms(right))
    };
    for (plain, right) in [
        (wet(|_| {}), &one),
        (
            wet(|r| (r.early, r.attack, r.delay) = (0.5, 0.0, 1.5)),
            &other,
        ),
        (wet(|r| (r.separation, r.density) = (1.0, 0.0)), &opposite),
    ] {
        let mono = with(plain, |s| s.reverb.mono_bass_hz = Some(300.0));
        let [plain, mono] =
            [plain, mono].map(|settings| render(&settings, [one.clone(), right.clone()]));
        let band = |sound: &Stereo, hz| sound.each_ref().map(|side| band_pass(side, hz, RATE_HZ));
        for hz in [[50.0, 150.0], [150.0, 600.0], [1200.0, 5000.0]] {
            let change_db = db(rms(&band(&mono, hz).concat()) / rms(&band(&plain, hz).concat()));
            assert!(change_db.abs() < 1.5, "{change_db} dB at {hz:?} Hz");
        }
        assert!(correlation(&band(&mono, [50.0, 150.0])) > 0.9);
        assert!(correlation(&band(&mono, [1200.0, 5000.0])).abs() < 0.2);
    }
}

#[test]
fn a_band_on_the_tail_shapes_the_wet_sound_alone() {
    let input = noise_burst(samples(0.2), samples(0.5));
    let plain = with(Settings::default(), |s| s.reverb.early = 0.5);
    let routed = |settings, route| {
        with(settings, |s| {
            let [stack, bell, ..] = &mut s.bands;
            (stack.kind, stack.stages, stack.route) = (BandType::Allpass2, 20, route);
            (bell.kind, bell.gain_db, bell.route) = (BandType::Bell, 9.0, route);
        })
    };
    let dry = with(plain, |s| s.reverb.mix = 0.0);
    assert!(render(&routed(dry, BandRoute::TailOnly), input.clone()) == input);

    let all_wet = with(plain, |s| s.reverb.mix = 1.0);
    let expected = render(
        &routed(dry, BandRoute::Input),
        render(&all_wet, input.clone()),
    );
    let shaped = render(&routed(all_wet, BandRoute::TailOnly), input);
    assert!(null_db(&shaped, &expected) < -100.0);
}

#[test]
fn the_watcher_is_lent_the_wet_sound() {
    let [mut left, mut right] = noise_burst(samples(0.2), samples(0.2));
    let expected = render(
        &with(room(), |s| s.reverb.mix = 1.0),
        [left.clone(), right.clone()],
    );
    let mut seen: Stereo = Default::default();
    engine_at(RATE_HZ, &room()).process_stereo_watching(&mut left, &mut right, |wet| {
        seen.iter_mut()
            .zip(wet)
            .for_each(|(seen, wet)| seen.extend(wet));
    });
    assert!(seen == expected);
}
