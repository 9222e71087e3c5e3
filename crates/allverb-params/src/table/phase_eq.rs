//! The phase equaliser's rows.

use allverb_dsp::settings::{BandChannel, BandRoute, BandType, Polarity, limits};

use super::row::{Choices, Domain, Row, count, hertz, number};
use crate::Group;
use crate::scale::{Scale, Taper, Unit};

static BAND_TYPE: Choices<BandType, 6> = Choices::new([
    ("off", "Off", BandType::Off),
    ("allpass_1", "Allpass 1", BandType::Allpass1),
    ("allpass_2", "Allpass 2", BandType::Allpass2),
    ("bell", "Bell", BandType::Bell),
    ("low_shelf", "Low Shelf", BandType::LowShelf),
    ("high_shelf", "High Shelf", BandType::HighShelf),
]);

static CHANNEL: Choices<BandChannel, 3> = Choices::new([
    ("both", "Both", BandChannel::Both),
    ("left", "Left", BandChannel::Left),
    ("right", "Right", BandChannel::Right),
]);

static ROUTE: Choices<BandRoute, 2> = Choices::new([
    ("input", "Input", BandRoute::Input),
    ("tail_only", "Tail Only", BandRoute::TailOnly),
]);

static POLARITY: Choices<Polarity, 4> = Choices::new([
    ("normal", "Normal", Polarity::Normal),
    ("invert", "Invert", Polarity::Invert),
    ("invert_left", "Invert Left", Polarity::InvertLeft),
    ("invert_right", "Invert Right", Polarity::InvertRight),
]);

macro_rules! band_rows {
    ($number:literal, $frequency_hz:literal) => {
        &[
            Row {
                id: concat!("band_type_", $number),
                name: concat!("Band ", $number, " Type"),
                group: Group::PhaseEq,
                domain: BAND_TYPE.domain(),
                default: 0.0,
                apply: |value, settings| {
                    settings.bands[$number - 1].kind = BAND_TYPE.meaning(value);
                },
                read: |settings| BAND_TYPE.value(settings.bands[$number - 1].kind),
                help: "Chooses an allpass, which turns only the phase, or a bell or shelf.",
            },
            Row {
                id: concat!("band_frequency_", $number),
                name: concat!("Band ", $number, " Frequency"),
                group: Group::PhaseEq,
                domain: hertz(limits::FREQUENCY_HZ),
                default: $frequency_hz,
                apply: |value, settings| settings.bands[$number - 1].frequency_hz = value,
                read: |settings| settings.bands[$number - 1].frequency_hz,
                help: "Sets the frequency around which the band acts.",
            },
            Row {
                id: concat!("band_q_", $number),
                name: concat!("Band ", $number, " Q"),
                group: Group::PhaseEq,
                domain: number(limits::BAND_Q, Taper::Log, Unit::Plain),
                default: 0.707,
                apply: |value, settings| settings.bands[$number - 1].q = value,
                read: |settings| settings.bands[$number - 1].q,
                help: "Narrows an Allpass 2 or a Bell.",
            },
            Row {
                id: concat!("band_gain_", $number),
                name: concat!("Band ", $number, " Gain"),
                group: Group::PhaseEq,
                domain: number(limits::BAND_GAIN_DB, Taper::Linear, Unit::Decibels),
                default: 0.0,
                apply: |value, settings| settings.bands[$number - 1].gain_db = value,
                read: |settings| settings.bands[$number - 1].gain_db,
                help: "Sets the boost or cut of a bell or a shelf.",
            },
            Row {
                id: concat!("band_stages_", $number),
                name: concat!("Band ", $number, " Stages"),
                group: Group::PhaseEq,
                domain: count(limits::BAND_STAGES),
                default: 1.0,
                apply: |value, settings| settings.bands[$number - 1].stages = value as u8,
                read: |settings| settings.bands[$number - 1].stages.into(),
                help: "Stacks allpasses in series; many of them smear a hit into a chirp.",
            },
            Row {
                id: concat!("band_channel_", $number),
                name: concat!("Band ", $number, " Channel"),
                group: Group::PhaseEq,
                domain: CHANNEL.domain(),
                default: 0.0,
                apply: |value, settings| {
                    settings.bands[$number - 1].channel = CHANNEL.meaning(value);
                },
                read: |settings| CHANNEL.value(settings.bands[$number - 1].channel),
                help: "Chooses the sides that the band acts on.",
            },
        ]
    };
}

pub(super) const BAND_1: &[Row] = band_rows!(1, 80.0);
pub(super) const BAND_2: &[Row] = band_rows!(2, 300.0);
pub(super) const BAND_3: &[Row] = band_rows!(3, 1200.0);
pub(super) const BAND_4: &[Row] = band_rows!(4, 5000.0);

pub(super) const POLARITY_ROW: &[Row] = &[Row {
    id: "polarity",
    name: "Polarity",
    group: Group::PhaseEq,
    domain: POLARITY.domain(),
    default: 0.0,
    apply: |value, settings| settings.polarity = POLARITY.meaning(value),
    read: |settings| POLARITY.value(settings.polarity),
    help: "Turns one side or both upside down, ahead of everything else.",
}];

macro_rules! route_rows {
    ($($number:literal),*) => {
        &[$(Row {
            id: concat!("band_route_", $number),
            name: concat!("Band ", $number, " Route"),
            group: Group::PhaseEq,
            domain: ROUTE.domain(),
            default: 0.0,
            apply: |value, settings| settings.bands[$number - 1].route = ROUTE.meaning(value),
            read: |settings| ROUTE.value(settings.bands[$number - 1].route),
            help: "Shapes the whole sound ahead of the reverb, or only the reverb.",
        }),*]
    };
}

pub(super) const ROUTES: &[Row] = route_rows!(1, 2, 3, 4);

pub(super) const TIME_SHIFT_ROW: &[Row] = &[Row {
    id: "time_shift",
    name: "Time Shift",
    group: Group::PhaseEq,
    // A whole microsecond is too coarse for two tracks to null in the treble.
    domain: Domain::Number(
        Scale::new(limits::TIME_SHIFT_MS, Taper::Cubic, Unit::Milliseconds).with_decimals(4),
    ),
    default: 0.0,
    apply: |value, settings| settings.time_shift_ms = value,
    read: |settings| settings.time_shift_ms,
    help: "Delays the whole input, to line it up with another track.",
}];
