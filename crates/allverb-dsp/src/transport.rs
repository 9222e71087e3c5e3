//! What the host says about musical time.

/// What the host says about musical time. The default says nothing, which is harmless.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Transport {
    /// The tempo. Without one, synced controls assume 120.
    pub tempo_bpm: Option<f64>,
    /// The song position of the next sample in quarter notes, while the song plays.
    pub position_beats: Option<f64>,
    /// The length of a bar in quarter notes: 3 in 6/8. Without one, a bar is 4.
    pub bar_beats: Option<f64>,
    /// The position from which bars of this length are counted. It is 0, as without one, until the
    /// metre changes: after five bars of 4/4, the 3/4 that starts at 20 counts from 5.
    pub bar_origin_beats: Option<f64>,
}

impl Transport {
    /// The length of a quarter note, whatever the host reported.
    pub(crate) fn beat_seconds(&self) -> f64 {
        let plausible = self.tempo_bpm.filter(|bpm| (1.0..=2000.0).contains(bpm));
        60.0 / plausible.unwrap_or(120.0)
    }
}
