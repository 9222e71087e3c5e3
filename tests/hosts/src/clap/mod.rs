//! The CLAP host, on clack-host.

mod callbacks;
mod processor;

use std::ffi::CString;
use std::path::Path;
use std::sync::atomic::Ordering::Relaxed;

use allverb_params::Param;
use clack_extensions::audio_ports_config::{AudioPortsConfigBuffer, PluginAudioPortsConfig};
use clack_extensions::gui::{GuiApiType, GuiConfiguration, PluginGui, Window};
use clack_extensions::latency::PluginLatency;
use clack_extensions::params::{ParamInfoBuffer, ParamInfoFlags, PluginParams};
use clack_extensions::remote_controls::{PluginRemoteControls, RemoteControlsPageBuffer};
use clack_extensions::state::PluginState;
use clack_host::extensions::{Extension, PluginExtensionSide};
use clack_host::prelude::*;

use crate::{
    AudioThread, Lifecycle, MAX_BLOCK_SAMPLES, MainThread, ParamInfo, RemotePage, Requests,
};
use callbacks::{Counts, Host, TailListener};
use processor::Processor;

pub struct Clap {
    instance: PluginInstance<Host>,
    id: CString,
    param_ids: Vec<ClapId>,
    has_editor: bool,
}

impl Clap {
    pub fn new(library: &Path) -> Self {
        #[expect(unsafe_code)]
        // SAFETY: The library is our own plugin.
        let entry = unsafe { PluginEntry::load(library) }.unwrap();
        let descriptor = entry.get_plugin_factory().unwrap().plugin_descriptor(0);
        let id = descriptor.unwrap().id().unwrap().to_owned();
        let host = HostInfo::new("Allverb's tests", "Allverb", "", "1").unwrap();
        let instance = PluginInstance::new(|_| Counts::default(), |_| (), &entry, &id, &host);
        let mut clap = Self {
            instance: instance.unwrap(),
            id,
            param_ids: Vec::new(),
            has_editor: false,
        };
        let ids = (0..clap.param_count()).map(|index| clap.param_info(index).unwrap().id);
        clap.param_ids = ids.map(ClapId::new).collect();
        clap
    }

    fn extension<E>(&mut self) -> (E, PluginMainThreadHandle<'_>)
    where
        E: Extension<ExtensionSide = PluginExtensionSide>,
    {
        let extension = self.instance.plugin_shared_handle().get_extension();
        (extension.unwrap(), self.instance.plugin_handle())
    }
}

/// CLAP counts a stepped parameter in steps.
fn top_value(param: Param) -> f64 {
    param.step_count().unwrap_or(1) as f64
}

fn text(bytes: &[u8]) -> String {
    String::from_utf8(bytes.to_vec()).unwrap()
}

impl MainThread for Clap {
    fn plugin_id(&mut self) -> String {
        text(self.id.as_bytes())
    }

    fn param_count(&mut self) -> u32 {
        let (params, plugin) = self.extension::<PluginParams>();
        params.count(&plugin)
    }

    fn param_info(&mut self, index: u32) -> Option<ParamInfo> {
        let (params, plugin) = self.extension::<PluginParams>();
        let mut buffer = ParamInfoBuffer::new();
        let info = params.get_info(&plugin, index, &mut buffer)?;
        let is_stepped = info.flags.contains(ParamInfoFlags::IS_STEPPED);
        assert!(info.min_value == 0.0 && (is_stepped || info.max_value == 1.0));
        Some(ParamInfo {
            id: info.id.get(),
            name: text(info.name),
            group: text(info.module),
            step_count: if is_stepped { info.max_value as u32 } else { 0 },
            default: (info.default_value / info.max_value) as f32,
            is_automatable: info.flags.contains(ParamInfoFlags::IS_AUTOMATABLE),
            is_bypass: info.flags.contains(ParamInfoFlags::IS_BYPASS),
        })
    }

    fn position(&mut self, param: Param) -> f32 {
        let id = self.param_ids[param.index()];
        let (params, plugin) = self.extension::<PluginParams>();
        (params.get_value(&plugin, id).unwrap() / top_value(param)) as f32
    }

    fn text(&mut self, param: Param, position: f32) -> String {
        let id = self.param_ids[param.index()];
        let (params, plugin) = self.extension::<PluginParams>();
        let (value, buffer) = (f64::from(position) * top_value(param), &mut [0; 128]);
        text(params.value_to_text(&plugin, id, value, buffer).unwrap())
    }

