//! The phaser.

mod routes;

use allverb_dsp::Settings;
use allverb_dsp::settings::PhaserSettings;

use crate::support::with;

/// The phaser with the reverb off, at its defaults but for `change`.
fn alone(change: impl FnOnce(&mut PhaserSettings)) -> Settings {
    with(Settings::default(), |settings| {
        settings.reverb.enabled = false;
        settings.phaser.enabled = true;
        change(&mut settings.phaser);
    })
}
