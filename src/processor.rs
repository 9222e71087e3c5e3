//! The audio thread's side of an active instance: the host's block in, the engine's block out.

use allverb_dsp::{Engine, Settings, UnsupportedSampleRate};
use nice_plug::prelude::Transport;

use crate::AllverbParams;
use crate::feed::Feed;

pub(crate) struct Processor {
    engine: Engine,
    /// What the engine was last given. Only the fields whose parameters move are rewritten.
    settings: Settings,
    input_is_mono: bool,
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
        })
    }

    pub fn reset(&mut self, params: &AllverbParams) {
        self.engine.reset();
        self.report_sounding(params);
    }

    /// Starts afresh after a panic, which may have left the settings or the engine half written.
    pub fn recover(&mut self, params: &AllverbParams) {
        self.reset(params);
        self.settings = params.settings();
        self.engine.set_settings(&self.settings);
    }

    pub fn process(
        &mut self,
        params: &AllverbParams,
        feed: &mut Feed,
        transport: &Transport,
        channels: &mut [&mut [f32]],
    ) {
        #[cfg(feature = "guarded")]
        crate::provoke::in_block(channels);
        if params.apply_changes(&mut self.settings) {
            self.engine.set_settings(&self.settings);
            params.tail.mark_changed();
        }
        let transport = musical_time(transport);
        self.engine.set_transport(transport);
        match channels {
            [mono] => {
                feed.input([mono, mono], &transport);
                self.engine.process_mono(mono);
                feed.output([mono, mono], &self.engine);
            }
            [left, right] => {
                if self.input_is_mono {
                    right.copy_from_slice(left);
                }
                feed.input([left, right], &transport);
                self.engine.process_stereo(left, right);
                feed.output([left, right], &self.engine);
            }
            _ => {}
        }
        self.report_sounding(params);
    }

    fn report_sounding(&self, params: &AllverbParams) {
        let is_sounding = self.engine.reverb_is_sounding();
        params.tail.set_reverb_is_sounding(is_sounding);
    }
}

fn musical_time(host: &Transport) -> allverb_dsp::Transport {
    let signature = host.time_sig_numerator.zip(host.time_sig_denominator);
    let mut time = allverb_dsp::Transport::default();
    time.tempo_bpm = host.tempo;
    time.position_beats = host.pos_beats().filter(|_| host.playing);
    time.bar_beats = signature
        .filter(|&(notes, note_value)| notes > 0 && note_value > 0)
        .map(|(notes, note_value)| 4.0 * f64::from(notes) / f64::from(note_value));
    time
}
