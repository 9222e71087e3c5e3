//! The CLAP host's preset browser.

use std::ffi::{CStr, CString};
use std::fs;
use std::path::{Path, PathBuf};

use clack_extensions::preset_discovery::prelude::*;
use clack_host::prelude::HostError;

use super::{Clap, host_info, text};

/// A preset as the browser lists it.
#[derive(Clone, Debug, Default)]
pub struct FoundPreset {
    /// What it is called.
    pub name: String,
    /// What it is for.
    pub description: String,
    /// Its tags.
    pub features: Vec<String>,
    /// The plugins that it suits.
    pub plugin_ids: Vec<String>,
    /// Where it is, unless it is built in.
    pub file: Option<PathBuf>,
    /// Which one of those in that place it is.
    pub key: Option<CString>,
}

impl Clap {
    /// Every preset in the places that the plugin names, and the errors on the way.
    pub fn find_presets(&self) -> (Vec<FoundPreset>, Vec<String>) {
        let factory = self.entry.get_factory::<PresetDiscoveryFactory>().unwrap();
        let id = factory.get_provider_descriptor(0).unwrap().id().unwrap();
        let provider = Provider::instantiate(Index::default(), &self.entry, id, &host_info());
        let (mut provider, mut browser) = (provider.unwrap(), Browser::default());
        for file in provider.indexer().places() {
            let path = file.as_deref().map(c_path);
            browser.file = file;
            provider.get_metadata(location(path.as_deref()), &mut browser);
        }
        (browser.presets, browser.errors)
    }

    /// Says whether the plugin took it.
    pub fn load_preset(&mut self, preset: &FoundPreset) -> bool {
        let (loader, plugin) = self.extension::<PluginPresetLoad>();
        let path = preset.file.as_deref().map(c_path);
        (loader.load_from_location(&plugin, location(path.as_deref()), preset.key.as_deref()))
            .is_ok()
    }
}

fn c_path(path: &Path) -> CString {
    CString::new(path.to_str().unwrap()).unwrap()
}

fn location(file: Option<&CStr>) -> Location<'_> {
    file.map_or(Location::Plugin, |path| Location::File { path })
}

#[derive(Default)]
struct Index {
    /// `None` is the plugin itself.
    folders: Vec<Option<PathBuf>>,
    extension: String,
}

impl Index {
    fn places(&self) -> Vec<Option<PathBuf>> {
        let mut places = Vec::new();
        for folder in &self.folders {
            let Some(folder) = folder else {
                places.push(None);
                continue;
            };
            let files = fs::read_dir(folder)
                .unwrap()
                .map(|file| file.unwrap().path());
            let is_preset = |file: &PathBuf| file.extension() == Some(self.extension.as_ref());
            places.extend(files.filter(is_preset).map(Some));
        }
        places
    }
}

impl IndexerImpl for Index {
    fn declare_filetype(&mut self, file_type: FileType) -> Result<(), HostError> {
        self.extension = text(file_type.file_extension.unwrap().to_bytes());
        Ok(())
    }

    fn declare_location(&mut self, info: LocationInfo) -> Result<(), HostError> {
        self.folders.push(match info.location {
            Location::Plugin => None,
            Location::File { path } => Some(text(path.to_bytes()).into()),
        });
        Ok(())
    }

    fn declare_soundpack(&mut self, _: Soundpack) -> Result<(), HostError> {
        Ok(())
    }
}

#[derive(Default)]
struct Browser {
    file: Option<PathBuf>,
    presets: Vec<FoundPreset>,
    errors: Vec<String>,
}

impl Browser {
    fn present(&mut self) -> &mut FoundPreset {
        self.presets.last_mut().unwrap()
    }
}

impl MetadataReceiverImpl for Browser {
    fn on_error(&mut self, _: i32, message: Option<&CStr>) {
        self.errors.push(text(message.unwrap().to_bytes()));
    }

    fn begin_preset(&mut self, name: Option<&CStr>, key: Option<&CStr>) -> Result<(), HostError> {
        self.presets.push(FoundPreset {
            name: text(name.unwrap().to_bytes()),
            file: self.file.clone(),
            key: key.map(CStr::to_owned),
            ..FoundPreset::default()
        });
        Ok(())
    }

    fn add_plugin_id(&mut self, plugin: UniversalPluginId) {
        self.present().plugin_ids.push(text(plugin.id.to_bytes()));
    }

    fn set_description(&mut self, description: &CStr) {
        self.present().description = text(description.to_bytes());
    }

    fn add_feature(&mut self, feature: &CStr) {
        self.present().features.push(text(feature.to_bytes()));
    }

    fn set_soundpack_id(&mut self, _: &CStr) {}
    fn set_flags(&mut self, _: Flags) {}
    fn add_creator(&mut self, _: &CStr) {}
    fn set_timestamps(&mut self, _: Option<Timestamp>, _: Option<Timestamp>) {}
    fn add_extra_info(&mut self, _: &CStr, _: &CStr) {}
}
