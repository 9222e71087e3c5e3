use std::collections::HashSet;

use allverb_dsp::Settings;
use allverb_dsp::settings::NoteLength;
use allverb_params::{Group, Kind, Param, Values};

fn settings_with(param: Param, value: f32) -> Settings {
    let mut settings = Settings::default();
    param.apply(value, &mut settings);
    settings
}

#[test]
fn the_defaults_are_the_engines() {
    assert_eq!(Values::default().to_settings(), Settings::default());
    assert_eq!(Values::default().changed().count(), 0);
}

#[test]
fn every_end_and_every_step_gives_its_own_legal_settings() {
    let mut seen = HashSet::from([format!("{:?}", Settings::default())]);
    for param in Param::ALL {
        let steps = param.step_count().unwrap_or(1);
        let values = (0..=steps).map(|step| param.from_position(step as f32 / steps as f32));
        for value in values.filter(|value| *value != param.default()) {
            let settings = settings_with(param, value);
            assert_eq!(settings, settings.confined(), "{param} at {value}");
            let read: Vec<_> = Values::from_settings(&settings).changed().collect();
            assert_eq!(read, [(param, value)]);
            assert!(seen.insert(format!("{settings:?}")), "{param} at {value}");
        }
    }
}

#[test]
fn ids_and_names_find_their_parameter() {
    for param in Param::ALL {
        assert_eq!(Param::from_id(param.id()), Some(param));
        assert_eq!(Param::find(param.name()), Ok(param));
        assert_eq!(Param::find(&param.id().to_uppercase()), Ok(param));
        assert!(param.help().ends_with('.') && !param.help().contains(". "));
    }
    let mut by_group: Vec<_> = Group::ALL.into_iter().flat_map(Group::params).collect();
    by_group.sort();
    assert_eq!(by_group, Param::ALL);
    assert_eq!(Param::BANDS[2].q.id(), "band_q_3");
    assert_eq!(Param::BANDS[2].q.band_number(), Some(3));
    assert_eq!(Param::BANDS[2].gain.short_name(), "Gain");
    assert_eq!(Param::PHASER_RATE.short_name(), "Rate");
}

#[test]
fn a_misspelt_name_gets_a_suggestion() {
    for (typed, meant) in [
        ("feedbak", "feedback"),
        ("mxi", "mix"),
        ("damp", "damping"),
        ("rate", "phaser_rate"),
        ("band_freqency_2", "band_frequency_2"),
    ] {
        let message = Param::find(typed).unwrap_err().to_string();
        assert!(message.ends_with(&format!("\"{meant}\"?")), "{message}");
    }
    let message = Param::find("banana").unwrap_err().to_string();
    assert_eq!(message, "there is no parameter \"banana\"");
}

#[test]
fn sync_choices_are_as_long_as_their_names_say_and_in_order() {
    let named_beats = |name: &str| {
        let (length, kind) = name.split_once(' ').unwrap_or((name, ""));
        let number: f64 = length.trim_start_matches("1/").parse().unwrap();
        match kind {
            "Bar" | "Bars" => 4.0 * number,
            "Dotted" => 6.0 / number,
            "Triplet" => 8.0 / 3.0 / number,
            _ => 4.0 / number,
        }
    };
    for (param, direction) in [(Param::PRE_DELAY_SYNC, 1.0), (Param::PHASER_SYNC, -1.0)] {
        let Kind::Choice(variants) = param.kind() else {
            panic!("{param} is a choice");
        };
        let mut previous = f64::NEG_INFINITY;
        for (index, variant) in variants.iter().enumerate().skip(1) {
            let settings = settings_with(param, index as f32);
            let beats = match settings.phaser.sync {
                Some(NoteLength::Bars(bars)) => 4.0 * f64::from(bars),
                Some(NoteLength::Beats(beats)) => beats,
                _ => settings.reverb.pre_delay_beats.unwrap(),
            };
            assert!((beats - named_beats(variant.name)).abs() < 1e-12);
            assert!(direction * beats > previous, "{variant:?}");
            previous = direction * beats;
        }
    }
}
