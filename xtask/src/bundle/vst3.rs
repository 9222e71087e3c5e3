//! What only a VST3 bundle has.

use std::path::Path;

use anyhow::Result;
use serde_json::json;

use crate::files;
use crate::target::System;
use crate::workspace::VERSION;

const CLASS_ID: &[u8; 16] = b"AllverbAllpassFx";

/// Where the library lies in `Contents`, on Linux and Windows.
pub fn library(system: System, architecture: &str) -> String {
    match (system, architecture) {
        (System::Windows, "aarch64") => "arm64-win/Allverb.vst3".into(),
        (System::Windows, "i686") => "x86-win/Allverb.vst3".into(),
        (System::Windows, _) => format!("{architecture}-win/Allverb.vst3"),
        (_, "riscv64gc") => "riscv64-linux/Allverb.so".into(),
        _ => format!("{architecture}-linux/Allverb.so"),
    }
}

/// Lets a host list the plugin without loading it. A library for another system cannot be asked, so
/// this repeats what its factory says, and a test in `tests/hosts` holds the two together.
pub fn add_module_info(bundle: &Path) -> Result<()> {
    let info = json!({
        "Name": "Allverb",
        "Version": VERSION,
        "Factory Info": {
            "Vendor": "Allverb",
            "URL": "",
            "E-Mail": "",
            "Flags": {
                "Unicode": true,
                "Classes Discardable": false,
                "Component Non Discardable": false,
            },
        },
        "Classes": [{
            "CID": String::from_iter(CLASS_ID.map(|byte| format!("{byte:02X}"))),
            "Category": "Audio Module Class",
            "Name": "Allverb",
            "Vendor": "Allverb",
            "Version": VERSION,
            "SDKVersion": "VST 3.6.14",
            "Sub Categories": ["Fx", "Reverb", "Modulation"],
            // kSimpleModeSupported and kManyInstances
            "Class Flags": 2,
            "Cardinality": i32::MAX,
            "Snapshots": [],
        }],
    });
    let file = bundle.join("Contents/Resources/moduleinfo.json");
    files::write_if_changed(&file, format!("{info:#}\n").as_bytes())
}
