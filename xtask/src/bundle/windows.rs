//! The version information that Windows shows in a file's properties, and that installers compare.

use std::path::Path;

use anyhow::Result;
use editpe::constants::{VFT_APP, VFT_DLL};
use editpe::types::{FixedFileInfo, VersionU16, VersionU32};
use editpe::{Image, VersionInfo, VersionStringTable};

use crate::files;
use crate::workspace::{VERSION, version_numbers};

/// US English, and UTF-16.
const LANGUAGE_AND_CODE_PAGE: (u16, u16) = (0x0409, 1200);

/// Adding it after linking takes no resource compiler, so it works with any toolchain.
pub fn copy_with_version(binary: &Path, destination: &Path) -> Result<()> {
    let mut image = Image::parse_file(binary)?;
    let mut resources = image.resource_directory().cloned().unwrap_or_default();
    let name = destination.file_name().unwrap_or_default();
    resources.set_version_info(&version_info(&name.to_string_lossy())?)?;
    image.set_resource_directory(resources)?;

    // Windows goes by the directory of resources, but some tools by their section's usual name.
    let mut bytes = image.data().to_vec();
    if let Some(name) = bytes
        .windows(8)
        .take(4096)
        .position(|name| name == b".pedata\0")
    {
        bytes[name..name + 8].copy_from_slice(b".rsrc\0\0\0");
    }
    files::write_if_changed(destination, &bytes)
}

fn version_info(file_name: &str) -> Result<VersionInfo> {
    let (file_type, description) = match file_name.ends_with(".exe") {
        true => (VFT_APP, "Allverb's renderer"),
        false => (VFT_DLL, "Allverb"),
    };
    let [major, minor, patch] = version_numbers()?;
    let version = VersionU32 {
        major: major << 16 | minor,
        minor: patch << 16,
    };
    let strings = [
        ("CompanyName", "Allverb"),
        ("FileDescription", description),
        ("FileVersion", VERSION),
        ("InternalName", "Allverb"),
        ("OriginalFilename", file_name),
        ("ProductName", "Allverb"),
        ("ProductVersion", VERSION),
    ];
    let (language, code_page) = LANGUAGE_AND_CODE_PAGE;
    Ok(VersionInfo {
        info: FixedFileInfo {
            file_version: version,
            product_version: version,
            file_type,
            ..FixedFileInfo::default()
        },
        strings: vec![VersionStringTable {
            key: format!("{language:04X}{code_page:04X}"),
            strings: FromIterator::from_iter(strings.map(|(key, text)| (key.into(), text.into()))),
        }],
        vars: vec![VersionU16 {
            major: language,
            minor: code_page,
        }],
    })
}
