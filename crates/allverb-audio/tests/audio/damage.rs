//! Damage inside a file: it is never passed in silence, and what follows keeps its place.

use std::io::Cursor;

use allverb_audio::{Reader, Warning};
use flac_codec::stream::FrameIterator;

use crate::wav::{RATE_HZ, fixture, largest_difference, peak};
use crate::{drain, patched, positions, read, try_read};

/// The warning must name the silence, and all but its surroundings must be as in the sound file.
#[track_caller]
fn assert_bridged(damaged: &[u8], sound: &[u8], settling_frames: usize) {
    let (audio, expected) = (try_read(damaged).unwrap(), &read(sound)[0]);
    let [
        Warning::Gap {
            at_seconds,
            seconds,
        },
    ] = audio.warnings[..]
    else {
        panic!("{:?}", audio.warnings);
    };
    let [start, end] =
        [at_seconds, at_seconds + seconds].map(|time| (time * f64::from(RATE_HZ)).round() as usize);
    let left = &audio.channels[0];
    assert!(start < end && peak(&left[start..end]) == 0.0);
    assert_eq!(left[..start], expected[..start]);
    let settled = end + settling_frames;
    assert!(
        peak(&left[settled..]) > 0.4
            && largest_difference(&left[settled..], &expected[settled..]) < 1e-3
    );
}

fn flipped(bytes: &[u8], at: usize, bit: usize) -> Vec<u8> {
    patched(bytes, at, &[bytes[at] ^ 1 << bit])
}

#[test]
fn a_flipped_bit_under_a_checksum_is_bridged() {
    for name in ["stereo.flac", "piped.flac", "flac.oga"] {
        let bytes = fixture(name);
        for at in [bytes.len() * 11 / 20, bytes.len() * 13 / 20] {
            println!("{name}, byte {at}");
            assert_bridged(&flipped(&bytes, at, 3), &bytes, 0);
        }
    }
    let bytes = fixture("paged.ogg");
    let pages = positions(&bytes, b"OggS");
    for page in &pages[2..pages.len() - 2] {
        for offset in [0, 26, 60] {
            assert_bridged(&flipped(&bytes, page + offset, 0), &bytes, 0);
        }
    }
}

#[test]
fn a_damaged_mp3_frame_is_bridged() {
    let bytes = fixture("stereo.mp3");
    let frame = positions(&bytes, b"\xff\xf3")[6];
    // Its sync, its layer, its bit rate down and up, its sample rate, and then whole frames.
    for (offset, bit) in [(0, 0), (1, 2), (2, 5), (2, 6), (2, 2)] {
        println!("byte {offset}, bit {bit}");
        assert_bridged(&flipped(&bytes, frame + offset, bit), &bytes, 3000);
    }
    assert_bridged(&patched(&bytes, frame + 100, &[0; 700]), &bytes, 3000);

    let variable = fixture("headerless.mp3");
    assert_bridged(
        &flipped(&variable, positions(&variable, b"\xff\xf3")[6], 0),
        &variable,
        3000,
    );
}

#[test]
fn damage_that_an_mp3_decoder_cannot_see_fails_the_checksum() {
    let bytes = fixture("stereo.mp3");
    let damaged = flipped(&bytes, positions(&bytes, b"\xff\xf3")[6] + 150, 0);
    assert_eq!(try_read(&damaged).unwrap().warnings, [Warning::Altered]);
}

#[test]
fn a_hole_in_an_m4a_is_bridged() {
    for (name, settling_frames) in [("alac.m4a", 0), ("aac.m4a", 2048)] {
        let bytes = fixture(name);
        println!("{name}");
        assert_bridged(
            &patched(&bytes, bytes.len() / 3, &[0; 600]),
            &bytes,
            settling_frames,
        );
    }
}

#[test]
fn a_file_of_no_stated_length_that_is_cut_short_says_where() {
    for name in ["piped.flac", "headerless.mp3"] {
        let bytes = fixture(name);
        let audio = try_read(&bytes[..bytes.len() - 11]).unwrap();
        let held_seconds = audio.channels[0].len() as f64 / f64::from(RATE_HZ);
        assert_eq!(audio.warnings, [Warning::CutShort { held_seconds }]);
    }
}

/// Flake 0.11 numbered its frames by sample, and did not set the flag for that.
#[test]
fn an_old_flac_with_blocks_of_varying_size_is_read() {
    let bytes = fixture("stereo.flac");
    let frames = FrameIterator::new(bytes.as_slice()).unwrap();
    let mut old = patched(&bytes[..frames.metadata_len() as usize], 8, &[0, 16]);
    let mut sample = 0;
    for (mut frame, _) in frames.map(Result::unwrap) {
        frame.header.frame_number.0 = sample;
        sample += u64::from(u16::from(frame.header.block_size));
        frame.write_subset(&mut old).unwrap();
    }
    assert!(read(&old) == read(&bytes));
    assert_bridged(&flipped(&old, old.len() / 2, 0), &old, 0);
}

#[test]
fn no_flipped_bit_in_a_checksummed_file_changes_the_audio_in_silence() {
    let mut random = fastrand::Rng::with_seed(1);
    for name in ["stereo.flac", "flac.oga", "paged.ogg"] {
        let (bytes, expected) = (fixture(name), read(&fixture(name)));
        for _ in 0..25 {
            let at = random.usize(..bytes.len());
            let result = drain(Reader::from_stream(Cursor::new(flipped(
                &bytes,
                at,
                random.usize(..8),
            ))));
            if let Some(audio) = result.ok().filter(|audio| audio.warnings.is_empty()) {
                assert!(audio.channels == expected, "{name}, byte {at}");
            }
        }
    }
}
