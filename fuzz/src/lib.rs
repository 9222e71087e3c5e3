//! What must hold for any input to Allverb's parsers. Each function panics if it does not.
//!
//! `fuzz_targets/` feeds them from libFuzzer, and `tests/` from seeded generators.

use std::io::Cursor;

use allverb_audio::Reader;
use allverb_params::state::{self, Stored};
use allverb_params::{Kind, Param, Values};
use allverb_presets::Preset;
use arbitrary::Unstructured;

/// A file is refused with a reason, or ends after whole blocks of finite samples.
pub fn audio_file(bytes: &[u8]) {
    let read = Reader::from_stream(Cursor::new(bytes.to_vec())).and_then(|mut reader| {
        let channels = reader.channels();
        while let Some(block) = reader.read()? {
            assert!(block.len() == channels && !block[0].is_empty());
            assert!(block.iter().all(|channel| channel.len() == block[0].len()));
            assert!(block.iter().flatten().all(|sample| sample.is_finite()));
        }
        Ok(())
    });
    if let Err(error) = read {
        assert_one_short_line(&error.to_string());
    }
}

/// A file is refused with a reason, or gives legal settings that survive being saved.
pub fn preset_file(bytes: &[u8]) {
    match Preset::parse(bytes) {
        Ok(preset) => {
            assert_legal(preset.values());
            let saved = preset.to_toml();
            assert_eq!(
                Preset::parse(saved.as_bytes()).ok(),
                Some(preset),
                "{saved}"
            );
        }
        Err(error) => assert_one_short_line(&error.to_string()),
    }
}

/// Every parameter refuses the text with a reason, or reads a legal value that survives both
/// display and a host's position.
pub fn typed_value(text: &str) {
    let mut values = Values::default();
    // The other bands differ from the first only in their defaults.
    let params = Param::ALL
        .into_iter()
        .filter(|param| param.band_number() <= Some(1));
    for param in params {
        let nearest = param.parse_nearest(text);
        match param.parse(text) {
            Ok(value) => assert_eq!(nearest, Ok(value)),
            Err(error) => assert_one_short_line(&error.to_string()),
        }
        let Ok(value) = nearest else { continue };
        values.set(param, value);
        assert_eq!(values.get(param), value, "{param}");
        assert_eq!(
            param.from_position(param.to_position(value)),
            value,
            "{param}"
        );
        assert_eq!(
            param.parse(&param.format_exact(value)),
            Ok(value),
            "{param}"
        );
        let shown = param.format(value);
        assert_eq!(
            param.parse(&shown).map(|back| param.format(back)),
            Ok(shown)
        );
    }
    assert_legal(&values);
}

/// The state that the bytes stand for is refused, or repaired into entries that the host's
/// parameters can hold and that a second repair leaves alone.
pub fn state_repair(bytes: &[u8]) {
    let Ok((format, entries)) = arbitrary_state(&mut Unstructured::new(bytes)) else {
        return;
    };
    let Ok(repaired) = state::repair(format, entries) else {
        return;
    };
    for (param, stored) in Param::ALL.into_iter().zip(&repaired) {
        let can_hold = match (param.kind(), stored) {
            (Kind::Number, Stored::Position(position)) => (0.0..=1.0).contains(position),
            (Kind::Count | Kind::Choice(_), Stored::Whole(whole)) => {
                param.range().contains(&(*whole as f32))
            }
            (Kind::Switch, Stored::Switch(_)) => true,
            _ => false,
        };
        assert!(can_hold, "{param} holds {stored:?}");
    }
    let saved = Param::ALL.map(Param::id).into_iter().zip(repaired.clone());
    assert_eq!(state::repair(Some("1"), saved), Ok(repaired));
}

type State<'a> = (Option<&'a str>, Vec<(&'a str, Stored)>);

/// Mostly a real version and real ids, or repair would hardly ever get as far as a value.
fn arbitrary_state<'a>(source: &mut Unstructured<'a>) -> arbitrary::Result<State<'a>> {
    let format = if source.ratio(7, 8)? {
        Some("1")
    } else {
        source.arbitrary()?
    };
    let mut entries = Vec::new();
    while !source.is_empty() {
        let param = *source.choose(&Param::ALL)?;
        let id = if source.ratio(15, 16)? {
            param.id()
        } else {
            source.arbitrary()?
        };
        let stored = match (source.int_in_range(0..=5)?, param.kind()) {
            (0, _) => Stored::Position(source.arbitrary()?),
            (1, _) => Stored::Whole(source.arbitrary()?),
            (2, _) => Stored::Whole(source.arbitrary::<i8>()?.into()),
            (3, _) => Stored::Switch(source.arbitrary()?),
            (4, Kind::Choice(variants)) => Stored::Id(source.choose(variants)?.id.into()),
            _ => Stored::Id(source.arbitrary()?),
        };
        entries.push((id, stored));
    }
    Ok((format, entries))
}

fn assert_legal(values: &Values) {
    let settings = values.to_settings();
    assert_eq!(settings, settings.confined());
}

/// A message has to fit the editor's status line, whatever it quotes.
fn assert_one_short_line(message: &str) {
    assert!((1..500).contains(&message.chars().count()), "{message:?}");
    assert!(!message.contains(char::is_control), "{message:?}");
}