    fn parse(&mut self, param: Param, text: &str) -> Option<f32> {
        let id = self.param_ids[param.index()];
        let (params, plugin) = self.extension::<PluginParams>();
        let value = params.text_to_value(&plugin, id, &CString::new(text).unwrap())?;
        Some((value / top_value(param)) as f32)
    }

    fn remote_pages(&mut self) -> Vec<RemotePage> {
        let (controls, plugin) = self.extension::<PluginRemoteControls>();
        let page = |index| {
            let mut buffer = RemoteControlsPageBuffer::new();
            let page = controls.get(&plugin, index, &mut buffer).unwrap();
            RemotePage {
                name: format!("{}/{}", text(page.section_name), text(page.page_name)),
                ids: page.param_ids.iter().flatten().map(|id| id.get()).collect(),
            }
        };
        (0..controls.count(&plugin)).map(page).collect()
    }

    fn latency_samples(&mut self) -> u32 {
        let (latency, plugin) = self.extension::<PluginLatency>();
        latency.get(&plugin)
    }

    // The framework puts the length in front of the JSON.
    fn save(&mut self) -> Vec<u8> {
        let (state, plugin) = self.extension::<PluginState>();
        let mut length = Vec::new();
        state.save(&plugin, &mut length).unwrap();
        let json = length.split_off(size_of::<u64>());
        assert_eq!(length, (json.len() as u64).to_le_bytes());
        json
    }

    fn load(&mut self, json: &[u8]) -> bool {
        let (state, plugin) = self.extension::<PluginState>();
        let stream = [&(json.len() as u64).to_le_bytes(), json].concat();
        state.load(&plugin, &mut &stream[..]).is_ok()
    }

    fn create_editor(&mut self) -> bool {
        let (gui, plugin) = self.extension::<PluginGui>();
        let embedded = GuiConfiguration {
            api_type: GuiApiType::X11,
            is_floating: false,
        };
        self.has_editor = gui.create(&plugin, embedded).is_ok();
        self.has_editor
    }

    fn open_editor(&mut self, parent: u32) -> bool {
        if !self.has_editor && !self.create_editor() {
            return false;
        }
        let (gui, plugin) = self.extension::<PluginGui>();
        #[expect(unsafe_code)]
        // SAFETY: An X11 window is only a number, which the server checks.
        let attached = unsafe { gui.set_parent(&plugin, Window::from_x11_handle(parent as _)) };
        attached.is_ok() && gui.show(&plugin).is_ok()
    }

    fn close_editor(&mut self) {
        if std::mem::take(&mut self.has_editor) {
            let (gui, plugin) = self.extension::<PluginGui>();
            gui.destroy(&plugin);
        }
    }

    fn idle(&mut self) {
        self.instance.call_on_main_thread_callback();
    }

    fn requests(&mut self) -> Requests {
        self.instance.access_shared_handler(|counts| Requests {
            callbacks: counts.callbacks.load(Relaxed),
            tail_changes: counts.tail_changes.load(Relaxed),
            ..Requests::default()
        })
    }
}

impl Lifecycle for Clap {
    fn select_layout(&mut self, inputs: usize, outputs: usize) -> bool {
        let (layouts, plugin) = self.extension::<PluginAudioPortsConfig>();
        let count = layouts.count(&plugin);
        let id = (0..count).find_map(|index| {
            let mut buffer = AudioPortsConfigBuffer::new();
            let layout = layouts.get(&plugin, index, &mut buffer)?;
            let ports = [layout.main_input?, layout.main_output?];
            let channels = ports.map(|port| port.channel_count as usize);
            (channels == [inputs, outputs]).then_some(layout.id)
        });
        // A layout that is not on offer has no id, so the plugin gets one that it never gave.
        let id = id.unwrap_or(ClapId::new(count));
        layouts.select(&plugin, id).is_ok()
    }

    fn activate(&mut self, sample_rate_hz: f64) -> Option<Box<dyn AudioThread>> {
        let configuration = PluginAudioConfiguration {
            sample_rate: sample_rate_hz,
            min_frames_count: 1,
            max_frames_count: MAX_BLOCK_SAMPLES as u32,
        };
        let tail = self.extension().0;
        let stopped = (self.instance).activate(|counts, _| TailListener(counts), configuration);
        Some(Box::new(Processor {
            processor: stopped.ok()?.start_processing().unwrap(),
            tail,
            param_ids: self.param_ids.clone(),
            ports: [(); 2].map(|()| AudioPorts::with_capacity(2, 1)),
        }))
    }

    fn deactivate(&mut self) {
        self.instance.try_deactivate().unwrap();
    }
}
