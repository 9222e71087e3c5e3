//! The rows that make a room of the reverb.

use allverb_dsp::settings::limits;

use super::row::{Domain, Row, cut, hertz, number, percent, unless_off};
use crate::Group;
use crate::scale::{Off, Taper, Unit};

pub(super) const ROWS: &[Row] = &[
    Row {
        id: "early",
        name: "Early",
        group: Group::Reverb,
        domain: percent(limits::AMOUNT),
        default: 0.0,
        apply: |value, settings| settings.reverb.early = value,
        read: |settings| settings.reverb.early,
        help: "Blends early reflections with the tail; 100 % is the reflections alone.",
    },
    Row {
        id: "attack",
        name: "Attack",
        group: Group::Reverb,
        domain: percent(limits::AMOUNT),
        default: 1.0,
        apply: |value, settings| settings.reverb.attack = value,
        read: |settings| settings.reverb.attack,
        help: "Sets how long the tail takes to swell; at 0 % it starts at once.",
    },
    Row {
        id: "low_decay",
        name: "Low Decay",
        group: Group::Reverb,
        domain: number(limits::BAND_DECAY, Taper::Log, Unit::Percent),
        default: 1.0,
        apply: |value, settings| settings.reverb.low_decay = value,
        read: |settings| settings.reverb.low_decay,
        help: "Shortens or lengthens the decay below Low Crossover.",
    },
    Row {
        id: "high_decay",
        name: "High Decay",
        group: Group::Reverb,
        domain: number(limits::BAND_DECAY, Taper::Log, Unit::Percent),
        default: 1.0,
        apply: |value, settings| settings.reverb.high_decay = value,
        read: |settings| settings.reverb.high_decay,
        help: "Shortens or lengthens the decay above High Crossover.",
    },
    Row {
        id: "low_crossover",
        name: "Low Crossover",
        group: Group::Reverb,
        domain: hertz(limits::LOW_CROSSOVER_HZ),
        default: 250.0,
        apply: |value, settings| settings.reverb.low_crossover_hz = value,
        read: |settings| settings.reverb.low_crossover_hz,
        help: "Sets the frequency below which Low Decay acts.",
    },
    Row {
        id: "high_crossover",
        name: "High Crossover",
        group: Group::Reverb,
        domain: hertz(limits::HIGH_CROSSOVER_HZ),
        default: 4000.0,
        apply: |value, settings| settings.reverb.high_crossover_hz = value,
        read: |settings| settings.reverb.high_crossover_hz,
        help: "Sets the frequency above which High Decay acts.",
    },
    Row {
        id: "mono_bass",
        name: "Mono Bass",
        group: Group::Reverb,
        domain: cut(limits::MONO_BASS_HZ, Off::Bottom),
        default: 0.0,
        apply: |value, settings| settings.reverb.mono_bass_hz = unless_off(value),
        read: |settings| settings.reverb.mono_bass_hz.unwrap_or(Off::Bottom.value()),
        help: "Makes the reverb the same on both sides below this frequency.",
    },
    Row {
        id: "auto_level",
        name: "Auto Level",
        group: Group::Reverb,
        domain: Domain::Switch,
        default: 0.0,
        apply: |value, settings| settings.reverb.auto_level = value > 0.0,
        read: |settings| settings.reverb.auto_level.into(),
        help: "Keeps the reverb equally loud, whatever its size and decay.",
    },
];
