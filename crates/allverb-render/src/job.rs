//! One render, from opening its files to putting the output in place.

use std::path::Path;

use allverb_dsp::Settings;
use anyhow::{Context, Result};
use indicatif::ProgressBar;

use crate::args::Args;
use crate::input::{Input, is_standard};
use crate::output::{Output, Permission};
use crate::render::Renderer;

/// What all the renders of one command share.
pub struct Job<'a> {
    pub args: &'a Args,
    pub settings: Settings,
    pub permission: Permission,
}

impl Job<'_> {
    /// Returns the warnings.
    pub fn render_file(
        &self,
        from: &Path,
        to: &Path,
        progress: ProgressBar,
    ) -> Result<Vec<String>> {
        let mut input = Input::open(from, &self.args.channels)?.mono_or_stereo()?;
        let sample_rate_hz = input.reader.sample_rate_hz();
        let renderer = self.renderer(sample_rate_hz, progress);
        let mut renderer = renderer.with_context(|| format!("cannot render {}", input.name))?;
        let timestamp = input.reader.timestamp();
        let mut output = Output::create(
            to,
            sample_rate_hz,
            self.args.bits,
            timestamp,
            &self.permission,
        )?;
        // A pipe cannot be rewound to its header, and programs misread a WAV that has no length.
        let can_count = is_standard(to) && !is_standard(from) && from.is_file();
        let counted_frames = can_count
            .then(|| Input::open(from, &[])?.count_frames())
            .transpose()?;
        renderer.render_file(&mut input, counted_frames, &mut output)?;
        Ok([input.warnings(), output.finish()?].concat())
    }

    /// Returns the warnings.
    pub fn render_impulse(&self, to: &Path, progress: ProgressBar) -> Result<Vec<String>> {
        let mut renderer = self.renderer(self.args.rate, progress)?;
        let mut output =
            Output::create(to, self.args.rate, self.args.bits, None, &self.permission)?;
        renderer.render_impulse(&mut output)?;
        output.finish()
    }

    fn renderer(&self, sample_rate_hz: u32, progress: ProgressBar) -> Result<Renderer> {
        Renderer::new(
            self.settings,
            sample_rate_hz,
            self.args.tempo,
            self.args.tail,
            progress,
        )
    }
}
