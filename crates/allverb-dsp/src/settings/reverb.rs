//! The reverb's controls.

use super::limits::{self, confine};

/// The reverb's controls.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct ReverbSettings {
    /// When off, the dry sound passes at unity and the tail rings out.
    pub enabled: bool,
    /// The gain of one trip around a comb.
    pub feedback: f32,
    /// Scales every comb and allpass length.
    pub delay: f32,
    /// Dry (0) to wet (1), at equal power.
    pub mix: f32,
    /// The form of the four allpasses.
    pub allpass: AllpassMode,
    /// The coefficient of the four allpasses.
    pub diffusion: f32,
    /// The loss of treble on each trip; 1 is Freeverb's maximum.
    pub damping: f32,
    /// Input diffusion and exchange between the combs.
    pub density: f32,
    /// Slow movement of the comb lengths.
    pub modulation: f32,
    /// The wait before the reverb, unless it is synced.
    pub pre_delay_ms: f32,
    /// The wait before the reverb in quarter notes, instead of `pre_delay_ms`.
    pub pre_delay_beats: Option<f64>,
    /// The wet signal's width: mono (0) to full (1).
    pub width: f32,
    /// At 0 both sides hear left plus right; at 1 each hears its own.
    pub separation: f32,
    /// A high-pass on the wet signal.
    pub low_cut_hz: Option<f32>,
    /// A low-pass on the wet signal.
    pub high_cut_hz: Option<f32>,
    /// How far the input pushes the wet signal down; 1 is up to 24 dB.
    pub ducking: f32,
    /// Holds the tail and takes no input.
    pub freeze: bool,
    /// Turning this on fades the tail out and empties it.
    pub clear_tail: bool,
    /// The tail alone (0) to early reflections alone (1), at equal power.
    pub early: f32,
    /// How long the tail takes to swell: at once (0), or a whole trip through the combs (1).
    pub attack: f32,
    /// Multiplies the decay time below `low_crossover_hz`.
    pub low_decay: f32,
    /// Multiplies the decay time above `high_crossover_hz`.
    pub high_decay: f32,
    /// The border between the low and the middle decay.
    pub low_crossover_hz: f32,
    /// The border between the middle and the high decay.
    pub high_crossover_hz: f32,
    /// Below this frequency the wet signal is the same on both sides.
    pub mono_bass_hz: Option<f32>,
    /// Holds the wet level for pink noise, whatever the size and the decay, and cuts what
    /// lies below 20 Hz.
    pub auto_level: bool,
}

/// The form of the reverb's four allpasses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AllpassMode {
    /// Freeverb's, which ripples by 4.4 dB a stage at its usual coefficient.
    Original,
    /// Schroeder's, which is flat.
    True,
}

impl Default for ReverbSettings {
    fn default() -> Self {
        Self {
            enabled: true,
            feedback: 0.84,
            delay: 1.0,
            mix: 0.3,
            allpass: AllpassMode::True,
            diffusion: 0.5,
            damping: 0.5,
            density: 1.0,
            modulation: 0.4,
            pre_delay_ms: 0.0,
            pre_delay_beats: None,
            width: 1.0,
            separation: 0.0,
            low_cut_hz: None,
            high_cut_hz: None,
            ducking: 0.0,
            freeze: false,
            clear_tail: false,
            early: 0.0,
            attack: 1.0,
            low_decay: 1.0,
            high_decay: 1.0,
            low_crossover_hz: 250.0,
            high_crossover_hz: 4000.0,
            mono_bass_hz: None,
            auto_level: false,
        }
    }
}

impl ReverbSettings {
    /// Whether the tail is held. Turning the reverb off lets a frozen tail ring out.
    pub fn is_frozen(&self) -> bool {
        self.freeze && self.enabled
    }

    /// How far the combs swing, from 0 to 1. Short ones are passed more often, so they swing less
    /// for the same spread of pitch.
    pub(crate) fn swing(&self) -> f32 {
        self.modulation * self.delay.min(1.0)
    }

    /// Low Cut, or the lowest one if only Auto Level asks for it. Rumble below hearing builds up in
    /// a way that no gain could allow for.
    pub(crate) fn acting_low_cut_hz(&self) -> Option<f32> {
        let lowest_hz = *limits::LOW_CUT_HZ.start();
        self.low_cut_hz.or(self.auto_level.then_some(lowest_hz))
    }

    /// The scale of the four allpasses. They hold the sound back too, so Attack shortens them.
    pub(crate) fn allpass_scale(&self) -> f32 {
        const AT_ONCE: f32 = 0.15;
        self.delay - (1.0 - self.attack) * (self.delay - AT_ONCE)
    }

    /// How much of the tail is taken from taps along the combs instead of from their ends. The top
    /// twentieth of Attack leads from the one to the other.
    pub(crate) fn outlet_share(&self) -> f32 {
        (20.0 * (1.0 - self.attack)).min(1.0)
    }

    pub(crate) fn confined(&self) -> Self {
        let default = Self::default();
        let cut = |hz: Option<f32>, range| {
            hz.map(|hz| confine(hz, range, f32::NAN))
                .filter(|hz| !hz.is_nan())
        };
        Self {
            feedback: confine(self.feedback, limits::FEEDBACK, default.feedback),
            delay: confine(self.delay, limits::DELAY, default.delay),
            mix: confine(self.mix, limits::AMOUNT, default.mix),
            diffusion: confine(self.diffusion, limits::DIFFUSION, default.diffusion),
            damping: confine(self.damping, limits::DAMPING, default.damping),
            density: confine(self.density, limits::AMOUNT, default.density),
            modulation: confine(self.modulation, limits::AMOUNT, default.modulation),
            pre_delay_ms: confine(
                self.pre_delay_ms,
                limits::PRE_DELAY_MS,
                default.pre_delay_ms,
            ),
            pre_delay_beats: self.pre_delay_beats.filter(|beats| *beats >= 0.0),
            width: confine(self.width, limits::AMOUNT, default.width),
            separation: confine(self.separation, limits::AMOUNT, default.separation),
            low_cut_hz: cut(self.low_cut_hz, limits::LOW_CUT_HZ),
            high_cut_hz: cut(self.high_cut_hz, limits::HIGH_CUT_HZ),
            ducking: confine(self.ducking, limits::AMOUNT, default.ducking),
            early: confine(self.early, limits::AMOUNT, default.early),
            attack: confine(self.attack, limits::AMOUNT, default.attack),
            low_decay: confine(self.low_decay, limits::BAND_DECAY, default.low_decay),
            high_decay: confine(self.high_decay, limits::BAND_DECAY, default.high_decay),
            low_crossover_hz: confine(
                self.low_crossover_hz,
                limits::LOW_CROSSOVER_HZ,
                default.low_crossover_hz,
            ),
            high_crossover_hz: confine(
                self.high_crossover_hz,
                limits::HIGH_CROSSOVER_HZ,
                default.high_crossover_hz,
            ),
            mono_bass_hz: cut(self.mono_bass_hz, limits::MONO_BASS_HZ),
            ..*self
        }
    }
}
