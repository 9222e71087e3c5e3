//! Sound files, against the formula of their tone.

use std::f64::consts::TAU;
use std::io::Cursor;

use allverb_audio::{Reader, Warning};

use crate::wav::{FRAMES, RATE_HZ, Wav, fixture, largest_difference, riff, tone};
use crate::{patched, positions, read, try_read};

#[track_caller]
fn assert_is_tone(channels: &[Vec<f32>], frames: usize, tolerance: f32, name: &str) {
    for (index, channel) in channels.iter().enumerate() {
        let error = largest_difference(channel, &tone(index)[..frames]);
        assert!(error <= tolerance, "{name} is off by {error}");
    }
}

#[test]
fn every_kind_of_wav_is_read() {
    for (bits, float) in [
        (8, false),
        (16, false),
        (24, false),
        (32, false),
        (32, true),
        (64, true),
    ] {
        for (channels, extensible, extra_chunks) in [
            (1, false, true),
            (1, true, false),
            (2, false, false),
            (6, true, true),
        ] {
            let wav = Wav {
                bits,
                float,
                extensible,
                extra_chunks,
                ..Wav::float(channels)
            };
            let read = read(&wav.bytes());
            assert_eq!(read.len(), channels.into());
            assert_is_tone(
                &read,
                FRAMES,
                2f32.powi(1 - i32::from(bits.min(24))),
                &format!("{wav:?}"),
            );
        }
    }
}

#[test]
fn samples_need_not_fill_their_bytes() {
    for (stored_bits, stated_bits) in [(16, 12u16), (24, 20), (32, 25)] {
        let bytes = Wav::integer(stored_bits).bytes();
        assert_eq!(
            read(&patched(&bytes, 34, &stated_bits.to_le_bytes())),
            read(&bytes)
        );
    }
    let data = Wav::integer(24).data();
    let format = patched(&Wav::integer(32).format(), 14, &[24]);
    let in_four_bytes = |pad: fn(&[u8]) -> Vec<u8>| {
        riff(&[
            (b"fmt ", &format),
            (b"data", &data.chunks(3).flat_map(pad).collect::<Vec<_>>()),
        ])
    };
    assert_eq!(
        read(&in_four_bytes(|sample| [&[0], sample].concat())),
        read(&Wav::integer(24).bytes())
    );
    crate::assert_refused(
        &in_four_bytes(|sample| [sample, &[0]].concat()),
        "out of place in 4 bytes",
    );
}

#[test]
fn uncompressed_formats_are_read_from_files_and_pipes() {
    let names = "short.aiff short.w64 short.caf big-endian.wav float.aifc little-endian.aifc rf64.wav \
        rf64-pipe.wav sox-pipe.wav sox-pipe.aiff sox-pipe.w64 sox-pipe.caf ffmpeg-pipe.wav \
        ffmpeg-pipe.aiff ffmpeg-pipe.w64 ffmpeg-pipe.caf";
    let companded = [
        ("a-law.wav", 0.02),
        ("mu-law.caf", 0.02),
        ("ms-adpcm.wav", 0.02),
    ];
    for (name, tolerance) in names.split(' ').map(|name| (name, 1e-4)).chain(companded) {
        let audio = try_read(&fixture(name)).unwrap();
        assert_eq!(
            (audio.rate_hz, audio.channels.len(), audio.warnings),
            (RATE_HZ, 2, vec![]),
            "{name}"
        );
        assert_is_tone(&audio.channels, 200, tolerance, name);
    }
    assert_is_tone(&read(&fixture("adpcm.wav")), 441, 0.05, "IMA ADPCM");
}

#[test]
fn a_law_is_read_whatever_else_its_header_says() {
    let bytes = fixture("a-law.wav");
    let (format, data) = (&bytes[20..36], &bytes[bytes.len() - 400..]);
    for format in [
        format.to_vec(),
        patched(format, 14, &[16]),
        [format, &[2, 0, 0, 0]].concat(),
    ] {
        assert_eq!(
            read(&riff(&[(b"fmt ", &format), (b"data", data)])),
            read(&bytes)
        );
    }
}

