//! The tags that programs put before, after and between the audio of any format.

use std::io;

use crate::source::{Source, little_endian};

/// Enough to tell a tag and its length.
pub const HEAD_BYTES: usize = 32;

/// The length of the ID3 or APE tag that starts here, if one does.
pub fn length(head: &[u8]) -> Option<u64> {
    match head {
        [b'I', b'D', b'3', 2..=4, _, flags, size @ ..] => {
            let size = size.get(..4).filter(|size| size.is_ascii())?;
            let body = size
                .iter()
                .fold(0, |body, byte| body << 7 | u64::from(*byte));
            Some(body + if flags & 0x10 == 0 { 10 } else { 20 })
        }
        [b'T', b'A', b'G', ..] => Some(128),
        _ if head.starts_with(b"APETAGEX") => {
            let is_header = head.get(23)? & 0x20 != 0;
            Some(
                32 + if is_header {
                    little_endian(&head[12..16])
                } else {
                    0
                },
            )
        }
        _ => None,
    }
}

/// Moves past any tags that start here.
pub fn skip(source: &mut Source) -> io::Result<()> {
    while let Some(bytes) = length(source.peek(HEAD_BYTES)?) {
        source.skip(bytes)?;
    }
    Ok(())
}
