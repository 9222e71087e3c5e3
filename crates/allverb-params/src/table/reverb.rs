//! The reverb's rows.

use std::ops::RangeInclusive;

use allverb_dsp::settings::{AllpassMode, limits};

use super::row::{Choices, Domain, Row, number, percent};
use super::sync::PRE_DELAY_SYNC;
use crate::Group;
use crate::scale::{Off, Scale, Taper, Unit};

static ALLPASS: Choices<AllpassMode, 2> = Choices::new([
    ("original", "Original", AllpassMode::Original),
    ("true", "True", AllpassMode::True),
]);

pub(super) const ROWS: &[Row] = &[
    Row {
        id: "feedback",
        name: "Feedback",
        group: Group::Reverb,
        domain: number(limits::FEEDBACK, Taper::Decay, Unit::Percent),
        default: 0.84,
        apply: |value, settings| settings.reverb.feedback = value,
        help: "Sets how long the tail lasts: the gain of each trip around the combs.",
    },
    Row {
        id: "delay",
        name: "Delay",
        group: Group::Reverb,
        domain: number(limits::DELAY, Taper::Log, Unit::Percent),
        default: 1.0,
        apply: |value, settings| settings.reverb.delay = value,
        help: "Sets the size of the space by scaling every comb and allpass length.",
    },
    Row {
        id: "mix",
        name: "Mix",
        group: Group::Reverb,
        domain: percent(limits::AMOUNT),
        default: 0.3,
        apply: |value, settings| settings.reverb.mix = value,
        help: "Blends the dry sound with the reverb, at equal power.",
    },
    Row {
        id: "reverb",
        name: "Reverb",
        group: Group::Reverb,
        domain: Domain::Switch,
        default: 1.0,
        apply: |value, settings| settings.reverb.enabled = value > 0.0,
        help: "When off, the dry sound passes at full level and the tail rings out.",
    },
    Row {
        id: "allpass",
        name: "Allpass",
        group: Group::Reverb,
        domain: ALLPASS.domain(),
        default: 1.0,
        apply: |value, settings| settings.reverb.allpass = ALLPASS.meaning(value),
        help: "Chooses Freeverb's original allpasses, which colour the tail, or true, flat ones.",
    },
    Row {
        id: "diffusion",
        name: "Diffusion",
        group: Group::Reverb,
        domain: percent(limits::DIFFUSION),
        default: 0.5,
        apply: |value, settings| settings.reverb.diffusion = value,
        help: "Sets how much the four allpasses smear each echo.",
    },
    Row {
        id: "damping",
        name: "Damping",
        group: Group::Reverb,
        domain: percent(limits::DAMPING),
        default: 0.5,
        apply: |value, settings| settings.reverb.damping = value,
        help: "Makes the treble die away sooner; 100 % is Freeverb's maximum.",
    },
    Row {
        id: "density",
        name: "Density",
        group: Group::Reverb,
        domain: percent(limits::AMOUNT),
        default: 1.0,
        apply: |value, settings| settings.reverb.density = value,
        help: "Thickens the tail by diffusing the input and mixing the combs with each other.",
    },
    Row {
        id: "modulation",
        name: "Modulation",
        group: Group::Reverb,
        domain: percent(limits::AMOUNT),
        default: 0.4,
        apply: |value, settings| settings.reverb.modulation = value,
        help: "Moves the comb lengths slowly, which smooths out metallic ringing.",
    },
    Row {
        id: "pre_delay",
        name: "Pre-Delay",
        group: Group::Reverb,
        domain: number(limits::PRE_DELAY_MS, Taper::Cubic, Unit::Milliseconds),
        default: 0.0,
        apply: |value, settings| settings.reverb.pre_delay_ms = value,
        help: "Holds the reverb back, which keeps the dry sound clear of it.",
    },
    Row {
        id: "pre_delay_sync",
        name: "Pre-Delay Sync",
        group: Group::Reverb,
        domain: PRE_DELAY_SYNC.domain(),
        default: 0.0,
        apply: |value, settings| settings.reverb.pre_delay_beats = PRE_DELAY_SYNC.meaning(value),
        help: "Sets the pre-delay to a note length at the song's tempo.",
    },
    Row {
        id: "width",
        name: "Width",
        group: Group::Reverb,
        domain: percent(limits::AMOUNT),
        default: 1.0,
        apply: |value, settings| settings.reverb.width = value,
        help: "Spreads the reverb from mono to full stereo.",
    },
    Row {
        id: "separation",
        name: "Separation",
        group: Group::Reverb,
        domain: percent(limits::AMOUNT),
        default: 0.0,
        apply: |value, settings| settings.reverb.separation = value,
        help: "Feeds each side of the reverb from its own input, so that the pan survives.",
    },
    Row {
        id: "low_cut",
        name: "Low Cut",
        group: Group::Reverb,
        domain: cut(limits::LOW_CUT_HZ, Off::Bottom),
        default: 0.0,
        apply: |value, settings| settings.reverb.low_cut_hz = unless_off(value),
        help: "Takes the bass below this frequency out of the reverb.",
    },
    Row {
        id: "high_cut",
        name: "High Cut",
        group: Group::Reverb,
        domain: cut(limits::HIGH_CUT_HZ, Off::Top),
        default: f32::INFINITY,
        apply: |value, settings| settings.reverb.high_cut_hz = unless_off(value),
        help: "Takes the treble above this frequency out of the reverb.",
    },
    Row {
        id: "ducking",
        name: "Ducking",
        group: Group::Reverb,
        domain: percent(limits::AMOUNT),
        default: 0.0,
        apply: |value, settings| settings.reverb.ducking = value,
        help: "Pushes the reverb down while the input plays, by up to 24 dB.",
    },
    Row {
        id: "freeze",
        name: "Freeze",
        group: Group::Reverb,
        domain: Domain::Switch,
        default: 0.0,
        apply: |value, settings| settings.reverb.freeze = value > 0.0,
        help: "Holds the present tail and lets no new sound into it.",
    },
    Row {
        id: "clear_tail",
        name: "Clear Tail",
        group: Group::Reverb,
        domain: Domain::Switch,
        default: 0.0,
        apply: |value, settings| settings.reverb.clear_tail = value > 0.0,
        help: "Fades the tail out and empties it each time that it is turned on.",
    },
];

const fn cut(range_hz: RangeInclusive<f32>, off: Off) -> Domain {
    Domain::Number(Scale::new(range_hz, Taper::Log, Unit::Hertz).with_off(off))
}

fn unless_off(frequency_hz: f32) -> Option<f32> {
    frequency_hz.is_normal().then_some(frequency_hz)
}
