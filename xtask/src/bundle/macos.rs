//! What makes a folder a bundle on macOS.

use std::path::Path;
use std::process::Command;

use anyhow::Result;

use super::Format;
use crate::files;
use crate::toolchain::OLDEST_MACOS;
use crate::workspace::{VERSION, run, version_numbers};

pub fn add_information(bundle: &Path, format: Format) -> Result<()> {
    let contents = bundle.join("Contents");
    files::write_if_changed(&contents.join("PkgInfo"), b"BNDL????")?;
    let list = property_list(format)?;
    files::write_if_changed(&contents.join("Info.plist"), list.as_bytes())
}

/// Apple silicon runs no unsigned code. This signature names nobody, and seals the whole bundle, so
/// it comes last.
pub fn sign(path: &Path) -> Result<()> {
    run(Command::new("codesign")
        .args(["--force", "--sign", "-"])
        .arg(path))?;
    run(Command::new("codesign")
        .args(["--verify", "--strict"])
        .arg(path))
}

fn property_list(format: Format) -> Result<String> {
    // Each bundle needs an identifier of its own: the CLAP id's vendor, and the bundle's name.
    let identifier = format!("allverb.{}", format.bundle_name().to_lowercase());
    let components = match format {
        Format::AudioUnit => audio_components()?,
        _ => String::new(),
    };
    Ok(format!(
        r#"<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE plist PUBLIC "-//Apple//DTD PLIST 1.0//EN" "http://www.apple.com/DTDs/PropertyList-1.0.dtd">
<plist version="1.0">
<dict>
  <key>CFBundleDevelopmentRegion</key> <string>en</string>
  <key>CFBundleExecutable</key> <string>Allverb</string>
  <key>CFBundleIdentifier</key> <string>{identifier}</string>
  <key>CFBundleInfoDictionaryVersion</key> <string>6.0</string>
  <key>CFBundleName</key> <string>Allverb</string>
  <key>CFBundlePackageType</key> <string>BNDL</string>
  <key>CFBundleShortVersionString</key> <string>{VERSION}</string>
  <key>CFBundleSignature</key> <string>????</string>
  <key>CFBundleVersion</key> <string>{VERSION}</string>
  <key>LSMinimumSystemVersion</key> <string>{OLDEST_MACOS}</string>
  <key>NSHighResolutionCapable</key> <true/>
{components}</dict>
</plist>
"#
    ))
}

/// Projects find the Audio Unit by its type, subtype and manufacturer, so those never change. It
/// reads presets and audio files, which a sandboxed host has to be told.
fn audio_components() -> Result<String> {
    let [major, minor, patch] = version_numbers()?;
    let version = major << 16 | minor << 8 | patch;
    Ok(format!(
        "  <key>AudioComponents</key>
  <array><dict>
    <key>type</key> <string>aufx</string>
    <key>subtype</key> <string>Avrb</string>
    <key>manufacturer</key> <string>Allv</string>
    <key>name</key> <string>Allverb: Allverb</string>
    <key>description</key> <string>Allverb</string>
    <key>version</key> <integer>{version}</integer>
    <key>factoryFunction</key> <string>GetPluginFactoryAUV2</string>
    <key>tags</key> <array><string>Effect</string><string>Reverb</string></array>
    <key>resourceUsage</key>
    <dict><key>temporary-exception.files.all.read-write</key> <true/></dict>
  </dict></array>
"
    ))
}

#[cfg(test)]
mod tests {
    use plist::Value;

    use super::*;

    fn parsed(format: Format) -> plist::Dictionary {
        let value = Value::from_reader_xml(property_list(format).unwrap().as_bytes());
        value.unwrap().into_dictionary().unwrap()
    }

    #[test]
    fn each_bundle_has_our_version_and_an_identifier_of_its_own() {
        for (format, identifier) in [
            (Format::Clap, "allverb.allverb.clap"),
            (Format::Vst3, "allverb.allverb.vst3"),
            (Format::AudioUnit, "allverb.allverb.component"),
        ] {
            let list = parsed(format);
            assert_eq!(list["CFBundleIdentifier"], identifier.into());
            assert_eq!(list["CFBundleShortVersionString"], VERSION.into());
            let is_component = list.contains_key("AudioComponents");
            assert_eq!(is_component, format == Format::AudioUnit);
        }
    }

    #[test]
    fn the_audio_unit_keeps_its_codes() {
        let list = parsed(Format::AudioUnit);
        let component = &list["AudioComponents"].as_array().unwrap()[0];
        let codes = ["type", "subtype", "manufacturer"]
            .map(|key| component.as_dictionary().unwrap()[key].as_string().unwrap());
        assert_eq!(codes, ["aufx", "Avrb", "Allv"]);
    }
}
