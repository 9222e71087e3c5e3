//! The note lengths of the two Sync choices. Each list runs the same way as the knob that it
//! replaces: towards longer pre-delays, and towards faster sweeps.

use allverb_dsp::settings::NoteLength::{self, Bars, Beats};

use super::row::Choices;

pub(super) static PRE_DELAY_SYNC: Choices<Option<f64>, 16> = Choices::new([
    ("off", "Off", None),
    ("1/64t", "1/64 Triplet", Some(triplet(64))),
    ("1/64", "1/64", Some(note(64))),
    ("1/32t", "1/32 Triplet", Some(triplet(32))),
    ("1/64d", "1/64 Dotted", Some(dotted(64))),
    ("1/32", "1/32", Some(note(32))),
    ("1/16t", "1/16 Triplet", Some(triplet(16))),
    ("1/32d", "1/32 Dotted", Some(dotted(32))),
    ("1/16", "1/16", Some(note(16))),
    ("1/8t", "1/8 Triplet", Some(triplet(8))),
    ("1/16d", "1/16 Dotted", Some(dotted(16))),
    ("1/8", "1/8", Some(note(8))),
    ("1/4t", "1/4 Triplet", Some(triplet(4))),
    ("1/8d", "1/8 Dotted", Some(dotted(8))),
    ("1/4", "1/4", Some(note(4))),
    ("1/4d", "1/4 Dotted", Some(dotted(4))),
]);

pub(super) static PHASER_SYNC: Choices<Option<NoteLength>, 20> = Choices::new([
    ("off", "Off", None),
    ("8_bars", "8 Bars", Some(Bars(8))),
    ("4_bars", "4 Bars", Some(Bars(4))),
    ("2_bars", "2 Bars", Some(Bars(2))),
    ("1_bar", "1 Bar", Some(Bars(1))),
    ("1/2d", "1/2 Dotted", Some(Beats(dotted(2)))),
    ("1/2", "1/2", Some(Beats(note(2)))),
    ("1/4d", "1/4 Dotted", Some(Beats(dotted(4)))),
    ("1/2t", "1/2 Triplet", Some(Beats(triplet(2)))),
    ("1/4", "1/4", Some(Beats(note(4)))),
    ("1/8d", "1/8 Dotted", Some(Beats(dotted(8)))),
    ("1/4t", "1/4 Triplet", Some(Beats(triplet(4)))),
    ("1/8", "1/8", Some(Beats(note(8)))),
    ("1/16d", "1/16 Dotted", Some(Beats(dotted(16)))),
    ("1/8t", "1/8 Triplet", Some(Beats(triplet(8)))),
    ("1/16", "1/16", Some(Beats(note(16)))),
    ("1/32d", "1/32 Dotted", Some(Beats(dotted(32)))),
    ("1/16t", "1/16 Triplet", Some(Beats(triplet(16)))),
    ("1/32", "1/32", Some(Beats(note(32)))),
    ("1/32t", "1/32 Triplet", Some(Beats(triplet(32)))),
]);

/// The beats in one `division`th of a whole note.
const fn note(division: u8) -> f64 {
    4.0 / division as f64
}

const fn dotted(division: u8) -> f64 {
    note(division) * 1.5
}

const fn triplet(division: u8) -> f64 {
    note(division) * 2.0 / 3.0
}
