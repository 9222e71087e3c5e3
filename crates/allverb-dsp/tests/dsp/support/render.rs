//! Running the engine.

use allverb_dsp::settings::{BandRoute, BandType};
use allverb_dsp::{Engine, Settings};

use super::{RATE_HZ, Stereo, both, db, high_pass, peak, samples, sine};

/// The most that the click test allows.
pub const CLICK_LIMIT_DBFS: f32 = -60.0;

pub fn with(mut settings: Settings, change: impl FnOnce(&mut Settings)) -> Settings {
    change(&mut settings);
    settings
}

/// The reverb, the phaser, a stack and a bell, all near the click test's tone.
pub fn all_on() -> Settings {
    with(Settings::default(), |settings| {
        let [stack, bell, ..] = &mut settings.bands;
        (stack.kind, stack.stages, stack.frequency_hz) = (BandType::Allpass2, 19, 300.0);
        (bell.kind, bell.gain_db) = (BandType::Bell, 6.0);
        settings.phaser.enabled = true;
    })
}

/// The reverb with everything that makes a room of it.
pub fn room() -> Settings {
    with(Settings::default(), |settings| {
        let reverb = &mut settings.reverb;
        (reverb.early, reverb.attack, reverb.mono_bass_hz) = (0.4, 0.2, Some(200.0));
        (reverb.low_decay, reverb.high_decay, reverb.auto_level) = (1.5, 0.5, true);
        let bell = &mut settings.bands[1];
        (bell.kind, bell.gain_db, bell.route) = (BandType::Bell, 3.0, BandRoute::TailOnly);
        settings.time_shift_ms = 1.23;
    })
}

pub fn engine_at(rate_hz: f32, settings: &Settings) -> Engine {
    let mut engine = Engine::new(rate_hz).unwrap();
    engine.set_settings(settings);
    engine
}

pub fn run(engine: &mut Engine, [mut left, mut right]: Stereo) -> Stereo {
    engine.process_stereo(&mut left, &mut right);
    [left, right]
}

pub fn render(settings: &Settings, input: Stereo) -> Stereo {
    run(&mut engine_at(RATE_HZ, settings), input)
}

/// Renders with each of `changes` taking effect at its sample. They must be in order.
pub fn render_changes(settings: &Settings, changes: &[(usize, Settings)], input: Stereo) -> Stereo {
    run_changes(&mut engine_at(RATE_HZ, settings), changes, input, || {
        usize::MAX
    })
}

/// As [`render_changes`], with blocks no longer than `block_samples` says each time.
pub fn run_changes(
    engine: &mut Engine,
    changes: &[(usize, Settings)],
    [mut left, mut right]: Stereo,
    mut block_samples: impl FnMut() -> usize,
) -> Stereo {
    let mut changes = changes.iter().peekable();
    let mut start = 0;
    while start < left.len() {
        while let Some((_, settings)) = changes.next_if(|(at, _)| *at == start) {
            engine.set_settings(settings);
        }
        let next_change = changes.peek().map_or(left.len(), |(at, _)| *at);
        let end = start.saturating_add(block_samples()).min(next_change);
        engine.process_stereo(&mut left[start..end], &mut right[start..end]);
        start = end;
    }
    [left, right]
}

/// The click test's input: 220 Hz at -12 dBFS, faded in so that its start echoes no click.
pub fn click_tone(seconds: f32) -> Stereo {
    let mut tone = sine(220.0, 0.2512, samples(seconds));
    let fade_samples = samples(0.1);
    for (i, sample) in tone[..fade_samples].iter_mut().enumerate() {
        *sample *= (i as f32 / fade_samples as f32 * std::f32::consts::FRAC_PI_2)
            .sin()
            .powi(2);
    }
    both(tone)
}

/// The click test's measure: the peak above 4 kHz.
pub fn click_dbfs(output: &Stereo) -> f32 {
    db(peak(
        &output
            .each_ref()
            .map(|side| high_pass(side, 4000.0, RATE_HZ))
            .concat(),
    ))
}

/// The click test for a jump from one setting to another and back.
pub fn jump_click_dbfs(from: &Settings, to: &Settings) -> f32 {
    let changes = [(samples(0.5) + 13, *to), (samples(1.7) + 57, *from)];
    click_dbfs(&render_changes(from, &changes, click_tone(2.9)))
}
