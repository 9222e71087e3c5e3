use crate::wav::{self, FRAMES, RATE_HZ, Wav, tone};
use crate::{COPY, Scratch, fixture, largest_difference, peak};

#[test]
fn every_kind_of_wav_is_read() {
    let scratch = Scratch::new();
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
            (2, true, true),
        ] {
            let wav = Wav {
                bits,
                float,
                extensible,
                extra_chunks,
                ..Wav::float(channels)
            };
            scratch.write("in.wav", wav.bytes());
            let [left, right] = scratch.render("in.wav", &COPY);
            let step = 2f32.powi(1 - i32::from(bits.min(24)));
            assert!(largest_difference(&left, &tone(0)) <= step, "{wav:?}");
            let right_tone = tone(usize::from(channels) - 1);
            assert!(largest_difference(&right, &right_tone) <= step, "{wav:?}");
        }
    }
}

#[test]
fn other_formats_are_read_in_time_whatever_their_name() {
    let scratch = Scratch::new();
    for (name, channels, tolerance) in [
        ("mono.aiff", 1, 1e-4),
        ("stereo.flac", 2, 1e-4),
        ("stereo.mp3", 2, 0.05),
        ("stereo.ogg", 2, 0.05),
    ] {
        scratch.write("take.wav", fixture(name));
        let sides = scratch.render("take.wav", &COPY);
        // The lossy formats blur the tone's sudden start and end.
        let middle = 1000..FRAMES - 1000;
        for (side, samples) in sides.iter().enumerate() {
            assert_eq!(samples.len(), FRAMES, "{name}");
            let expected = tone(side.min(channels - 1));
            let error = largest_difference(&samples[middle.clone()], &expected[middle.clone()]);
            assert!(error < tolerance, "{name} is off by {error}");
        }
    }
}

#[test]
fn an_mp3_is_read_to_its_real_end() {
    let scratch = Scratch::new();
    scratch.write("headerless.mp3", fixture("headerless.mp3"));
    assert!(scratch.render("headerless.mp3", &COPY)[0].len() >= 5 * FRAMES);
    // The first header speaks for the first half alone.
    scratch.write("joined.mp3", fixture("stereo.mp3").repeat(2));
    assert!(scratch.render("joined.mp3", &COPY)[0].len() >= 2 * FRAMES);
}

#[test]
fn a_wav_that_was_written_to_a_pipe_is_read_to_its_end() {
    let scratch = Scratch::new();
    for (riff_length, data_length) in [(0x7fff_f024, 0x7fff_f000), (u32::MAX, u32::MAX)] {
        let mut bytes = Wav::float(2).bytes();
        bytes[4..8].copy_from_slice(&riff_length.to_le_bytes());
        bytes[40..44].copy_from_slice(&data_length.to_le_bytes());
        scratch.write("in.wav", bytes);
        assert!(scratch.render("in.wav", &COPY) == [tone(0), tone(1)]);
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
        let (spec, _) = wav::read(&scratch.path("out.wav"));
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
        let (_, [left, _]) = wav::read(&scratch.path("out.wav"));
        assert!((peak(&left) - expected_peak).abs() < 0.01);
        assert!(
            left.iter()
                .zip(tone(0))
                .all(|(out, tone)| out * tone > -1e-4)
        );
    }
}
