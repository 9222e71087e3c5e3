//! A saved project comes back as it was, and a damaged one does no harm.

use allverb_hosts::{Build, Event, Format, Instance, Quirks, SAMPLE_RATE_HZ, random};
use allverb_params::{Param, Values};
use fastrand::Rng;
use serde_json::{Value, json};

use crate::support::sound::*;
use crate::support::{bundle_with, in_both_formats};

fn some_values() -> Values {
    random::values(&mut Rng::with_seed(4))
}

/// Loads a state of [`some_values`] into an instance that has them, after an edit to its JSON.
fn load_edited(format: Format, edit: impl FnOnce(&mut Value)) -> (bool, Values) {
    let mut instance = bundle_with(format, &some_values());
    let mut state = serde_json::from_slice(&instance.save()).unwrap();
    edit(&mut state);
    let is_loaded = instance.load(state.to_string().as_bytes());
    (is_loaded, instance.values())
}

#[test]
fn a_restored_project_sounds_the_same_before_or_after_activation() {
    let (mut rng, input) = (Rng::with_seed(5), noise(SECOND / 2));
    in_both_formats(|format| {
        for saved_in in Format::ALL.repeat(3) {
            let values = random::values(&mut rng);
            let mut original = bundle_with(saved_in, &values);
            let (state, expected) = (original.save(), original.player().play(&input, &[]));

            let mut before = Instance::new(Build::Bundle, format);
            assert!(before.load(&state) && before.activate(SAMPLE_RATE_HZ));
            let mut after = Instance::active(Build::Bundle, format);
            assert!(after.load(&state));
            for mut restored in [before, after] {
                assert_eq!(restored.values(), values);
                assert!(restored.save() == state);
                assert_same_sound(&restored.player().play(&input, &[]), &expected);
            }
        }
    });
}

#[test]
fn a_state_that_is_loaded_during_playback_is_heard() {
    let input = noise(SECOND / 2);
    in_both_formats(|format| {
        let state = bundle_with(format, &some_values()).save();
        let mut instance = Instance::active(Build::Bundle, format);
        instance.player().play(&input, &[]);
        assert!(instance.load(&state));

        let mut bare = Bare::new(&Values::default());
        bare.play(&input, &[]);
        let expected = bare.play(&input, &Event::all(&some_values()));
        assert_same_sound(&instance.player().play(&input, &[]), &expected);
    });
}

#[test]
fn the_state_carries_its_format_and_the_editors_text() {
    in_both_formats(|format| {
        let mut instance = Instance::new(Build::Bundle, format);
        let mut state: Value = serde_json::from_slice(&instance.save()).unwrap();
        assert_eq!(state["fields"]["format"], "1");
        state["fields"]["editor"] = json!(r#"{"zoom":1.5}"#);
        assert!(instance.load(state.to_string().as_bytes()));
        assert_eq!(
            serde_json::from_slice::<Value>(&instance.save()).unwrap(),
            state
        );
    });
}

#[test]
fn a_stream_may_move_a_few_bytes_at_a_time() {
    let quirks = Quirks {
        trickles_state: true,
        ..Quirks::default()
    };
    in_both_formats(|format| {
        let state = bundle_with(format, &some_values()).save();
        let mut instance = Instance::with_quirks(Build::Bundle, format, quirks);
        assert!(instance.load(&state) && instance.save() == state);
    });
}

#[test]
fn a_newer_state_is_refused() {
    in_both_formats(|format| {
        let loaded = load_edited(format, |state| {
            state["fields"]["format"] = json!("2");
            state["params"]["mix"] = json!({"f32": 0.0});
        });
        assert_eq!(loaded, (false, some_values()));
    });
}

#[test]
fn wrong_missing_and_unknown_entries_are_repaired() {
    let mut repaired = some_values();
    repaired.set(Param::MIX, 1.0);
    repaired.set(Param::PHASER_STAGES, 1.0);
    for param in [Param::PHASER_SHAPE, Param::WIDTH, Param::FEEDBACK] {
        repaired.set(param, param.default());
    }
    in_both_formats(|format| {
        let loaded = load_edited(format, |state| {
            let params = &mut state["params"];
            params["mix"] = json!({"f32": 1e30});
            params["phaser_stages"] = json!({"i32": -3});
            params["phaser_shape"] = json!({"i32": 99});
            params["width"] = json!({"string": "wide"});
            params["shimmer"] = json!({"f32": 0.5});
            params.as_object_mut().unwrap().remove("feedback").unwrap();
        });
        assert_eq!(loaded, (true, repaired));
    });
}

#[test]
fn truncated_and_random_states_are_refused_and_the_settings_kept() {
    let mut rng = Rng::with_seed(6);
    in_both_formats(|format| {
        let whole = Instance::new(Build::Bundle, format).save();
        let mut states = Vec::from_iter(
            (0..whole.len())
                .step_by(97)
                .map(|end| whole[..end].to_vec()),
        );
        states.extend((1..9).map(|power| Vec::from_iter((0..4 << power).map(|_| rng.u8(..)))));
        states.push(br#"{"version":"1","params":{"gain":{"f32":1}},"fields":{}}"#.to_vec());
        states.push(b"[".repeat(100_000));

        let mut instance = bundle_with(format, &some_values());
        for state in states {
            assert!(!instance.load(&state), "{}", state.escape_ascii());
            assert_eq!(instance.values(), some_values());
        }
    });
}

#[test]
fn a_state_with_a_few_wrong_bytes_is_repaired_or_refused() {
    let mut rng = Rng::with_seed(7);
    in_both_formats(|format| {
        let mut instance = bundle_with(format, &some_values());
        let (whole, mut loaded) = (instance.save(), 0);
        for _ in 0..500 {
            let (mut state, before) = (whole.clone(), instance.save());
            state[rng.usize(..whole.len())] = *rng.choice(b"0123456789e-.x").unwrap();
            if instance.load(&state) {
                loaded += 1;
                assert!(peak_dbfs(&instance.player().play(&noise(256), &[])) < f32::INFINITY);
                let saved = instance.save();
                assert!(instance.load(&saved) && instance.save() == saved);
            } else {
                assert!(instance.save() == before);
            }
        }
        assert!((50..450).contains(&loaded), "{loaded} of 500 were loaded");
    });
}
