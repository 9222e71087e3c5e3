//! The presets appear in a host's own browser, and load from it.

use std::fs;

use allverb_hosts::{Build, Format, FoundPreset, Instance};
use allverb_params::Param;
use allverb_presets::{Library, Overwrite, Preset, factory, factory_folder};
use allverb_vstpreset::Folder;

use crate::support::{all_modules, bundle_with, child, in_both_formats, set_editor_text, values};

#[test]
fn a_clap_host_finds_and_loads_every_preset() {
    if child::format().is_none() {
        // Nothing can be written below a file, which leaves the factory presets in the plugin.
        for data_home in ["data", "file"] {
            let folder = tempfile::tempdir().unwrap();
            fs::write(folder.path().join("file"), "").unwrap();
            let mut command = child::command(Format::Clap);
            command.env(Library::FOLDER_VARIABLE, folder.path().join("own"));
            child::passes(command.env("XDG_DATA_HOME", folder.path().join(data_home)));
        }
        return;
    }
    let (library, own) = (
        Library::user().unwrap(),
        Preset::new("Café / 2", &all_modules()),
    );
    library.save(&own, Overwrite::No).unwrap();
    fs::write(library.folder().join("broken.toml"), "mix = 500").unwrap();

    let mut instance = bundle_with(Format::Clap, &values(&[(Param::BYPASS, "On")]));
    let (found, errors) = instance.clap().find_presets();
    assert!(
        matches!(&errors[..], [error] if error.contains("out of range")),
        "{errors:?}"
    );
    assert_eq!(found.len(), factory().len() + 1);
    for preset in factory().iter().chain([&own]) {
        let found = found.iter().find(|found| found.name == preset.name);
        let found = found.expect(&preset.name);
        assert_eq!(found.description, preset.description);
        let is_a_file = preset == &own || factory_folder().is_some();
        assert_eq!(found.file.is_some(), is_a_file);
        assert_eq!(found.features, std::slice::from_ref(&preset.category));
        assert_eq!(found.plugin_ids, [instance.plugin_id()]);
        assert!(instance.clap().load_preset(found));
        assert!(preset.matches(&instance.values()), "{}", preset.name);
    }
    assert_eq!(instance.position(Param::BYPASS), 1.0);
    let requests = instance.requests();
    assert_eq!(requests.preset_loads, vec![Ok(()); found.len()]);
    assert_eq!(requests.rescans, found.len());
}

#[test]
fn a_clap_host_is_told_why_a_preset_does_not_load() {
    let mut instance = bundle_with(Format::Clap, &all_modules());
    let unknown = FoundPreset {
        key: Some(c"Nowhere".into()),
        ..FoundPreset::default()
    };
    let missing = FoundPreset {
        file: Some("missing.toml".into()),
        ..FoundPreset::default()
    };
    for (preset, cause) in [(unknown, "Nowhere"), (missing, "missing.toml")] {
        assert!(!instance.clap().load_preset(&preset));
        let message = instance.requests().preset_loads.pop().unwrap().unwrap_err();
        assert!(message.contains(cause), "{message}");
        assert_eq!(instance.values(), all_modules());
    }
}

/// The class id and the component's state, found as a host finds them: by way of the list.
fn read_vstpreset(file: &[u8]) -> (&[u8], &[u8]) {
    let number = |at: usize| i64::from_le_bytes(*file[at..].first_chunk().unwrap()) as usize;
    let list = number(40);
    assert_eq!(
        [&file[..4], &file[list..][..4], &file[list + 8..][..4]],
        [b"VST3", b"List", b"Comp"]
    );
    (
        &file[8..40],
        &file[number(list + 12)..][..number(list + 20)],
    )
}

#[test]
fn a_vst3_host_loads_every_vstpreset() {
    let folder = tempfile::tempdir().unwrap();
    Folder::new(folder.path()).mirror_factory().unwrap();
    let mut instance = Instance::new(Build::Bundle, Format::Vst3);
    let id = String::from_iter(
        instance
            .plugin_id()
            .bytes()
            .map(|byte| format!("{byte:02X}")),
    );
    for preset in factory() {
        let file = fs::read(folder.path().join(format!("{}.vstpreset", preset.name))).unwrap();
        let (class_id, state) = read_vstpreset(&file);
        assert!(class_id == id.as_bytes() && instance.load(state));

        assert_eq!(&instance.values(), preset.values(), "{}", preset.name);
    }
}

#[test]
fn a_locked_mix_holds_through_a_preset_but_not_a_project() {
    let folder = tempfile::tempdir().unwrap();
    Folder::new(folder.path()).mirror_factory().unwrap();
    let file = fs::read(folder.path().join("Natural Hall.vstpreset")).unwrap();
    let hall = factory().iter().find(|each| each.name == "Natural Hall");
    let mut expected = *hall.unwrap().values();
    let send = values(&[(Param::MIX, "100 %")]);
    assert_ne!(expected.get(Param::MIX), send.get(Param::MIX));
    expected.set(Param::MIX, send.get(Param::MIX));

    in_both_formats(|format| {
        let mut instance = bundle_with(format, &send);
        set_editor_text(&mut *instance, r#"{"mix_locked":true}"#);
        // The second time shows that the lock itself has stayed.
        for _ in 0..2 {
            assert!(match format {
                Format::Vst3 => instance.load(read_vstpreset(&file).1),
                Format::Clap => instance.clap().load_preset(&FoundPreset {
                    key: Some(c"Natural Hall".into()),
                    ..FoundPreset::default()
                }),
            });
            assert_eq!(instance.values(), expected);
        }
        assert!(instance.load(&bundle_with(format, &all_modules()).save()));
        assert_eq!(instance.values(), all_modules());
    });
}