#[test]
fn lossless_formats_are_exact() {
    let expected = read(&fixture("stereo.flac"));
    assert_is_tone(&expected, FRAMES, 1e-4, "FLAC");
    assert_eq!(read(&fixture("mono.aiff")), expected[..1]);
    for name in ["piped.flac", "flac.oga", "alac.m4a", "alac.caf"] {
        assert!(read(&fixture(name)) == expected, "{name}");
    }
}

#[test]
fn a_32_bit_flac_is_exact() {
    for (channel, hz) in read(&fixture("deep.flac")).iter().zip([440.0, 441.0]) {
        let sine =
            |frame: i32| (0.9 * (TAU * hz * f64::from(frame) / f64::from(RATE_HZ)).sin()) as f32;
        assert!(largest_difference(channel, &(0..1103).map(sine).collect::<Vec<_>>()) < 1e-6);
    }
}

#[test]
fn lossy_formats_are_read_in_time() {
    for name in ["stereo.mp3", "stereo.ogg", "paged.ogg", "aac.m4a"] {
        let stated = Reader::from_stream(Cursor::new(fixture(name)))
            .unwrap()
            .stated_frames();
        assert!(
            stated.is_none_or(|frames| frames == FRAMES as u64),
            "{name}"
        );
        for (index, channel) in read(&fixture(name)).iter().enumerate() {
            assert_eq!(channel.len(), FRAMES, "{name}");
            // They blur the tone's sudden start and end.
            let middle = 1000..FRAMES - 1000;
            let error = largest_difference(&channel[middle.clone()], &tone(index)[middle]);
            assert!(error < 0.05, "{name} is off by {error}");
        }
    }
    // MP2 cannot state its encoder's delay.
    assert!(
        largest_difference(
            &read(&fixture("layer-2.mp2"))[0][1481..9481],
            &tone(0)[1000..9000]
        ) < 0.05
    );
}

#[test]
fn apples_gapless_tag_stands_in_for_an_edit_list() {
    let bytes = fixture("aac.m4a");
    let without_edits = patched(&bytes, positions(&bytes, b"edts")[0], b"free");
    let tag = b"\0\0\0\x58----\0\0\0\x14name\0\0\0\0iTunSMPB\0\0\0\x3cdata\0\0\0\x01\0\0\0\0 \
        00000000 00000400 00000000 0000000000002000";
    let expected: Vec<_> = read(&bytes)
        .iter()
        .map(|channel| channel[..0x2000].to_vec())
        .collect();
    assert!(read(&[&without_edits[..], tag].concat()) == expected);
}

#[test]
fn an_mp3_is_read_to_its_real_end() {
    assert!(read(&fixture("headerless.mp3"))[0].len() >= 5 * FRAMES);
    let one = read(&fixture("stereo.mp3"));
    assert!(read(&fixture("stereo.mp3").repeat(2))[0] == one[0].repeat(2));
}

#[test]
fn tags_before_and_after_the_audio_are_passed_over() {
    let id3v1 = [&b"TAG"[..], &[b' '; 125]].concat();
    let id3v2 = [&b"ID3\x04\0\0\0\0\x01\0"[..], &[0xff; 128]].concat();
    for name in [
        "stereo.flac",
        "piped.flac",
        "stereo.mp3",
        "headerless.mp3",
        "stereo.ogg",
        "rf64.wav",
        "sox-pipe.wav",
    ] {
        let bytes = fixture(name);
        assert!(
            read(&[&id3v2[..], &bytes, &id3v2, &id3v1].concat()) == read(&bytes),
            "{name}"
        );
    }
}

#[test]
fn samples_that_are_not_finite_become_silence_with_a_warning() {
    let bytes = patched(
        &Wav::float(1).bytes(),
        44 + 4 * 2205,
        &f32::NAN.to_le_bytes(),
    );
    let audio = try_read(&bytes).unwrap();
    assert_eq!(audio.warnings, [Warning::NotFinite { at_seconds: 0.1 }]);
    assert_eq!(audio.channels[0][2205], 0.0);
}

#[test]
fn channels_are_kept_in_the_order_named() {
    let mut reader = Reader::from_stream(Cursor::new(Wav::float(4).bytes())).unwrap();
    assert!(!reader.keep_channels(&[0, 4]));
    assert!(reader.keep_channels(&[3, 1]));
    assert!(crate::drain(Ok(reader)).unwrap().channels == [tone(3), tone(1)]);
}
