//! Allverb: a reverb, a phaser and a phase equaliser as a VST3 and CLAP plugin.
//!
//! This crate is the glue between a host and `allverb-dsp`, and the editor. Build it with
//! `cargo xtask bundle`, which applies `patches/` to the framework: a plain `cargo build` compiles,
//! but keeps the framework's faults.

mod contain;
pub mod editor;
mod feed;
mod params;
mod processor;
#[cfg(feature = "guarded")]
mod provoke;

use std::sync::Arc;

use nice_plug::prelude::*;

use contain::contain;
use editor::AllverbEditor;
use feed::Feed;
pub use params::AllverbParams;
use processor::Processor;

/// One instance of the plugin.
#[derive(Default)]
pub struct Allverb {
    params: Arc<AllverbParams>,
    feed: Feed,
    /// Present while the host has the instance active.
    processor: Option<Processor>,
}

const fn layout(name: &'static str, inputs: u32, outputs: u32) -> AudioIOLayout {
    AudioIOLayout {
        main_input_channels: NonZeroU32::new(inputs),
        main_output_channels: NonZeroU32::new(outputs),
        names: PortNames {
            layout: Some(name),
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
    // The VST3 wrapper allocates beyond this many automation points in one block.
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

    fn process(
        &mut self,
        buffer: &mut Buffer,
        _aux: &mut AuxiliaryBuffers,
        context: &mut impl ProcessContext<Self>,
    ) -> ProcessStatus {
        #[cfg(feature = "guarded")]
        provoke::before_block(self, buffer.as_slice(), context);
        self.process_or_mute(buffer.as_slice(), context.transport());
        // Hosts ask for the tail when they need it, so automation does not pay to compute it.
        ProcessStatus::KeepAlive
    }

    fn deactivate(&mut self) {
        self.processor = None;
        self.params.tail.set_reverb_is_sounding(false);
    }
}

impl Allverb {
    /// A panic costs this block and the tail.
    fn process_or_mute(&mut self, channels: &mut [&mut [f32]], transport: &Transport) {
        let Some(processor) = &mut self.processor else {
            return;
        };
        if contain(|| processor.process(&self.params, &mut self.feed, transport, channels))
            .is_none()
        {
            channels.iter_mut().for_each(|channel| channel.fill(0.0));
            contain(|| processor.recover(&self.params));
        }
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

    fn remote_controls(&self, context: &mut impl RemoteControlsContext) {
        self.params.add_remote_controls(context);
    }
}

impl Vst3Plugin for Allverb {
    const VST3_CLASS_ID: [u8; 16] = *b"AllverbAllpassFx";
    const VST3_SUBCATEGORIES: &'static [Vst3SubCategory] =
        &[Vst3SubCategory::Fx, Vst3SubCategory::Reverb];
}

nice_export_clap!(Allverb);
nice_export_vst3!(Allverb);
