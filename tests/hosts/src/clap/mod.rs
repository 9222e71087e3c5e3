//! The CLAP host, on clack-host.

mod callbacks;
mod presets;
mod processor;

use std::ffi::CString;
use std::path::Path;
use std::sync::Arc;

use allverb_params::Param;
use clack_extensions::audio_ports::{AudioPortFlags, AudioPortInfoBuffer, PluginAudioPorts};
use clack_extensions::audio_ports_config::{AudioPortsConfigBuffer, PluginAudioPortsConfig};
use clack_extensions::gui::{GuiApiType, GuiConfiguration, GuiSize, PluginGui, Window};
use clack_extensions::latency::PluginLatency;
use clack_extensions::params::{ParamInfoBuffer, ParamInfoFlags, PluginParams};
use clack_extensions::remote_controls::{PluginRemoteControls, RemoteControlsPageBuffer};
use clack_extensions::render::{PluginRender, RenderMode};
use clack_extensions::state::PluginState;
use clack_host::extensions::{Extension, PluginExtensionSide};
use clack_host::prelude::*;
use fastrand::Rng;

use crate::log::Log;
use crate::trickle::Trickle;
use crate::{
    AudioThread, Lifecycle, MAX_BLOCK_SAMPLES, MainThread, ParamInfo, Port, Quirks, RemotePage,
    Requests, Timed,
};
use callbacks::{Callbacks, Host, Listener};
pub use presets::FoundPreset;
use processor::Processor;

/// An instance in the CLAP host, for the calls that only CLAP has.
pub struct Clap {
    instance: PluginInstance<Host>,
    entry: PluginEntry,
    id: CString,
    param_ids: Vec<ClapId>,
    has_editor: bool,
    quirks: Quirks,
    log: Arc<Log>,
}

impl Clap {
    pub(crate) fn new(library: &Path, quirks: Quirks, log: Arc<Log>) -> Self {
        #[expect(unsafe_code)]
        // SAFETY: The library is our own plugin.
        let entry = unsafe { PluginEntry::load(library) }.unwrap();
        let descriptor = entry.get_plugin_factory().unwrap().plugin_descriptor(0);
        let id = descriptor.unwrap().id().unwrap().to_owned();
        let callbacks = Callbacks {
            log: log.clone(),
            has_extensions: !quirks.lacks_extensions,
        };
        let instance = PluginInstance::<Host>::new(
            |_| callbacks,
            |shared| Listener(&shared.log),
            &entry,
            &id,
            &host_info(),
        );
        let mut clap = Self {
            instance: instance.unwrap(),
            entry,
            id,
            param_ids: Vec::new(),
            has_editor: false,
            quirks,
            log,
        };
        let ids = (0..clap.param_count()).map(|index| clap.param_info(index).unwrap().id);
        clap.param_ids = ids.map(ClapId::new).collect();
        clap
    }

    /// Begins or ends a bounce.
    pub fn set_offline(&mut self, is_offline: bool) {
        let (render, plugin) = self.extension::<PluginRender>();
        let mode = if is_offline {
            RenderMode::Offline
        } else {
            RenderMode::Realtime
        };
        render.set(&plugin, mode).unwrap();
    }

    /// A parameter's default, its value and the value of `typed`, as the plugin gives them.
    pub fn raw_values(&mut self, param: Param, typed: &str) -> [f64; 3] {
        let (id, mut buffer) = (self.param_ids[param.index()], ParamInfoBuffer::new());
        let (params, plugin) = self.extension::<PluginParams>();
        let info = params.get_info(&plugin, param.index() as u32, &mut buffer);
        let typed = params.text_to_value(&plugin, id, &CString::new(typed).unwrap());
        [
            info.map(|info| info.default_value),
            params.get_value(&plugin, id),
            typed,
        ]
        .map(Option::unwrap)
    }

