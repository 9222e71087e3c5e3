use allverb_params::{Param, Values};
use allverb_presets::Preset;

const CLEAN: &str = "\
format = 1
name = \"Café Hall\"
category = \"Halls\"
description = \"Für Sänger, très doux.\"

feedback = \"92.5 %\"
allpass = \"Original\"
low_cut = \"1.2 kHz\"
freeze = \"On\"
phaser_stereo = \"45°\"
";

fn parse(bytes: impl AsRef<[u8]>) -> Preset {
    Preset::parse(bytes.as_ref()).unwrap_or_else(|error| panic!("{error}"))
}

fn message(bytes: impl AsRef<[u8]>) -> String {
    Preset::parse(bytes.as_ref()).unwrap_err().to_string()
}

#[test]
fn a_clean_file_is_read_and_written_back_to_the_letter() {
    let mut expected = Values::default();
    expected.set(Param::FEEDBACK, 0.925);
    expected.set(Param::ALLPASS, 0.0);
    expected.set(Param::LOW_CUT, 1200.0);
    expected.set(Param::FREEZE, 1.0);
    expected.set(Param::PHASER_STEREO, 45.0);
    assert_eq!(*parse(CLEAN).values(), expected);
    assert_eq!(parse(CLEAN).to_toml(), CLEAN);
}

