//! Headers whose sizes are missing, wrong or easily mistaken.

use std::io::{self, Cursor, Read};

use allverb_audio::{Reader, Warning};

use crate::wav::{Wav, chunk, fixture, riff, tone};
use crate::{assert_refused, patched, positions, read, try_read};

fn with_sizes(riff_bytes: u32, data_bytes: u32) -> Vec<u8> {
    let bytes = patched(&Wav::float(2).bytes(), 4, &riff_bytes.to_le_bytes());
    patched(&bytes, 40, &data_bytes.to_le_bytes())
}

#[test]
fn a_wav_with_a_placeholder_for_its_size_is_read_to_its_end() {
    for size in [0, 0x7fff_f000, 0x7fff_ffff, 0x8000_0000, u32::MAX] {
        let bytes = with_sizes(size, size);
        assert!(read(&bytes) == [tone(0), tone(1)], "{size:x}");
        assert!(
            read(&[bytes, chunk(b"LIST", b"INFO.")].concat()) == [tone(0), tone(1)],
            "{size:x}"
        );
    }
}

#[test]
fn so_is_an_aiff() {
    let bytes = fixture("short.aiff");
    let [frames_at, size_at] =
        [(b"COMM", 10), (b"SSND", 4)].map(|(id, offset)| positions(&bytes, id)[0] + offset);
    for size in [[0; 4], [0xff; 4]] {
        assert_eq!(
            read(&patched(&patched(&bytes, frames_at, &size), size_at, &size)),
            read(&bytes)
        );
    }
}

#[test]
fn the_size_of_the_whole_does_not_matter() {
    for riff_bytes in [0, 36, 1000, u32::MAX] {
        assert!(read(&with_sizes(riff_bytes, 88_200)) == [tone(0), tone(1)]);
    }
}

#[test]
fn chunks_come_in_any_order_with_or_without_padding() {
    let wav = Wav::float(2);
    assert!(read(&riff(&[(b"data", &wav.data()), (b"fmt ", &wav.format())])) == [tone(0), tone(1)]);
    let mut unpadded = riff(&[
        (b"fmt ", &wav.format()),
        (b"note", b"odd"),
        (b"data", &wav.data()),
    ]);
    unpadded.remove(positions(&unpadded, b"odd")[0] + 3);
    assert!(read(&unpadded) == [tone(0), tone(1)]);
}

#[test]
fn a_header_that_claims_far_too_much_is_warned_of() {
    let audio = try_read(&with_sizes(1 << 30, 1 << 30)).unwrap();
    assert!(audio.channels == [tone(0), tone(1)]);
    assert!(matches!(
        audio.warnings[..],
        [Warning::Overstated {
            held_seconds: 0.5,
            ..
        }]
    ));
}

#[test]
fn so_is_one_that_claims_too_little() {
    let audio = try_read(&with_sizes(0, 17_640)).unwrap();
    assert_eq!(
        audio.warnings,
        [Warning::Stray {
            at_seconds: 0.1,
            bytes: 70_560
        }]
    );
}

#[test]
fn a_stream_that_ends_inside_a_frame_is_warned_of() {
    let audio = try_read(&with_sizes(0, 0)[..44 + 17_643]).unwrap();
    assert_eq!(audio.warnings, [Warning::CutShort { held_seconds: 0.1 }]);
}

#[test]
fn an_empty_chunk_of_audio_is_not_a_placeholder_when_chunks_follow() {
    let bytes = riff(&[
        (b"fmt ", &Wav::float(2).format()),
        (b"data", &[]),
        (b"LIST", &[1; 9000]),
    ]);
    assert_refused(&bytes, "holds no samples");
}

#[test]
fn a_real_size_is_believed_whatever_its_count_of_frames() {
    let header = &Wav::integer(16).bytes()[..44];
    for frames in [1u32 << 26, 1 << 27, 1 << 28] {
        let header = patched(header, 40, &(4 * frames).to_le_bytes());
        let reader = Reader::from_stream(Cursor::new(header).chain(io::repeat(0))).unwrap();
        assert_eq!(reader.stated_frames(), Some(frames.into()));
    }
}

/// Only Linux is sure to keep the gigabytes of silence off the disk.
#[cfg(target_os = "linux")]
#[test]
fn the_length_of_a_file_settles_a_size_that_is_in_doubt() {
    let file = tempfile::NamedTempFile::new().unwrap();
    for (stated, real, frames) in [
        (1 << 31, 1 << 31, Some(1 << 28)),
        (1 << 31, 3 << 30, None),
        (800, (1 << 32) + 800, Some((1 << 29) + 100)),
    ] {
        std::fs::write(&file, &with_sizes(0, stated)[..44]).unwrap();
        file.as_file().set_len(44 + real).unwrap();
        assert_eq!(Reader::open(file.path()).unwrap().stated_frames(), frames);
    }
}
