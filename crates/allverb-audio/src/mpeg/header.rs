//! The four bytes that start each frame of MPEG audio, and the frame that describes a whole file.

use crate::source::big_endian;

pub const MAX_FRAME_BYTES: usize = 1729;

/// What an MP3 decoder adds to the encoder's delay.
const DECODER_DELAY_FRAMES: u64 = 529;

const LAYER_2_KBPS: [usize; 14] = [
    32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384,
];
const LAYER_3_KBPS: [usize; 14] = [
    32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320,
];
const LOW_RATE_KBPS: [usize; 14] = [8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];

/// What all the frames of a file have in common.
#[derive(Clone, Copy, PartialEq)]
pub struct Kind {
    pub is_layer_3: bool,
    pub sample_rate_hz: usize,
    pub channels: usize,
}

#[derive(Clone, Copy)]
pub struct Header {
    pub kind: Kind,
    pub kbps: usize,
    /// The length of the frame, with this header.
    pub bytes: usize,
}

/// What a first frame with no audio says of those that follow.
#[derive(Default)]
pub struct Summary {
    pub packets: Option<u64>,
    pub delay_frames: u64,
    pub padding_frames: u64,
    pub crc: Option<u16>,
}

impl Kind {
    pub fn packet_frames(self) -> u64 {
        if self.is_layer_3 && self.is_low_rate() {
            576
        } else {
            1152
        }
    }

    /// The mean length of a frame at this bit rate.
    pub fn mean_bytes(self, kbps: usize) -> f64 {
        (self.packet_frames() as usize * 125 * kbps) as f64 / self.sample_rate_hz as f64
    }

    /// Whether a single frame can be so long.
    pub fn is_frame_length(self, bytes: u64) -> bool {
        let is_it = |kbps: &usize| {
            matches!(
                bytes.checked_sub(self.mean_bytes(*kbps) as u64),
                Some(0 | 1)
            )
        };
        self.bit_rates_kbps().iter().any(is_it)
    }

    fn is_low_rate(self) -> bool {
        self.sample_rate_hz < 32_000
    }

    fn bit_rates_kbps(self) -> &'static [usize] {
        match (self.is_low_rate(), self.is_layer_3) {
            (true, _) => &LOW_RATE_KBPS,
            (false, true) => &LAYER_3_KBPS,
            (false, false) => &LAYER_2_KBPS,
        }
    }
}

impl Header {
    pub fn parse(bytes: &[u8]) -> Option<Self> {
        let [0xff, version @ 0xe0..=0xff, rates, mode, ..] = *bytes else {
            return None;
        };
        let rate_divisor = [Some(4), None, Some(2), Some(1)][usize::from(version >> 3 & 3)]?;
        let kind = Kind {
            is_layer_3: [None, Some(true), Some(false), None][usize::from(version >> 1 & 3)]?,
            sample_rate_hz: [44_100, 48_000, 32_000].get(usize::from(rates >> 2 & 3))?
                / rate_divisor,
            channels: if mode >> 6 == 3 { 1 } else { 2 },
        };
        let kbps = *kind
            .bit_rates_kbps()
            .get(usize::from(rates >> 4).checked_sub(1)?)?;
        let bytes = kind.mean_bytes(kbps) as usize + usize::from(rates >> 1 & 1);
        Some(Self { kind, kbps, bytes })
    }

    /// Reads a Xing, Info or VBRI frame, and LAME's additions to the first two.
    pub fn summary(self, frame: &[u8]) -> Option<Summary> {
        if frame.get(36..40) == Some(b"VBRI") {
            let packets = Some(big_endian(frame.get(50..54)?));
            return Some(Summary {
                packets,
                ..Summary::default()
            });
        }
        let side_info_bytes = match (self.kind.is_low_rate(), self.kind.channels) {
            (true, 1) => 9,
            (false, 2) => 32,
            _ => 17,
        };
        let tag = frame.get(4 + side_info_bytes..)?;
        let fields = tag.strip_prefix(b"Xing").or(tag.strip_prefix(b"Info"))?;
        let flags = *fields.get(3)?;
        let packets = fields.get(4..8).filter(|_| flags & 1 != 0).map(big_endian);
        let mut summary = Summary {
            // An encoder that writes to a pipe leaves it at 0.
            packets: packets.filter(|packets| *packets > 0),
            ..Summary::default()
        };
        let present = [4, 4, 100, 4]
            .iter()
            .enumerate()
            .filter(|(bit, _)| flags >> bit & 1 != 0);
        let lame_at = 4 + present.map(|(_, bytes)| bytes).sum::<usize>();
        let lame = fields.get(lame_at..lame_at + 34);
        if let Some(lame) = lame.filter(|lame| matches!(&lame[..4], b"LAME" | b"Lavf" | b"Lavc")) {
            let trim = big_endian(&lame[21..24]);
            summary.delay_frames = (trim >> 12) + DECODER_DELAY_FRAMES;
            summary.padding_frames = (trim & 0xfff).saturating_sub(DECODER_DELAY_FRAMES);
            summary.crc = Some(big_endian(&lame[32..]) as u16).filter(|crc| *crc != 0);
        }
        Some(summary)
    }
}
