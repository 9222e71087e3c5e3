//! The rows that act on the whole plugin.

use allverb_dsp::settings::limits;

use super::row::{Domain, Row, number};
use crate::Group;
use crate::scale::{Taper, Unit};

pub(super) const ROWS: &[Row] = &[
    Row {
        id: "output",
        name: "Output",
        group: Group::Output,
        domain: number(limits::OUTPUT_DB, Taper::Linear, Unit::Decibels),
        default: 0.0,
        apply: |value, settings| settings.output_db = value,
        read: |settings| settings.output_db,
        help: "Sets the level of everything that leaves the plugin.",
    },
    Row {
        id: "bypass",
        name: "Bypass",
        group: Group::Output,
        domain: Domain::Switch,
        default: 0.0,
        apply: |value, settings| settings.bypass = value > 0.0,
        read: |settings| settings.bypass.into(),
        help: "Fades to the untouched input and drops the tail.",
    },
];
