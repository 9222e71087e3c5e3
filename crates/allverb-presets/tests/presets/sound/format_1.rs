//! Presets of format 1 must give the same sound for ever.
//!
//! Each `.toml` in `fixtures/format-1` has its sound beside it, as every 97th frame. A failure here
//! means that saved presets now sound different: mend the change, not the recording.

use std::fs;
use std::path::{Path, PathBuf};

use allverb_dsp::SimdLevel;
use allverb_presets::Preset;

use super::{Player, peak_dbfs, samples};

/// Leaves room for rounding, which differs with the vector instructions and the maths library.
const TOLERANCE_DBFS: f32 = -80.0;

fn fixtures() -> [PathBuf; 3] {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/presets/fixtures/format-1");
    ["defaults.toml", "every-key.toml", "synced.toml"].map(|name| folder.join(name))
}

/// What the preset makes of 0.3 s of two sawtooth waves and then silence.
fn sound(path: &Path, simd: SimdLevel) -> Vec<[f32; 2]> {
    let input = [331, 218].map(|period| {
        let saw = (0..samples(0.3)).map(|i| (i % period) as f32 / period as f32 - 0.5);
        saw.chain(vec![0.0; samples(0.5)]).collect()
    });
    let settings = Preset::read(path).unwrap().values().to_settings();
    let [left, right] = Player::new(simd).play(&settings, input);
    let frames = left.into_iter().zip(right);
    frames.step_by(97).map(Into::into).collect()
}

#[test]
fn old_presets_sound_as_they_did_at_every_simd_level() {
    for path in fixtures() {
        let text = fs::read_to_string(path.with_extension("txt")).unwrap();
        let numbers = text.split_whitespace().map(|n| n.parse().unwrap());
        let recorded: Vec<f32> = numbers.collect();
        for simd in SimdLevel::available() {
            let now = sound(&path, simd).into_flattened();
            assert_eq!(now.len(), recorded.len());
            let error_dbfs = peak_dbfs(now.iter().zip(&recorded).map(|(a, b)| a - b));
            println!("{}, {}: {error_dbfs:.0} dBFS", path.display(), simd.name());
            assert!(error_dbfs < TOLERANCE_DBFS);
        }
    }
}

#[test]
#[ignore = "not a test: records the sound of a new fixture"]
fn record_missing_sounds() {
    for path in fixtures() {
        let recording = path.with_extension("txt");
        if !recording.exists() {
            let frames = sound(&path, SimdLevel::best()).into_iter();
            let lines = frames.map(|[left, right]| format!("{left:.6} {right:.6}\n"));
            fs::write(recording, lines.collect::<String>()).unwrap();
        }
    }
}
