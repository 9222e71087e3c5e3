//! The click test: under a 220 Hz sine at -12 dBFS, nothing above 4 kHz may reach -60 dBFS.

use std::collections::HashSet;
use std::f64::consts::{PI, TAU};

use allverb_dsp::{Settings, SimdLevel};
use allverb_presets::{Preset, factory};

use super::{Biquad, Player, RATE_HZ, peak_dbfs, samples};

const LIMIT_DBFS: f32 = -60.0;

/// Longer than any fade, and no whole number of the sine's cycles.
const HOLD_SECONDS: f64 = 0.201;

struct Listener {
    player: Player,
    /// An eighth-order Butterworth high-pass for each side.
    filters: [[Biquad; 4]; 2],
}

impl Listener {
    /// Starts the sine, softly enough that its own start is no click.
    fn new(settings: &Settings) -> Self {
        let q = |stage: f64| 0.5 / ((2.0 * stage + 1.0) * PI / 16.0).cos();
        let filters = || [0.0, 1.0, 2.0, 3.0].map(|stage| Biquad::high_pass(4000.0, q(stage)));
        let mut listener = Self {
            player: Player::new(SimdLevel::best()),
            filters: [filters(), filters()],
        };
        listener.click_dbfs(settings);
        listener
    }

    /// Plays on with other settings, and gives the peak above 4 kHz.
    fn click_dbfs(&mut self, settings: &Settings) -> f32 {
        let tone: Vec<f32> = (self.player.samples_played..)
            .take(samples(HOLD_SECONDS))
            .map(|sample| {
                let seconds = sample as f64 / RATE_HZ;
                let rise = (seconds / HOLD_SECONDS).min(1.0);
                (0.2512 * rise * rise * (3.0 - 2.0 * rise) * (TAU * 220.0 * seconds).sin()) as f32
            })
            .collect();
        let mut output = self.player.play(settings, [tone.clone(), tone]);
        for (side, filters) in output.iter_mut().zip(&mut self.filters) {
            filters.iter_mut().for_each(|filter| filter.filter(side));
        }
        peak_dbfs(output.into_iter().flatten())
    }
}

/// A walk from 0 in which every number under `count` follows every other once.
fn tour(count: usize) -> Vec<usize> {
    let mut tour = vec![0];
    for home in 0..count - 1 {
        tour.extend((home + 2..count).flat_map(|away| [away, home]));
        tour.push(home + 1);
    }
    tour.extend((0..count - 1).rev());
    tour
}

fn assert_any_follows_any_without_a_click(presets: &[&Preset]) {
    let tour = tour(presets.len());
    let changes: HashSet<_> = tour.windows(2).collect();
    assert_eq!(changes.len(), presets.len() * (presets.len() - 1));

    let mut listener = Listener::new(&presets[0].values().to_settings());
    let mut clicks = Vec::new();
    for change in tour.windows(2) {
        let (from, to) = (&presets[change[0]], &presets[change[1]]);
        let dbfs = listener.click_dbfs(&to.values().to_settings());
        clicks.push((dbfs, &from.name, &to.name));
    }
    clicks.sort_by(|a, b| b.0.total_cmp(&a.0));
    println!("loudest: {:?}", &clicks[..10]);
    assert!(clicks[0].0 < LIMIT_DBFS);
}

/// Each third has presets of every category.
#[test]
fn no_change_within_a_third_of_the_presets_clicks() {
    for first in 0..3 {
        let third: Vec<_> = factory()[first..].iter().step_by(3).collect();
        assert_any_follows_any_without_a_click(&third);
    }
}

#[test]
#[ignore = "takes three times as long as the thirds: run it after changing a preset or a fade"]
fn no_change_of_preset_clicks() {
    assert_any_follows_any_without_a_click(&Vec::from_iter(factory()));
}

#[test]
fn a_change_with_no_fade_is_heard() {
    let mut settings = Settings::default();
    let mut listener = Listener::new(&settings);
    listener.player.engine.reset();
    settings.output_db = -3.0;
    assert!(listener.click_dbfs(&settings) > LIMIT_DBFS);
}
