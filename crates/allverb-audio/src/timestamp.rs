//! A recording's place in time, as Broadcast WAV keeps it.

/// Where a recording starts, which lets a DAW put it back into place.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Timestamp {
    /// The time of the first frame, in frames since midnight.
    pub frames: u64,
    /// The fields that precede it in a `bext` chunk: description, originator, reference, date and
    /// time. All zero if the file is not a WAV.
    pub label: [u8; LABEL_BYTES],
}

const LABEL_BYTES: usize = 338;

impl Timestamp {
    pub(crate) fn from_bext(chunk: &[u8]) -> Option<Self> {
        let (label, rest) = chunk.split_first_chunk()?;
        Some(Self {
            frames: u64::from_le_bytes(*rest.first_chunk()?),
            label: *label,
        })
    }

    /// From the tag that FFmpeg and the renderer give a FLAC made of a Broadcast WAV.
    pub(crate) fn from_vorbis_comments(block: &[u8]) -> Option<Self> {
        const KEY: &[u8] = b"TIME_REFERENCE=";
        let at = block
            .windows(KEY.len())
            .position(|key| key.eq_ignore_ascii_case(KEY))?;
        let field_bytes = u32::from_le_bytes(*block[..at].last_chunk()?) as usize;
        let digits = block[at..].get(KEY.len()..field_bytes)?;
        Some(Self {
            frames: str::from_utf8(digits).ok()?.parse().ok()?,
            label: [0; LABEL_BYTES],
        })
    }
}
