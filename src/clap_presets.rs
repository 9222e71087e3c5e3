//! The factory's presets and the user's, in a CLAP host's own browser.

#![cfg_attr(
    not(patched_framework),
    expect(dead_code, reason = "only the patched framework asks")
)]

use std::ffi::{CStr, CString, c_void};
use std::path::Path;
use std::sync::LazyLock;

use allverb_presets::{Library, Preset, factory_folder};
use clack_extensions::preset_discovery::prelude::*;
use clack_plugin::factory::{Factory, FactoryImplementation};
use clack_plugin::plugin::PluginError;
use nice_plug::plugin::PluginState;
use nice_plug::prelude::{ClapPlugin, Plugin};

use crate::contain::contain;
use crate::{Allverb, params};

/// The factory for preset discovery if `id` names it, and otherwise null.
pub fn factory(id: &CStr) -> *const c_void {
    static FACTORY: LazyLock<PresetDiscoveryFactoryWrapper<Providers>> = LazyLock::new(|| {
        let descriptor = ProviderDescriptor::new("allverb.presets", "Allverb's presets");
        PresetDiscoveryFactoryWrapper::new(Providers(descriptor.with_vendor(Allverb::VENDOR)))
    });
    match PresetDiscoveryFactory::IDENTIFIERS.contains(&id) {
        true => FACTORY.wrapper().as_raw_ptr().cast(),
        false => std::ptr::null(),
    }
}

/// Loads a file, or else the factory preset whose name is the key.
pub fn load(
    state: &mut PluginState,
    file: Option<&CStr>,
    key: Option<&CStr>,
) -> Result<(), String> {
    let find = || match file {
        Some(file) => read(file),
        None => {
            let name = key.unwrap_or_default().to_string_lossy();
            let mut presets = allverb_presets::factory().iter();
            let preset = presets.find(|preset| preset.is_named(&name)).cloned();
            preset.ok_or_else(|| format!("there is no factory preset named {name:?}"))
        }
    };
    let preset = contain(find).ok_or("Allverb failed to read the preset")??;
    params::write_preset(&preset, state);
    Ok(())
}

fn read(file: &CStr) -> Result<Preset, String> {
    let path = file.to_str().map_err(|_| "the file's path is not UTF-8")?;
    Preset::read(Path::new(path)).map_err(|error| error.to_string())
}

struct Providers(ProviderDescriptor);

impl PresetDiscoveryFactoryImpl for Providers {
    fn provider_count(&self) -> u32 {
        1
    }

    fn provider_descriptor(&self, index: u32) -> Option<&ProviderDescriptor> {
        (index == 0).then_some(&self.0)
    }

    fn create_provider<'a>(
        &'a self,
        indexer: IndexerInfo<'a>,
        id: &CStr,
    ) -> Option<ProviderInstance<'a>> {
        (self.0.id() == Some(id)).then(|| ProviderInstance::new(indexer, &self.0, Presets::declare))
    }
}

struct Presets;

impl Presets {
    /// A host may decline any of these, and the others still count.
    fn declare(mut indexer: Indexer) -> Result<Self, PluginError> {
        let _ = indexer.declare_filetype(FileType {
            name: c"Allverb preset",
            description: None,
            file_extension: Some(c"toml"),
        });
        // Files come first, because clap-validator 0.4.1 deadlocks on two presets in one place.
        let factory = factory_folder().and_then(|folder| folder.to_str().map(c_text));
        let _ = indexer.declare_location(LocationInfo {
            name: c"Factory",
            flags: Flags::IS_FACTORY_CONTENT,
            location: (factory.as_deref()).map_or(Location::Plugin, |path| Location::File { path }),
        });
        // The host watches the folder for presets to come, which it can only do if it exists.
        if let Some(library) = Library::user()
            && std::fs::create_dir_all(library.folder()).is_ok()
            && let Ok(folder) = std::path::absolute(library.folder())
            && let Some(folder) = folder.to_str()
        {
            let _ = indexer.declare_location(LocationInfo {
                name: c"User",
                flags: Flags::IS_USER_CONTENT,
                location: Location::File {
                    path: &c_text(folder),
                },
            });
        }
        Ok(Self)
    }
}

impl ProviderImpl<'_> for Presets {
    fn get_metadata(
        &mut self,
        location: Location,
        receiver: &mut MetadataReceiver,
    ) -> Result<(), PluginError> {
        match location {
            Location::Plugin => {
                for preset in allverb_presets::factory() {
                    describe(preset, Some(&c_text(&preset.name)), receiver)?;
                }
            }
            Location::File { path } => match read(path) {
                Ok(preset) => describe(&preset, None, receiver)?,
                Err(message) => return Err(std::io::Error::other(message).into()),
            },
        }
        Ok(())
    }
}

/// An error says that the host has heard enough.
fn describe(
    preset: &Preset,
    key: Option<&CStr>,
    receiver: &mut MetadataReceiver,
) -> Result<(), PluginError> {
    receiver
        .begin_preset(Some(&c_text(&preset.name)), key)?
        .add_plugin_id(UniversalPluginId::clap(&c_text(Allverb::CLAP_ID)))
        .add_feature(&c_text(&preset.category));
    if !preset.description.is_empty() {
        receiver.set_description(&c_text(&preset.description));
    }
    Ok(())
}

fn c_text(text: &str) -> CString {
    CString::new(text.replace('\0', " ")).unwrap_or_default()
}
