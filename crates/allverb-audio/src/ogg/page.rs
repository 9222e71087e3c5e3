//! Ogg's pages, each with a checksum, and the packets that run across them.

use symphonia::core::checksum::Crc32;
use symphonia::core::io::Monitor;

use crate::Error;
use crate::source::{Source, little_endian};

const HEADER_BYTES: usize = 27;
pub const MAX_PAGE_BYTES: usize = HEADER_BYTES + 255 + 255 * 255;

/// Only a cover picture is longer, and the rest of it is not wanted.
const MAX_PACKET_BYTES: usize = 1 << 22;

pub struct Page {
    pub serial: u64,
    pub sequence: u64,
    /// The time at which its last whole packet ends, in frames.
    pub granule: u64,
    pub is_first: bool,
    pub is_last: bool,
    is_continued: bool,
    /// The whole page.
    bytes: Vec<u8>,
}

impl Page {
    /// The page that starts here, if it is whole and undamaged.
    pub fn parse(bytes: &[u8]) -> Option<Self> {
        let bytes = bytes.get(..length(bytes)?)?;
        let mut crc = Crc32::new(0);
        for part in [&bytes[..22], &[0; 4], &bytes[26..]] {
            crc.process_buf_bytes(part);
        }
        (u64::from(crc.crc()) == little_endian(&bytes[22..26])).then(|| Self {
            serial: little_endian(&bytes[14..18]),
            sequence: little_endian(&bytes[18..22]),
            granule: little_endian(&bytes[6..14]),
            is_continued: bytes[5] & 1 != 0,
            is_first: bytes[5] & 2 != 0,
            is_last: bytes[5] & 4 != 0,
            bytes: bytes.into(),
        })
    }

    /// The next undamaged page.
    pub fn find(source: &mut Source) -> Result<Option<Self>, Error> {
        loop {
            let ahead = source.peek(MAX_PAGE_BYTES)?;
            if let Some(page) = Self::parse(ahead) {
                source.skip(page.bytes.len() as u64)?;
                return Ok(Some(page));
            }
            let Some((_, rest)) = ahead.split_first() else {
                return Ok(None);
            };
            let step = rest
                .iter()
                .position(|byte| *byte == b'O')
                .unwrap_or(rest.len());
            source.skip(1 + step as u64)?;
        }
    }

    /// The packets that end on this page. `open` carries one that does not to the next page, and is
    /// empty if its start was lost.
    pub fn packets(&self, open: &mut Vec<u8>) -> Vec<Vec<u8>> {
        let (sizes, mut body) = self.bytes[HEADER_BYTES..].split_at(self.bytes[26].into());
        let mut is_headless = self.is_continued && open.is_empty();
        let mut packets = Vec::new();
        for size in sizes {
            let segment;
            (segment, body) = body.split_at(usize::from(*size));
            if !is_headless && open.len() < MAX_PACKET_BYTES {
                open.extend(segment);
            }
            if *size < 255 {
                packets.extend(Some(std::mem::take(open)).filter(|packet| !packet.is_empty()));
                is_headless = false;
            }
        }
        packets
    }
}

/// The length that the page starting here claims.
pub fn length(bytes: &[u8]) -> Option<usize> {
    let segments = usize::from(*bytes.strip_prefix(b"OggS")?.get(22)?);
    let sizes = bytes.get(HEADER_BYTES..HEADER_BYTES + segments)?;
    Some(HEADER_BYTES + segments + sizes.iter().map(|size| usize::from(*size)).sum::<usize>())
}
