//! Files that cannot be read, each with its true cause.

use crate::wav::{Wav, fixture};
use crate::{assert_refused, patched, positions};

#[test]
fn what_is_not_audio_is_said_not_to_be() {
    for bytes in [
        Vec::new(),
        b"Dear diary".repeat(100),
        vec![0; 5000],
        Wav::integer(16).data(),
    ] {
        assert_refused(&bytes, "is not WAV, AIFF");
    }
}

#[test]
fn another_format_is_named_with_a_way_to_convert_it() {
    let aifc = fixture("float.aifc");
    let flac = fixture("stereo.flac");
    for (bytes, name) in [
        (fixture("short.opus"), "it is Opus"),
        (b"wvpk".repeat(20), "it is WavPack"),
        (b"\xff\xf1\x50\x80".repeat(20), "it is raw AAC"),
        (
            patched(&Wav::float(2).bytes(), 20, &[0x31]),
            "it is WAV with GSM",
        ),
        (
            patched(&aifc, positions(&aifc, b"fl32")[0], b"MAC3"),
            "it is AIFF-C with MACE",
        ),
        (
            patched(&fixture("short.caf"), 28, b"\x1b[2J"),
            "it is CAF with \"\\x1b[2J\"",
        ),
        (flac[200..].to_vec(), "it is FLAC without its header"),
    ] {
        assert_refused(&bytes, name);
        assert_refused(&bytes, "ffmpeg -i");
    }
}

#[test]
fn a_senseless_header_is_explained() {
    let wav = Wav::integer(16).bytes();
    for (at, patch, expected) in [
        (12, &b"fmtx"[..], "no fmt chunk"),
        (22, &[0, 0], "0 channels"),
        (22, &[3, 0], "contradicts itself"),
        (24, &[0; 4], "sample rate of 0"),
        (34, &[0, 0], "0 bits"),
    ] {
        assert_refused(&patched(&wav, at, patch), expected);
    }
    assert_refused(&patched(&wav[..44], 40, &[0; 4]), "holds no samples");
}

#[test]
fn a_file_that_falls_short_of_its_stated_length_is_truncated() {
    let names = "mono.aiff rf64.wav short.w64 stereo.flac stereo.mp3 stereo.ogg flac.oga aac.m4a alac.m4a alac.caf";
    for (name, bytes) in names
        .split(' ')
        .map(|name| (name, fixture(name)))
        .chain([("WAV", Wav::float(2).bytes())])
    {
        for kept in [45, bytes.len() * 3 / 4, bytes.len() - 300] {
            println!("{name}, {kept} bytes");
            assert_refused(&bytes[..kept], "it is truncated");
        }
    }
}

#[test]
fn files_that_are_joined_end_to_end_are_refused() {
    for [first, second] in [
        ["stereo.mp3", "other-rate.mp3"],
        ["headerless.mp3", "other-rate.mp3"],
        ["stereo.flac", "stereo.flac"],
        ["piped.flac", "deep.flac"],
        ["stereo.ogg", "paged.ogg"],
        ["stereo.ogg", "stereo.ogg"],
        ["a-law.wav", "a-law.wav"],
        ["short.aiff", "short.aiff"],
    ] {
        println!("{first}, {second}");
        assert_refused(
            &[fixture(first), fixture(second)].concat(),
            "joined end to end",
        );
    }
}

#[test]
fn a_flac_must_match_its_md5() {
    assert_refused(&patched(&fixture("stereo.flac"), 30, b"x"), "MD5");
}
