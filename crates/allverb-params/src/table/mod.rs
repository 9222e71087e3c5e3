//! The table itself, one file for each module's rows.
//!
//! Ids, ranges, tapers, defaults and the order of variants are stored in people's projects and
//! never change. To add a parameter, add its row at the very end, and name it in `handles`.

mod handles;
mod output;
mod phase_eq;
mod phaser;
mod reverb;
mod room;
mod row;
mod sync;

pub use handles::BandParams;
pub(crate) use row::{Domain, Row};

const PARTS: &[&[Row]] = &[
    reverb::ROWS,
    phaser::ROWS,
    phase_eq::BAND_1,
    phase_eq::BAND_2,
    phase_eq::BAND_3,
    phase_eq::BAND_4,
    phase_eq::POLARITY_ROW,
    output::ROWS,
    room::ROWS,
    phase_eq::ROUTES,
    phase_eq::TIME_SHIFT_ROW,
];

const ROW_COUNT: usize = {
    let (mut count, mut part) = (0, 0);
    while part < PARTS.len() {
        count += PARTS[part].len();
        part += 1;
    }
    count
};

/// [`PARTS`], end to end.
pub(crate) static TABLE: [Row; ROW_COUNT] = {
    let mut table = [PARTS[0][0]; ROW_COUNT];
    let (mut rest, mut part) = (table.as_mut_slice(), 0);
    while part < PARTS.len() {
        let (rows, after) = rest.split_at_mut(PARTS[part].len());
        rows.copy_from_slice(PARTS[part]);
        rest = after;
        part += 1;
    }
    table
};
