//! What a VST3 host learns before it plays.

use allverb_hosts::{Build, Format, Instance};
use serde_json::Value;

#[test]
fn the_vst3_units_form_a_tree() {
    let units = Instance::new(Build::Bundle, Format::Vst3).vst3().units();
    assert_eq!((units[0].0, units[0].1), (0, -1));
    for (index, (_, parent, name)) in units.iter().enumerate().skip(1) {
        assert!(
            units[..index].iter().any(|unit| unit.0 == *parent),
            "{name}"
        );
    }
}

#[test]
fn the_module_info_says_what_the_library_does() {
    let library = Build::Bundle.library(Format::Vst3);
    let file = library
        .ancestors()
        .nth(2)
        .unwrap()
        .join("Resources/moduleinfo.json");
    let info: Value = serde_json::from_slice(&std::fs::read(file).unwrap()).unwrap();
    let (class, mut instance) = (
        &info["Classes"][0],
        Instance::new(Build::Bundle, Format::Vst3),
    );
    let text = |value: &Value| value.as_str().unwrap().to_owned();
    for (key, expected) in instance.vst3().class_info() {
        let written = match class[key].as_array() {
            Some(parts) => Vec::from_iter(parts.iter().map(text)).join("|"),
            None => text(&class[key]),
        };
        assert_eq!(written, expected, "{key}");
    }
    let id = String::from_iter(
        instance
            .plugin_id()
            .bytes()
            .map(|byte| format!("{byte:02X}")),
    );
    assert_eq!(class["CID"], id);
    assert_eq!(
        class["Sub Categories"],
        serde_json::json!(["Fx", "Reverb", "Modulation"])
    );
}
