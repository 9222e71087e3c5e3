//! The phaser's rows.

use allverb_dsp::settings::{PhaserRoute, PhaserShape, limits};

use super::row::{Choices, Domain, Row, count, hertz, number, percent};
use super::sync::PHASER_SYNC;
use crate::Group;
use crate::scale::{Taper, Unit};

static ROUTE: Choices<PhaserRoute, 2> = Choices::new([
    ("before_reverb", "Before Reverb", PhaserRoute::BeforeReverb),
    ("tail_only", "Tail Only", PhaserRoute::TailOnly),
]);

static SHAPE: Choices<PhaserShape, 7> = Choices::new([
    ("sine", "Sine", PhaserShape::Sine),
    ("triangle", "Triangle", PhaserShape::Triangle),
    ("ramp_up", "Ramp Up", PhaserShape::RampUp),
    ("ramp_down", "Ramp Down", PhaserShape::RampDown),
    ("square", "Square", PhaserShape::Square),
    ("random", "Random", PhaserShape::Random),
    ("envelope", "Envelope", PhaserShape::Envelope),
]);

pub(super) const ROWS: &[Row] = &[
    Row {
        id: "phaser",
        name: "Phaser",
        group: Group::Phaser,
        domain: Domain::Switch,
        default: 0.0,
        apply: |value, settings| settings.phaser.enabled = value > 0.0,
        read: |settings| settings.phaser.enabled.into(),
        help: "Turns the phaser on.",
    },
    Row {
        id: "phaser_route",
        name: "Phaser Route",
        group: Group::Phaser,
        domain: ROUTE.domain(),
        default: 0.0,
        apply: |value, settings| settings.phaser.route = ROUTE.meaning(value),
        read: |settings| ROUTE.value(settings.phaser.route),
        help: "Phases the whole sound ahead of the reverb, or only the reverb's tail.",
    },
    Row {
        id: "phaser_stages",
        name: "Phaser Stages",
        group: Group::Phaser,
        domain: count(limits::PHASER_STAGES),
        default: 6.0,
        apply: |value, settings| settings.phaser.stages = value as u8,
        read: |settings| settings.phaser.stages.into(),
        help: "Sets how many notches sweep: one for every two stages.",
    },
    Row {
        id: "phaser_frequency",
        name: "Phaser Frequency",
        group: Group::Phaser,
        domain: hertz(limits::FREQUENCY_HZ),
        default: 800.0,
        apply: |value, settings| settings.phaser.frequency_hz = value,
        read: |settings| settings.phaser.frequency_hz,
        help: "Sets the centre of the sweep.",
    },
    Row {
        id: "phaser_depth",
        name: "Phaser Depth",
        group: Group::Phaser,
        domain: percent(limits::AMOUNT),
        default: 0.5,
        apply: |value, settings| settings.phaser.depth = value,
        read: |settings| settings.phaser.depth,
        help: "Sets the reach of the sweep, up to three octaves each way.",
    },
    Row {
        id: "phaser_rate",
        name: "Phaser Rate",
        group: Group::Phaser,
        domain: hertz(limits::PHASER_RATE_HZ),
        default: 0.4,
        apply: |value, settings| settings.phaser.rate_hz = value,
        read: |settings| settings.phaser.rate_hz,
        help: "Sets the speed of the sweep when it is not synced.",
    },
    Row {
        id: "phaser_sync",
        name: "Phaser Sync",
        group: Group::Phaser,
        domain: PHASER_SYNC.domain(),
        default: 0.0,
        apply: |value, settings| settings.phaser.sync = PHASER_SYNC.meaning(value),
        read: |settings| PHASER_SYNC.value(settings.phaser.sync),
        help: "Makes one sweep last a note length, locked to the song position.",
    },
    Row {
        id: "phaser_shape",
        name: "Phaser Shape",
        group: Group::Phaser,
        domain: SHAPE.domain(),
        default: 0.0,
        apply: |value, settings| settings.phaser.shape = SHAPE.meaning(value),
        read: |settings| SHAPE.value(settings.phaser.shape),
        help: "Chooses the path of the sweep; Envelope follows the level of the sound.",
    },
    Row {
        id: "phaser_feedback",
        name: "Phaser Feedback",
        group: Group::Phaser,
        domain: percent(limits::PHASER_FEEDBACK),
        default: 0.3,
        apply: |value, settings| settings.phaser.feedback = value,
        read: |settings| settings.phaser.feedback,
        help: "Adds resonant peaks, whose place depends on the sign.",
    },
    Row {
        id: "phaser_spread",
        name: "Phaser Spread",
        group: Group::Phaser,
        domain: number(limits::PHASER_SPREAD_OCTAVES, Taper::Linear, Unit::Octaves),
        default: 0.0,
        apply: |value, settings| settings.phaser.spread_octaves = value,
        read: |settings| settings.phaser.spread_octaves,
        help: "Moves the notches apart.",
    },
    Row {
        id: "phaser_stereo",
        name: "Phaser Stereo",
        group: Group::Phaser,
        domain: number(limits::PHASER_STEREO_DEGREES, Taper::Linear, Unit::Degrees),
        default: 90.0,
        apply: |value, settings| settings.phaser.stereo_degrees = value,
        read: |settings| settings.phaser.stereo_degrees,
        help: "Offsets the right side's sweep from the left's.",
    },
    Row {
        id: "phaser_mix",
        name: "Phaser Mix",
        group: Group::Phaser,
        domain: percent(limits::AMOUNT),
        default: 0.5,
        apply: |value, settings| settings.phaser.mix = value,
        read: |settings| settings.phaser.mix,
        help: "Blends in the phased sound: 50 % gives the deepest notches, 100 % a vibrato.",
    },
];