#[test]
fn every_encoding_and_line_end_reads_the_same() {
    let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| -> Vec<u8> {
        text.encode_utf16().flat_map(bytes).collect()
    };
    for line_end in ["\n", "\r\n", "\r"] {
        let text = CLEAN.replace('\n', line_end);
        let marked = format!("\u{feff}{text}");
        for bytes in [
            marked.clone().into_bytes(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(&text, u16::to_le_bytes),
            utf16(&text, u16::to_be_bytes),
            encoding_rs::WINDOWS_1252.encode(&text).0.into_owned(),
            format!("{text}\u{1a}").into_bytes(),
        ] {
            assert_eq!(parse(bytes), parse(CLEAN));
        }
    }
}

#[test]
fn names_survive_other_code_pages() {
    for (encoding, name) in [
        (encoding_rs::WINDOWS_1251, "Большой концертный зал"),
        (encoding_rs::SHIFT_JIS, "大きなコンサートホール"),
    ] {
        let text = format!("name = \"{name}\"");
        assert_eq!(parse(encoding.encode(&text).0).name, name);
    }
}

#[test]
fn one_line_in_a_code_page_does_not_garble_the_others() {
    let stray = [CLEAN.as_bytes(), b"# caf\xe9\n"].concat();
    assert_eq!(parse(stray), parse(CLEAN));
    let degrees = [CLEAN.trim_end_matches("°\"\n").as_bytes(), b"\xb0\""].concat();
    assert_eq!(parse(degrees), parse(CLEAN));
}

#[test]
fn a_preset_copied_from_a_web_page_reads_the_same() {
    assert_eq!(parse(format!("```toml\n{CLEAN}```\n")), parse(CLEAN));
    assert!(parse(CLEAN.replace(' ', "\u{a0}")).is_named("CAFE\u{301} Hall"));
}

#[test]
fn lines_as_people_write_them_read_the_same() {
    for (clean, written) in [
        ("feedback = \"92.5 %\"", "FEEDBACK = \"92,5%\""),
        ("feedback = \"92.5 %\"", "feedback = 92.5"),
        ("feedback = \"92.5 %\"", "feedback=92,5 # long"),
        ("feedback = \"92.5 %\"", "\u{a0}feedback\u{a0}=\t92.5 %"),
        ("feedback = \"92.5 %\"", "feedback = “92.5 %” # long"),
        ("allpass = \"Original\"", "Allpass = ORIGINAL"),
        ("low_cut = \"1.2 kHz\"", "Low Cut = 1,200"),
        ("low_cut = \"1.2 kHz\"", "low-cut = 1_200"),
        ("low_cut = \"1.2 kHz\"", "'low_cut' = 1.2e3"),
        ("freeze = \"On\"", "freeze = true"),
        ("freeze = \"On\"", "freeze = TRUE"),
        ("freeze = \"On\"", "freeze = 1\n# mix = 0"),
        ("format = 1", "Format = \"1.0\""),
        ("format = 1", ""),
        ("Café", "Cafe\u{301}"),
        ("très", "tre\u{300}s"),
        ("name = \"Café Hall\"", "Name = Café Hall"),
        ("name = \"Café Hall\"", "name = '''\nCafé Hall'''"),
    ] {
        assert!(CLEAN.contains(clean));
        assert_eq!(
            parse(CLEAN.replace(clean, written)),
            parse(CLEAN),
            "{written}"
        );
    }
}

#[test]
fn a_long_description_is_not_taken_for_settings() {
    let preset = parse("description = \"\"\"\nTry\nmix = 100\n\"\"\"\n");
    assert_eq!(preset.description, "Try\nmix = 100");
    assert_eq!(*preset.values(), Values::default());
}

#[test]
fn a_mistake_is_named_with_its_line() {
    for (line, expected) in [
        ("dampnig = 50", "did you mean \"damping\"?"),
        ("catgory = 'Halls'", "did you mean \"category\"?"),
        ("mix = '120 %'", "out of range: Mix takes 0 % to 100 %"),
        ("mix = nan", "is not a number"),
        ("mix =", "is not a number"),
        ("polarity = 'Sideways'", "takes Normal, Invert,"),
        ("mix = \"50", "a line should read like"),
        ("mix 50", "a line should read like"),
        ("[reverb]\nmix = 50", "no sections or lists"),
        ("mix = [50]", "no sections or lists"),
        ("Feedback = 50", "feedback is already set on line 6"),
        ("feedback = 50", "duplicate key"),
    ] {
        let message = message(format!("{CLEAN}{line}\n").replace('\n', "\r\n"));
        assert!(message.starts_with("line 11: "), "{message}");
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn a_newer_format_is_refused_before_anything_else() {
    let message = message("shimmer = 50\nformat = 2\n[[layers\n");
    assert!(
        message.contains("format 2 needs a newer Allverb"),
        "{message}"
    );
}

#[test]
fn what_is_not_a_preset_is_refused() {
    assert!(message("# nothing\n").contains("sets nothing"));
    assert!(message("format = 0").contains("whole number from 1"));
    assert!(message(b"RIFF\x24\0\0\0WAVEfmt ").contains("not plain text"));
    assert!(message(CLEAN.to_owned() + &"\n".repeat(1_000_000)).contains("over 1 MB"));
}

#[test]
fn presets_leave_bypass_and_clear_tail_alone() {
    let preset = parse("bypass = 'On'\nclear_tail = 'On'\nmix = 50");
    assert!(!preset.to_toml().contains("On"));
    for bypass in [0.0, 1.0] {
        let mut values = Values::default();
        values.set(Param::BYPASS, bypass);
        assert!(!preset.matches(&values));
        preset.apply_to(&mut values);
        assert!(preset.matches(&values));
        assert_eq!(values.get(Param::BYPASS), bypass);
    }
}

#[test]
fn a_sharp_in_a_name_is_not_a_comment() {
    for name in ["Hall #2", "Hall # 2", "C# minor", "#1", "80 #2", "Hall#big"] {
        assert_eq!(parse(format!("name = {name}")).name, name);
        assert_eq!(
            parse(format!("Description = {name} # mine")).description,
            name
        );
    }
    assert_eq!(parse("mix = 5 #6"), parse("mix = 5"));
}

#[test]
fn a_decay_time_sets_feedback_once_the_rest_is_known() {
    for line in ["decay = 2 s", "Decay Time = 2,0", "feedback = 2000 ms"] {
        for delay in [50, 100] {
            let preset = parse(format!("{line}\ndelay = {delay} %"));
            assert!(
                (preset.values().decay_seconds(48_000.0) - 2.0).abs() < 0.01,
                "{line}"
            );
        }
    }
    assert!(message("decay = 2 s\nfeedback = 80").contains("already set on line 1"));
    assert!(message("decay = long").contains("is not a time"));
    assert!(message("\ndecay = 900 s").starts_with("line 2: a decay of 900 s is out of range"));
}
