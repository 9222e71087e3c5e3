//! Allverb: a reverb, a phaser and a phase equaliser as a VST3 and CLAP plugin.
//!
//! This crate is the glue between a host and `allverb-dsp`, and the editor. Build it with
//! `cargo xtask bundle`, which applies `patches/` to the framework. A plain `cargo build` keeps the
//! framework's faults, so its library has no entry point and no host can load it.

mod clap_presets;
mod contain;
pub mod editor;
mod feed;
mod params;
mod processor;
#[cfg(feature = "guarded")]
mod provoke;
mod song;

use std::sync::Arc;

use nice_plug::prelude::*;

use contain::contain;
use editor::AllverbEditor;
use feed::Feed;
pub use params::AllverbParams;
use processor::Processor;

/// One instance of the plugin.
pub struct Allverb {
    params: Arc<AllverbParams>,
    feed: Feed,
    /// Present while the host has the instance active.
    processor: Option<Processor>,
}

impl Default for Allverb {
    fn default() -> Self {
        Self {
            params: AllverbParams::shared(),
            feed: Feed::default(),
            processor: None,
        }
    }
}

const fn layout(name: &'static str, inputs: u32, outputs: u32) -> AudioIOLayout {
    AudioIOLayout {
        main_input_channels: NonZeroU32::new(inputs),
        main_output_channels: NonZeroU32::new(outputs),
        aux_input_ports: const { &[new_nonzero_u32(2)] },
        names: PortNames {
            layout: Some(name),
            aux_inputs: &["Side-Chain"],
            ..PortNames::const_default()
        },
        ..AudioIOLayout::const_default()
    }
}

impl Plugin for Allverb {
    const NAME: &'static str = "Allverb";
    const VENDOR: &'static str = "Allverb";
    const URL: &'static str = "";
    const EMAIL: &'static str = "";
    const VERSION: &'static str = env!("CARGO_PKG_VERSION");

    // A host that does not choose takes the first.
    const AUDIO_IO_LAYOUTS: &'static [AudioIOLayout] = &[
        layout("Stereo", 2, 2),
        layout("Mono to Stereo", 1, 2),
        layout("Mono", 1, 1),
    ];
    const SAMPLE_ACCURATE_AUTOMATION: bool = true;
    // The VST3 wrapper thins out a block that has more automation points than this.
    const INPUT_EVENT_CAPACITY: usize = 8192;

    type Editor = AllverbEditor;
    type SysExMessage = ();
    type BackgroundTask = ();

    fn params(&self) -> Arc<dyn Params> {
        self.params.clone()
    }

    #[cfg(feature = "guarded")]
    fn task_executor(&mut self) -> TaskExecutor<Self> {
        Box::new(provoke::slow_task)
    }

    fn editor(&mut self, _executor: AsyncExecutor<Self>) -> Option<AllverbEditor> {
        Some(AllverbEditor::new(
            self.params.clone(),
            self.feed.readings(),
        ))
    }

    fn filter_state(state: &mut PluginState) {
        params::repair_state(state);
    }

    fn activate(
        &mut self,
        layout: &AudioIOLayout,
        config: &BufferConfig,
        _context: &mut impl ActivateContext<Self>,
    ) -> bool {
        self.feed.set_sample_rate(config.sample_rate);
        self.params.set_sample_rate(config.sample_rate);
        let input_is_mono = layout.main_input_channels == NonZeroU32::new(1);
        self.processor = contain(|| {
            Processor::new(&self.params, config.sample_rate, input_is_mono)
                .inspect_err(|error| nice_error!("Allverb cannot start: {error}"))
                .ok()
        })
        .flatten();
        self.processor.is_some()
    }

    fn reset(&mut self) {
        if let Some(processor) = &mut self.processor {
            contain(|| processor.reset(&self.params));
        }
    }

    #[cfg(patched_framework)]
    fn resume(&mut self, skipped_samples: u64) {
        if let Some(processor) = &mut self.processor {
            contain(|| processor.resume(&self.params, skipped_samples));
        }
    }

    fn process(
        &mut self,
        buffer: &mut Buffer,
        aux: &mut AuxiliaryBuffers,
        context: &mut impl ProcessContext<Self>,
    ) -> ProcessStatus {
        // It is cut short in a block that is longer than the host announced.
        let side_chain = match aux.inputs.first().map(Buffer::as_slice_immutable) {
            Some([left, right]) if left.len() == buffer.samples() => Some([&**left, &**right]),
            _ => None,
        };
        #[cfg(feature = "guarded")]
        provoke::before_block(self, buffer.as_slice(), context);
        match self.process_or_mute(buffer.as_slice(), side_chain, context.transport()) {
            true => ProcessStatus::Tail(0),
            // Hosts ask for the tail when they need it, so automation does not pay to compute it.
            false => ProcessStatus::KeepAlive,
        }
    }

    fn deactivate(&mut self) {
        self.processor = None;
        self.params.tail.set_reverb_is_sounding(false);
    }
}

impl Allverb {
    /// Says whether the host may stop calling. A panic costs this block and the tail.
    fn process_or_mute(
        &mut self,
        channels: &mut [&mut [f32]],
        side_chain: Option<[&[f32]; 2]>,
        transport: &Transport,
    ) -> bool {
        let Some(processor) = &mut self.processor else {
            return false;
        };
        let (params, feed) = (&self.params, &mut self.feed);
        contain(|| processor.process(params, feed, transport, channels, side_chain)).unwrap_or_else(
            || {
                channels.iter_mut().for_each(|channel| channel.fill(0.0));
                contain(|| processor.recover(params));
                false
            },
        )
    }
}

impl ClapPlugin for Allverb {
    const CLAP_ID: &'static str = "allverb.allverb";
    const CLAP_DESCRIPTION: Option<&'static str> =
        Some("A reverb, a phaser and a phase equaliser made of allpass filters");
    const CLAP_MANUAL_URL: Option<&'static str> = None;
    const CLAP_SUPPORT_URL: Option<&'static str> = None;
    const CLAP_FEATURES: &'static [ClapFeature] = &[
        ClapFeature::AudioEffect,
        ClapFeature::Reverb,
        ClapFeature::Phaser,
        ClapFeature::Equalizer,
        ClapFeature::Stereo,
        ClapFeature::Mono,
    ];

    // We sound the same offline.
    #[cfg(patched_framework)]
    const CLAP_RESTART_FOR_PROCESS_MODE: bool = false;
    #[cfg(patched_framework)]
    const CLAP_PRESET_LOADER: Option<nice_plug::wrapper::clap::PresetLoader> =
        Some(clap_presets::load);

    #[cfg(patched_framework)]
    fn clap_factory(id: &std::ffi::CStr) -> *const std::ffi::c_void {
        clap_presets::factory(id)
    }

    fn remote_controls(&self, context: &mut impl RemoteControlsContext) {
        self.params.add_remote_controls(context);
    }
}

impl Vst3Plugin for Allverb {
    const VST3_CLASS_ID: [u8; 16] = *b"AllverbAllpassFx";
    const VST3_SUBCATEGORIES: &'static [Vst3SubCategory] = &[
        Vst3SubCategory::Fx,
        Vst3SubCategory::Reverb,
        Vst3SubCategory::Modulation,
    ];
}

#[cfg(patched_framework)]
nice_export_clap!(Allverb);
#[cfg(patched_framework)]
nice_export_vst3!(Allverb);
#[cfg(all(patched_framework, target_os = "macos"))]
clap_wrapper::export_auv2!();
