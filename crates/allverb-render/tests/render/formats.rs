use allverb_audio::Reader;

use crate::wav::{FRAMES, RATE_HZ, Wav, riff, tone};
use crate::{COPY, Scratch, fixture, largest_difference, peak, read_wav};

/// The left side of a file that hound cannot read, and its timestamp.
fn read_back(scratch: &Scratch, name: &str) -> (Vec<f32>, Option<u64>) {
    let mut reader = Reader::open(&scratch.path(name)).unwrap();
    assert_eq!(
        (reader.sample_rate_hz(), reader.stated_frames()),
        (RATE_HZ, Some(FRAMES as u64))
    );
    let mut left = Vec::new();
    while let Some(block) = reader.read().unwrap() {
        left.extend(&block[0]);
    }
    assert_eq!(reader.warnings(), []);
    (left, reader.timestamp().map(|timestamp| timestamp.frames))
}

#[test]
fn a_mono_input_feeds_both_sides() {
    let scratch = Scratch::new();
    scratch.write("in.wav", Wav::float(1).bytes());
    assert!(scratch.render("in.wav", &COPY) == [tone(0), tone(0)]);
}

#[test]
fn channels_are_chosen_by_number() {
    let scratch = Scratch::new();
    scratch.write("in.wav", Wav::float(6).bytes());
    let render =
        |channels| scratch.render("in.wav", &[&COPY[..], &["--channels", channels]].concat());
    assert!(render("6,3") == [tone(5), tone(2)]);
    assert!(render("4") == [tone(3), tone(3)]);
    for (channels, expected) in [
        ("7", "no channel 7"),
        ("0", "from 1"),
        ("1,2,3", "mono or stereo"),
    ] {
        scratch.fails(&["in.wav", "new.wav", "--channels", channels], expected);
    }
}

#[test]
fn damage_that_is_bridged_is_warned_of_by_name() {
    let scratch = Scratch::new();
    let mut bytes = fixture("stereo.flac");
    let middle = bytes.len() / 2;
    bytes[middle] ^= 1;
    scratch.write("holed.flac", bytes);
    let warning = scratch.succeeds(&["holed.flac", "out.wav"]).err;
    assert!(
        warning.starts_with("warning: holed.flac: it is damaged at 0.186 s"),
        "{warning}"
    );
}

#[test]
fn the_name_of_the_output_gives_its_format() {
    let scratch = Scratch::new();
    for (name, bits, mark, tolerance) in [
        ("a.flac", &[][..], "fLaC", 1e-7),
        ("b.FLAC", &["--bits", "16"], "fLaC", 1.5 / 32_768.0),
        ("c.flac", &["--bits", "32"], "fLaC", 1e-9),
        ("d.aif", &[], "AIFF", 1e-7),
        ("e.aiff", &["--bits", "16"], "AIFF", 1.5 / 32_768.0),
        ("f.aiff", &["--bits", "float"], "AIFC", 0.0),
        ("g.rf64", &[], "RF64", 0.0),
        ("take.2", &[], "RIFF", 0.0),
    ] {
        scratch.succeeds(&[&["in.wav", name], &COPY[..], bits].concat());
        assert!(
            String::from_utf8_lossy(&scratch.read(name)[..12]).contains(mark),
            "{name}"
        );
        assert!(
            largest_difference(&read_back(&scratch, name).0, &tone(0)) <= tolerance,
            "{name}"
        );
    }
}

/// SoX warns of a float header without its count of extra fields.
#[test]
fn a_float_wav_has_the_header_that_the_standard_asks_for() {
    let scratch = Scratch::new();
    scratch.render("in.wav", &COPY);
    let wav = Wav::float(2);
    let format = [wav.format(), vec![0; 2]].concat();
    let frames = (FRAMES as u32).to_le_bytes();
    assert!(
        scratch.read("out.wav")
            == riff(&[
                (b"JUNK", &[0; 28]),
                (b"fmt ", &format),
                (b"fact", &frames),
                (b"data", &wav.data())
            ])
    );
}

#[test]
fn a_timestamp_is_kept() {
    const STAMP: u64 = 5_000_000_001;
    let (scratch, wav) = (Scratch::new(), Wav::float(2));
    let bext = [&[b'x'; 338][..], &STAMP.to_le_bytes(), &[2, 0], &[7; 254]].concat();
    scratch.write(
        "in.wav",
        riff(&[
            (b"fmt ", &wav.format()),
            (b"data", &wav.data()),
            (b"bext", &bext),
        ]),
    );
    for [from, to] in [
        ["in.wav", "a.wav"],
        ["a.wav", "b.flac"],
        ["b.flac", "c.wav"],
    ] {
        assert_eq!(scratch.succeeds(&[&[from, to], &COPY[..]].concat()).err, "");
        assert_eq!(read_back(&scratch, to).1, Some(STAMP), "{to}");
    }
    assert!(
        scratch
            .read("a.wav")
            .windows(346)
            .any(|fields| fields == &bext[..346])
    );
    let warning = scratch
        .succeeds(&[&["in.wav", "d.aiff"], &COPY[..]].concat())
        .err;
    assert!(warning.contains("lacks the input's timestamp"), "{warning}");
}

#[test]
fn any_name_is_a_file() {
    let scratch = Scratch::new();
    for [from, to] in [["Prise n° 2 é.wav", "大 hall.wav"], ["aux.wav", "con.wav"]] {
        scratch.write(from, Wav::float(2).bytes());
        scratch.succeeds(&[&[from, to], &COPY[..]].concat());
        assert!(read_wav(&scratch.path(to)).1 == [tone(0), tone(1)], "{to}");
        for name in [from, to] {
            std::fs::remove_file(scratch.path(name)).unwrap();
        }
    }
}

#[test]
fn the_output_is_float_at_the_inputs_rate_unless_asked_otherwise() {
    let scratch = Scratch::new();
    for (option, bits, format, tolerance) in [
        (&[][..], 32, hound::SampleFormat::Float, 0.0),
        (
            &["--bits", "16"],
            16,
            hound::SampleFormat::Int,
            1.5 / 32_768.0,
        ),
        (&["--bits", "24"], 24, hound::SampleFormat::Int, 1e-7),
        (&["--bits", "32"], 32, hound::SampleFormat::Int, 1e-9),
    ] {
        let [left, _] = scratch.render("in.wav", &[&COPY, option].concat());
        let (spec, _) = read_wav(&scratch.path("out.wav"));
        assert_eq!(spec.sample_rate, RATE_HZ);
        assert_eq!((spec.bits_per_sample, spec.sample_format), (bits, format));
        assert!(
            largest_difference(&left, &tone(0)) <= tolerance,
            "{option:?}"
        );
    }
}

#[test]
fn clipping_is_warned_of_and_never_wraps() {
    let scratch = Scratch::new();
    let loud = [
        "in.wav",
        "out.wav",
        "--force",
        "--set",
        "reverb=off",
        "--set",
        "output=+12",
    ];
    for (bits, expected_peak) in [("float", 1.99), ("16", 1.0)] {
        let warning = scratch
            .succeeds(&[&loud[..], &["--bits", bits]].concat())
            .err;
        assert!(
            warning.contains("+6.0 dBFS") && warning.contains("clip"),
            "{warning}"
        );
        let (_, [left, _]) = read_wav(&scratch.path("out.wav"));
        assert!((peak(&left) - expected_peak).abs() < 0.01);
        assert!(
            left.iter()
                .zip(tone(0))
                .all(|(out, tone)| out * tone > -1e-4)
        );
    }
}