    fn extension<E>(&mut self) -> (E, PluginMainThreadHandle<'_>)
    where
        E: Extension<ExtensionSide = PluginExtensionSide>,
    {
        let extension = self.instance.plugin_shared_handle().get_extension();
        (extension.unwrap(), self.instance.plugin_handle())
    }
}

fn host_info() -> HostInfo {
    HostInfo::new("Allverb's tests", "Allverb", "", "1").unwrap()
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
            is_menu: info.flags.contains(ParamInfoFlags::IS_ENUM),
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

    fn ports(&mut self) -> [Vec<Port>; 2] {
        let (ports, plugin) = self.extension::<PluginAudioPorts>();
        [true, false].map(|is_input| {
            let port = |index| {
                let mut buffer = AudioPortInfoBuffer::new();
                let info = ports.get(&plugin, index, is_input, &mut buffer).unwrap();
                Port {
                    id: info.id.get(),
                    name: text(info.name),
                    channels: info.channel_count as usize,
                    is_main: info.flags.contains(AudioPortFlags::IS_MAIN),
                }
            };
            (0..ports.count(&plugin, is_input)).map(port).collect()
        })
    }

    fn latency_samples(&mut self) -> u32 {
        let (latency, plugin) = self.extension::<PluginLatency>();
        latency.get(&plugin)
    }

    // The framework puts the length in front of the JSON.
    fn save(&mut self) -> Vec<u8> {
        let mut stream = Trickle::new(&[], self.quirks);
        let (state, plugin) = self.extension::<PluginState>();
        state.save(&plugin, &mut stream).unwrap();
        let mut length = stream.contents();
        let json = length.split_off(size_of::<u64>());
        assert_eq!(length, (json.len() as u64).to_le_bytes());
        json
    }

    fn load(&mut self, json: &[u8]) -> bool {
        let bytes = [&(json.len() as u64).to_le_bytes(), json].concat();
        let mut stream = Trickle::new(&bytes, self.quirks);
        let (state, plugin) = self.extension::<PluginState>();
        state.load(&plugin, &mut stream).is_ok()
    }

    fn create_editor(&mut self) -> bool {
        let (gui, plugin) = self.extension::<PluginGui>();
        let embedded = GuiConfiguration {
            api_type: GuiApiType::default_for_current_platform().unwrap(),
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
        // SAFETY: A window is only a number on both systems, which they check.
        let attached = unsafe {
            let parent = match cfg!(windows) {
                true => Window::from_win32_hwnd(parent as usize as _),
                false => Window::from_x11_handle(parent as _),
            };
            gui.set_parent(&plugin, parent)
        };
        attached.is_ok() && gui.show(&plugin).is_ok()
    }

    fn editor_size(&mut self) -> (u32, u32) {
        let (gui, plugin) = self.extension::<PluginGui>();
        let size = gui.get_size(&plugin).unwrap();
        (size.width, size.height)
    }

    fn resize_editor(&mut self, width: u32, height: u32) {
        let (gui, plugin) = self.extension::<PluginGui>();
        let size = gui.adjust_size(&plugin, GuiSize { width, height });
        gui.set_size(&plugin, size.unwrap()).unwrap();
    }

    fn set_scale(&mut self, scale: f32) -> bool {
        let (gui, plugin) = self.extension::<PluginGui>();
        gui.set_scale(&plugin, scale.into()).is_ok()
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
        self.log.requests().clone()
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
        let (tail, params) = (self.extension().0, self.extension().0);
        let stopped = (self.instance).activate(|shared, _| Listener(&shared.log), configuration);
        Some(Box::new(Processor {
            processor: stopped.ok()?.into(),
            tail,
            params,
            param_ids: self.param_ids.clone(),
            log: self.log.clone(),
        }))
    }

    fn deactivate(&mut self) {
        self.instance.try_deactivate().unwrap();
    }

    fn flush_inactive(&mut self, events: &[Timed]) {
        let (params, queue) = (
            self.extension::<PluginParams>().0,
            processor::queue(&self.param_ids, events),
        );
        let mut plugin = self.instance.inactive_plugin_handle().unwrap();
        params.flush(&mut plugin, &queue.as_input(), &mut OutputEvents::void());
    }

    fn chatter(&mut self, rng: &mut Rng) {
        self.set_offline(rng.bool());
    }
}
