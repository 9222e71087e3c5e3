//! The audio thread's side of an active instance: the host's block in, the engine's block out.

use allverb_dsp::{Engine, Settings, UnsupportedSampleRate};
use nice_plug::prelude::Transport;

use crate::AllverbParams;
use crate::feed::Feed;
use crate::params::TailNews;
use crate::song::Song;

pub(crate) struct Processor {
    engine: Engine,
    /// What the engine was last given. Only the fields whose parameters move are rewritten.
    settings: Settings,
    input_is_mono: bool,
    song: Song,
    tail_news: TailNews,
    /// Whether the host says how long it has let us sleep. If not, the song has to.
    host_keeps_time: bool,
}

impl Processor {
    pub fn new(
        params: &AllverbParams,
        sample_rate_hz: f32,
        input_is_mono: bool,
    ) -> Result<Self, UnsupportedSampleRate> {
        let settings = params.settings();
        let mut engine = Engine::new(sample_rate_hz)?;
        engine.set_settings(&settings);
        Ok(Self {
            engine,
            settings,
            input_is_mono,
            song: Song::default(),
            tail_news: TailNews::default(),
            host_keeps_time: false,
        })
    }

    pub fn reset(&mut self, params: &AllverbParams) {
        self.engine.reset();
        self.song = Song::default();
        self.report_sounding(params);
    }

    /// Starts afresh after a panic, which may have left the settings or the engine half written.
    pub fn recover(&mut self, params: &AllverbParams) {
        self.reset(params);
        self.settings = params.settings();
        self.engine.set_settings(&self.settings);
    }

    /// Lets the time pass in which the host did not call. What moved meanwhile has settled by now.
    #[cfg(patched_framework)]
    pub fn resume(&mut self, params: &AllverbParams, skipped_samples: u64) {
        self.host_keeps_time = true;
        if skipped_samples > 0 {
            self.follow_params(params, skipped_samples as usize);
            self.engine.sleep(skipped_samples);
        }
    }

    /// Says whether the block is silent and the engine may sleep.
    pub fn process(
        &mut self,
        params: &AllverbParams,
        feed: &mut Feed,
        transport: &Transport,
        channels: &mut [&mut [f32]],
        side_chain: Option<[&[f32]; 2]>,
    ) -> bool {
        #[cfg(feature = "guarded")]
        crate::provoke::in_block(channels, side_chain);
        if !self.host_keeps_time
            && let Some(samples) = self.song.skipped_samples(transport)
        {
            self.engine.sleep(samples);
        }
        let samples = channels.first().map_or(0, |channel| channel.len());
        self.follow_params(params, samples);
        let transport = self.song.follow(transport, samples);
        self.engine.set_transport(transport);
        match channels {
            [mono] => {
                feed.input([mono, mono], &transport);
                feed.record([mono, mono], side_chain);
                self.engine
                    .process_mono_watching(mono, |wet| feed.tail(wet));
                feed.output([mono, mono], &self.engine);
            }
            [left, right] => {
                if self.input_is_mono {
                    right.copy_from_slice(left);
                }
                feed.input([left, right], &transport);
                feed.record([left, right], side_chain);
                self.engine
                    .process_stereo_watching(left, right, |wet| feed.tail(wet));
                feed.output([left, right], &self.engine);
            }
            _ => {}
        }
        self.report_sounding(params);
        self.engine.may_sleep() && channels.iter().all(|channel| is_silent(channel))
    }

    fn follow_params(&mut self, params: &AllverbParams, coming_samples: usize) {
        let changed = params.apply_changes(&mut self.settings);
        if changed {
            self.engine.set_settings(&self.settings);
        }
        if self.tail_news.is_due(changed, coming_samples) {
            params.tail.mark_changed();
        }
    }

    fn report_sounding(&self, params: &AllverbParams) {
        let is_sounding = self.engine.reverb_is_sounding();
        params.tail.set_reverb_is_sounding(is_sounding);
    }
}

/// Stops early at a sound, yet looks at a vector of samples at a time.
fn is_silent(samples: &[f32]) -> bool {
    let is_zero = |run: &[f32]| run.iter().fold(true, |all, &sample| all & (sample == 0.0));
    samples.chunks(32).all(is_zero)
}
