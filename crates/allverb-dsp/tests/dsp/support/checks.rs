//! Assertions that several modules share.

use allverb_dsp::{Engine, Settings, SimdLevel, Transport, tail_seconds};

use super::{RATE_HZ, Stereo, both, db, null_db, padded, peak, render, run, samples};

pub fn assert_every_level_nulls(
    settings: &Settings,
    rate_hz: f32,
    input: &Stereo,
    expected: &Stereo,
    limit_db: f32,
) {
    for simd in SimdLevel::available() {
        let mut engine = Engine::with_simd(rate_hz, simd).unwrap();
        engine.set_settings(settings);
        let null = null_db(&run(&mut engine, input.clone()), expected);
        assert!(
            null < limit_db,
            "{null} dB on {} at {rate_hz} Hz: {settings:?}",
            simd.name()
        );
    }
}

/// The output is under -90 dBFS once the reported tail has followed `input`.
pub fn assert_tail_holds(settings: &Settings, input: Vec<f32>) {
    let seconds = tail_seconds(settings, RATE_HZ, &Transport::default());
    let end = input.len() + samples(seconds);
    for side in render(settings, both(padded(input, end + samples(0.5)))) {
        let level_dbfs = db(peak(&side[end..]));
        assert!(
            level_dbfs < -90.0,
            "{level_dbfs} dBFS after {seconds} s: {settings:?}"
        );
    }
}
