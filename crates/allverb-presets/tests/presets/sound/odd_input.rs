//! Input that Freeverb's network answers badly: sides that oppose, and an offset.

use allverb_dsp::{Settings, SimdLevel};
use allverb_presets::factory;

use super::{Player, energy, octave, peak_dbfs, samples};
use crate::factory::FIRST_RELEASE;

/// Each reverb that is free to differ from Freeverb, all wet.
fn newer_reverbs() -> impl Iterator<Item = (&'static str, Settings)> {
    let all = factory().iter().map(|preset| {
        let mut settings = preset.values().to_settings();
        settings.reverb.mix = 1.0;
        (preset.name.as_str(), settings)
    });
    all.filter(|(name, settings)| settings.reverb.enabled && !FIRST_RELEASE.contains(name))
}

/// The reverb of a click whose sides oppose, against that of one whose sides agree.
fn opposed_db(settings: &Settings, centre_hz: f64) -> f64 {
    let [opposed, agreed] = [-1.0, 1.0].map(|right| {
        let mut input = [(); 2].map(|()| vec![0.0; samples(1.0)]);
        (input[0][0], input[1][0]) = (1.0, right);
        let output = Player::new(SimdLevel::best()).play(settings, input);
        energy(&octave(&output.concat(), centre_hz))
    });
    10.0 * (opposed / agreed).log10()
}

fn offset_dbfs(settings: &Settings) -> f32 {
    let input = [(); 2].map(|()| vec![0.25; samples(4.0)]);
    let output = Player::new(SimdLevel::best()).play(settings, input);
    let mean = |side: &Vec<f32>| side[samples(2.0)..].iter().sum::<f32>() / samples(2.0) as f32;
    peak_dbfs(output.iter().map(mean))
}

#[test]
fn opposed_sides_reverberate() {
    for (name, settings) in newer_reverbs() {
        for centre_hz in [500.0, 2000.0] {
            let db = opposed_db(&settings, centre_hz);
            assert!(db > -9.0, "{name}: {db} dB at {centre_hz} Hz");
        }
    }
    assert!(opposed_db(&Settings::classic(), 500.0) < -100.0);
}

#[test]
fn an_offset_does_not_build_up() {
    for (name, settings) in newer_reverbs() {
        let dbfs = offset_dbfs(&settings);
        assert!(dbfs < -60.0, "{name}: {dbfs} dBFS");
    }
    assert!(offset_dbfs(&Settings::classic()) > -20.0);
}
