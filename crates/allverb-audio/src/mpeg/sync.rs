//! Finds MPEG frames among other bytes. Any four bytes may look like a header, so it takes a run.

use super::header::{Header, MAX_FRAME_BYTES};
use crate::source::Source;
use crate::{Error, tags};

const RUN_PACKETS: usize = 4;

/// Enough to see a run that starts anywhere in the next frame.
pub const AHEAD_BYTES: usize = (RUN_PACKETS + 2) * MAX_FRAME_BYTES;

/// The header of the first of several frames in a row, or of the last few before a tag or the end.
pub fn run(mut bytes: &[u8]) -> Option<Header> {
    let first = Header::parse(bytes)?;
    for packets in 0..RUN_PACKETS {
        match Header::parse(bytes).filter(|header| header.kind == first.kind) {
            Some(header) => match bytes.get(header.bytes..) {
                Some(rest) => bytes = rest,
                None => return (packets > 1).then_some(first),
            },
            None => return is_boundary(bytes).then_some(first),
        }
    }
    Some(first)
}

/// Whether the file ends or a tag starts here.
pub fn is_boundary(bytes: &[u8]) -> bool {
    bytes.is_empty() || tags::length(bytes).is_some()
}

/// What lay before the next run.
#[derive(Default)]
pub struct Skipped {
    pub bytes: u64,
    pub is_all_zero: bool,
}

/// Moves to the next run, unless the end or `max_bytes` comes first.
pub fn find_run(source: &mut Source, max_bytes: u64) -> Result<(Option<Header>, Skipped), Error> {
    let mut skipped = Skipped {
        bytes: 0,
        is_all_zero: true,
    };
    while skipped.bytes < max_bytes {
        let ahead = source.peek(AHEAD_BYTES)?;
        if let Some(header) = run(ahead) {
            return Ok((Some(header), skipped));
        }
        let Some((_, rest)) = ahead.split_first() else {
            break;
        };
        let step = 1 + rest
            .iter()
            .position(|byte| *byte == 0xff)
            .unwrap_or(rest.len());
        skipped.is_all_zero &= ahead[..step].iter().all(|byte| *byte == 0);
        skipped.bytes += source.skip(step as u64)?;
    }
    Ok((None, skipped))
}
