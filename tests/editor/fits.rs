//! Match, Align and Lower peaks, from the button to the parameters.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use allverb::editor::{History, Jobs, MIN_SIZE};
use allverb_params::{Param, Values};
use egui::{Key, vec2};
use serde_json::json;

use crate::legibility::assert_legible;
use crate::support::{Host, Rig};

const RATE_HZ: usize = 48_000;

fn noise(samples: usize) -> Vec<f32> {
    let mut rng = fastrand::Rng::with_seed(1);
    (0..samples).map(|_| rng.f32() - 0.5).collect()
}

/// Writes noise that falls by 60 dB in 0.6 s.
fn write_room(path: &Path, gain: f32) {
    let spec = hound::WavSpec {
        channels: 1,
        sample_rate: RATE_HZ as u32,
        bits_per_sample: 32,
        sample_format: hound::SampleFormat::Float,
    };
    let mut file = hound::WavWriter::create(path, spec).unwrap();
    for (at, sample) in noise(RATE_HZ).into_iter().enumerate() {
        let fall = 1000_f32.powf(-(at as f32) / (0.6 * RATE_HZ as f32));
        file.write_sample(gain * fall * sample).unwrap();
    }
    file.finalize().unwrap();
}

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        unreachable!("a file may be too large to read at once")
    }
}

fn drop_file(rig: &mut Rig, path: &Path) {
    let dropped = Arc::new(Dropped(path.into()));
    rig.harness.input_mut().dropped_files.push(dropped);
    rig.wait(0.1);
}

fn smallest(module: &str) -> Rig {
    let mut rig = Rig::new(module);
    rig.load(json!({ "module": module, "size": [MIN_SIZE.x, MIN_SIZE.y] }));
    rig
}

/// Draws frames until the editor is at rest, and feeds it these sounds over and over meanwhile.
fn finish(rig: &mut Rig, track: &[f32], side_chain: Option<&[f32]>) {
    let start = Instant::now();
    while rig.next_frame().is_some() {
        assert!(start.elapsed().as_secs() < 120, "the work never ends");
        rig.feed
            .record([track; 2], side_chain.map(|side| [side; 2]));
        std::thread::sleep(Duration::from_millis(20));
        rig.wait(0.1);
    }
}

#[test]
fn a_chosen_room_is_matched_in_one_step_and_stays_drawn() {
    let (mut rig, folder) = (smallest("reverb"), tempfile::tempdir().unwrap());
    write_room(&folder.path().join("Den.WAV"), 1.0);
    std::fs::write(folder.path().join("notes.txt"), "").unwrap();
    rig.set(&[(Param::MIX, "80 %"), (Param::PHASER, "On")]);
    let before = rig.host.params.values();
    rig.press("Match");
    finish(&mut rig, &[], None);
    rig.send(egui::Event::Text(folder.path().to_string_lossy().into()));
    rig.queue_key(Key::Enter);
    finish(&mut rig, &[], None);
    assert!(rig.find("notes.txt").is_none());
    rig.press("Den.WAV");
    finish(&mut rig, &[], None);

    let decay = rig.host.params.values().decay_seconds(48_000.0);
    assert!((decay - 0.6).abs() < 0.1, "{decay}");
    assert_eq!(
        [Param::MIX, Param::PHASER].map(|it| rig.text(it)),
        ["80 %", "On"]
    );
    assert_eq!(rig.saved()["room"]["name"], "Den");
    assert!(rig.shows("errors: decay"));
    assert_legible(&rig);
    rig.click("Undo");
    assert_eq!(rig.host.params.values(), before);
    assert!(!rig.shows("Den"));
}

