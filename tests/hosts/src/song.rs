//! The host's transport.

/// A playing song.
#[derive(Clone, Copy, Debug)]
pub struct Song {
    /// Quarter notes a minute.
    pub tempo_bpm: f64,
    /// Quarter notes since the start.
    pub position_beats: f64,
    /// The time signature.
    pub signature: (u16, u16),
    /// The present bar, if the host tells. If not, a CLAP plugin gets zeros.
    pub bar: Option<Bar>,
}

/// One bar of a song.
#[derive(Clone, Copy, Debug, Default)]
pub struct Bar {
    /// Its position.
    pub start_beats: f64,
    /// The bars before it. VST3 does not pass this on.
    pub number: i32,
}

impl Song {
    /// A place in a song that has had this signature from the start.
    pub fn at(position_beats: f64, tempo_bpm: f64, signature: (u16, u16)) -> Self {
        let mut song = Self {
            tempo_bpm,
            position_beats,
            signature,
            bar: Some(Bar::default()),
        };
        song.advance(0.0);
        song
    }

    /// Plays on.
    pub fn advance(&mut self, seconds: f64) {
        self.position_beats += seconds / 60.0 * self.tempo_bpm;
        let bar_beats = 4.0 * f64::from(self.signature.0) / f64::from(self.signature.1);
        if let Some(bar) = &mut self.bar {
            let bars = ((self.position_beats - bar.start_beats) / bar_beats + 1e-9).floor();
            bar.start_beats += bars * bar_beats;
            bar.number = bar.number.saturating_add(bars as i32);
        }
    }
}
