//! The host's transport as the engine's musical time.

use nice_plug::prelude::Transport;

/// How far a host's bar line may be from where its position says, as after rounding to a block.
const SLACK_BEATS: f64 = 0.25;

/// A smaller step in the song is the host's rounding.
const SHORTEST_SKIP_SAMPLES: f64 = 16.0;

/// Follows the song from block to block.
#[derive(Default)]
pub(crate) struct Song {
    /// Where the next block starts if the song plays on, and at what tempo.
    expected: Option<(f64, f64)>,
    last_bar_start_beats: Option<f64>,
    /// Ardour 7, for one, gives four times the bar's number as its start.
    bar_starts_are_wrong: bool,
    /// The length of a bar and its origin, as far as listening to the song tells.
    counted: Option<(f64, f64)>,
}

impl Song {
    /// How many samples of the song have gone by since the last block, if any.
    pub fn skipped_samples(&self, host: &Transport) -> Option<u64> {
        let (expected_beats, tempo_bpm) = self.expected?;
        let position_beats = host.pos_beats()?;
        let samples = (position_beats - expected_beats) / beats_per_sample(tempo_bpm, host);
        (host.playing && host.tempo == Some(tempo_bpm) && samples >= SHORTEST_SKIP_SAMPLES)
            .then_some(samples.round() as u64)
    }

    /// The musical time at the start of a block.
    pub fn follow(&mut self, host: &Transport, block_samples: usize) -> allverb_dsp::Transport {
        let signature = host.time_sig_numerator.zip(host.time_sig_denominator);
        let mut time = allverb_dsp::Transport::default();
        time.tempo_bpm = host.tempo;
        time.position_beats = host.pos_beats().filter(|_| host.playing);
        time.bar_beats = signature
            .filter(|&(notes, note_value)| notes > 0 && note_value > 0)
            .map(|(notes, note_value)| 4.0 * f64::from(notes) / f64::from(note_value));
        if let Some((position_beats, bar_beats)) = host.pos_beats().zip(time.bar_beats) {
            let counted = self.count_bars(position_beats, bar_beats);
            let given = self.given_origin(host, position_beats, bar_beats);
            time.bar_origin_beats = given.or(Some(counted));
        }
        self.expected = (time.position_beats.zip(host.tempo)).map(|(beats, tempo_bpm)| {
            let block_beats = block_samples as f64 * beats_per_sample(tempo_bpm, host);
            (beats + block_beats, tempo_bpm)
        });
        time
    }

    /// The origin of the bars by the host's word, until that has proved false.
    fn given_origin(
        &mut self,
        host: &Transport,
        position_beats: f64,
        bar_beats: f64,
    ) -> Option<f64> {
        let start_beats = host.bar_start_pos_beats?;
        // A long block keeps its first bar's start, so only a new one can be judged.
        let is_new = self.last_bar_start_beats.replace(start_beats) != Some(start_beats);
        let in_the_bar = start_beats - SLACK_BEATS..start_beats + bar_beats + SLACK_BEATS;
        self.bar_starts_are_wrong |=
            is_new && position_beats >= 0.0 && !in_the_bar.contains(&position_beats);
        // VST3 gives no number. This guess is the same wherever playback starts.
        let number = (host.bar_number.filter(|&number| number > 0))
            .map_or_else(|| whole_bars(start_beats, bar_beats), f64::from);
        (!self.bar_starts_are_wrong).then_some(start_beats - number * bar_beats)
    }

    /// The origin of the bars, from the changes of metre that the song has played through.
    fn count_bars(&mut self, position_beats: f64, bar_beats: f64) -> f64 {
        let (old_bar_beats, mut origin_beats) = self.counted.unwrap_or((bar_beats, 0.0));
        if bar_beats != old_bar_beats {
            let bars = whole_bars(position_beats - origin_beats, old_bar_beats);
            let line_beats = origin_beats + bars * old_bar_beats;
            let is_near = |beats: f64| (position_beats - beats).abs() < SLACK_BEATS;
            let plays_on = self.expected.is_some_and(|(beats, _)| is_near(beats));
            origin_beats = match plays_on && is_near(line_beats) {
                true => line_beats - bars * bar_beats,
                false => 0.0,
            };
        }
        self.counted = Some((bar_beats, origin_beats));
        origin_beats
    }
}

fn beats_per_sample(tempo_bpm: f64, host: &Transport) -> f64 {
    tempo_bpm / 60.0 / f64::from(host.sample_rate)
}

/// Rounded down, but for a hair.
fn whole_bars(beats: f64, bar_beats: f64) -> f64 {
    (beats / bar_beats + 1e-3).floor()
}