#[test]
fn a_match_outlives_the_window_and_one_that_is_cancelled_changes_nothing() {
    let (host, jobs) = (Arc::<Host>::default(), Jobs::default());
    let open = || Rig::open_with(host.clone(), History::default(), jobs.clone(), 1.0);
    let folder = tempfile::tempdir().unwrap();
    let room = folder.path().join("den.wav");
    write_room(&room, 1.0);
    let mut rig = open();
    drop_file(&mut rig, &room);
    rig.wait(0.1);
    assert!(rig.find("Progress").is_some());
    rig.node("Cancel match").click_accesskit();
    rig.settle();
    assert_eq!(host.params.values(), Values::default());

    drop_file(&mut rig, &room);
    drop(rig);
    let mut rig = open();
    finish(&mut rig, &[], None);
    assert_eq!(rig.reading("Preset"), "den*");
}

#[test]
fn a_file_that_is_no_room_is_named_with_the_cause() {
    let (mut rig, folder) = (smallest("phaser"), tempfile::tempdir().unwrap());
    write_room(&folder.path().join("quiet.wav"), 0.0);
    std::fs::write(folder.path().join("notes.wav"), "not a sound").unwrap();
    for (file, message) in [
        ("quiet.wav", "silent"),
        ("notes.wav", "Cannot read notes.wav"),
    ] {
        drop_file(&mut rig, &folder.path().join(file));
        finish(&mut rig, &[], None);
        assert!(rig.shows(message) && rig.shows(file));
        assert_legible(&rig);
    }
    assert_eq!(rig.host.take_gestures(), []);
}

#[test]
fn align_sets_the_delay_and_the_polarity_and_both_sides_can_be_heard() {
    let (mut rig, track) = (smallest("phase_eq"), noise(30_000));
    let mut reference: Vec<_> = track.iter().map(|sample| -sample).collect();
    reference.rotate_right(144);
    rig.press("Align");
    assert!(rig.shows("Play a part"));
    finish(&mut rig, &track, Some(&reference));
    let after = rig.host.params.values();
    assert!((after.get(Param::TIME_SHIFT) - 3.0).abs() < 0.01);
    assert_eq!(rig.text(Param::POLARITY), "Invert");
    assert!(rig.shows("What cancels") && !rig.shows("Press Align"));
    assert!(rig.shows("The reverb is still on"));
    assert_legible(&rig);

    for (across, heard) in [(0.25, Values::default()), (0.75, after)] {
        rig.click_at(
            rig.rect("Before or after").lerp_inside(vec2(across, 0.5)),
            1,
        );
        assert_eq!(rig.host.params.values(), heard);
    }
    rig.click("Next preset");
    assert!(rig.find("Before or after").is_none());
    for _ in 0..4 {
        rig.click("Undo");
    }
    assert_eq!(rig.host.params.values(), Values::default());
}

#[test]
fn align_says_what_is_wrong_with_the_side_chain_and_changes_nothing() {
    let (mut rig, track) = (smallest("phase_eq"), noise(30_000));
    let mut earlier = track.clone();
    earlier.rotate_left(144);
    for (reference, message) in [(None, "not connected"), (Some(&earlier[..]), "other track")] {
        rig.press("Align");
        finish(&mut rig, &track, reference);
        assert!(rig.shows(message));
        assert_legible(&rig);
    }
    rig.press("Align");
    rig.click("Cancel");
    assert_eq!(rig.host.take_gestures(), []);
}

#[test]
fn lower_peaks_turns_bands_on_for_a_spiky_sound() {
    let mut rig = smallest("phase_eq");
    let harmonics = |at: usize| {
        let radians = std::f32::consts::TAU * (at % 400) as f32 / 400.0;
        (1..20)
            .map(|n| 0.2 * (n as f32 * radians).cos() / n as f32)
            .sum()
    };
    let voice: Vec<f32> = (0..30_000).map(harmonics).collect();
    rig.press("Lower peaks");
    finish(&mut rig, &voice, None);
    assert_ne!(rig.text(Param::BANDS[0].kind), "Off");
    assert!(rig.shows("Highest peak"));
    rig.click("Undo");
    assert_eq!(rig.host.params.values(), Values::default());
}
