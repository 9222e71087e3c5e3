use allverb_params::Param;

use crate::every_position;

const FREQUENCY: Param = Param::PHASER_FREQUENCY;
const Q: Param = Param::BANDS[0].q;

#[test]
fn typed_values_are_read_as_they_are_meant() {
    for (param, typed, meant) in [
        (Param::PHASER_RATE, "0,5", "0.5 Hz"),
        (Param::PHASER_RATE, ".5", "0.5 Hz"),
        (Param::PHASER_RATE, "1,250", "1.25 Hz"),
        (Param::PHASER_RATE, "5e-2 Hz", "0.05 Hz"),
        (FREQUENCY, "8k", "8 kHz"),
        (FREQUENCY, "1k5", "1.5 kHz"),
        (FREQUENCY, "1.2 kHz", "1.2 kHz"),
        (FREQUENCY, "1,200 KHZ", "1.2 kHz"),
        (FREQUENCY, "1,000 Hz", "1 kHz"),
        (FREQUENCY, "1.000 Hz", "1 kHz"),
        (FREQUENCY, "1\u{202f}000\u{a0}Hz", "1 kHz"),
        (FREQUENCY, "1’000", "1 kHz"),
        (FREQUENCY, "1.234,5", "1.2345 kHz"),
        (FREQUENCY, "1,234.5", "1.2345 kHz"),
        (FREQUENCY, "440.125", "440.13 Hz"),
        (FREQUENCY, "４４０Ｈｚ", "440 Hz"),
        (Q, "0,707", "0.707"),
        (Q, "1,414", "1.414"),
        (Param::PRE_DELAY, "0.02 s", "20 ms"),
        (Param::PRE_DELAY, "1,000 ms", "1000 ms"),
        (Param::PRE_DELAY, "0,125 s", "125 ms"),
        (Param::MIX, "50", "50 %"),
        (Param::MIX, " 50. % ", "50 %"),
        (Param::FEEDBACK, "99,5%", "99.5 %"),
        (Param::OUTPUT, "−6\u{a0}dB", "-6 dB"),
        (Param::OUTPUT, "– 6", "-6 dB"),
        (Param::OUTPUT, "-0", "0 dB"),
        (Param::OUTPUT, "+3db", "+3 dB"),
        (Param::PHASER_STEREO, "45 deg", "45°"),
        (Param::PHASER_STAGES, "12 stages", "12"),
        (Param::LOW_CUT, "OFF", "Off"),
        (Param::LOW_CUT, "0 Hz", "Off"),
        (Param::HIGH_CUT, "off", "Off"),
        (Param::HIGH_CUT, "8", "8 kHz"),
        (Param::HIGH_CUT, "8,000", "8 kHz"),
        (Param::HIGH_CUT, "8.000", "8 kHz"),
        (Param::HIGH_CUT, "800", "800 Hz"),
        (Param::FREEZE, "TRUE", "On"),
        (Param::FREEZE, "0", "Off"),
        (Param::ALLPASS, "TRUE", "True"),
        (Param::PHASER_ROUTE, "tail", "Tail Only"),
        (Param::PHASER_SHAPE, "ramp-up", "Ramp Up"),
        (Param::POLARITY, "invert", "Invert"),
        (Param::PHASER_SYNC, "2 bar", "2 Bars"),
        (Param::PHASER_SYNC, "1/8", "1/8"),
        (Param::PHASER_SYNC, "1/8.", "1/8 Dotted"),
        (Param::PRE_DELAY_SYNC, "1/16 T", "1/16 Triplet"),
    ] {
        let read = param.parse(typed).map(|value| param.format_exact(value));
        assert_eq!(read.as_deref(), Ok(meant), "{param}: {typed}");
    }
}

#[test]
fn junk_is_refused_by_every_parameter() {
    let junk = [
        "", " ", "nan", "NaN %", "inf", "-inf", "junk", "-", ".", ",", "k", "%", "1.2.3", "1,2,3",
        "5 0", "--5", "5-", "1e999", "0x10", "5 apples", "1/0", "\0",
    ];
    for param in Param::ALL {
        for text in junk {
            assert!(param.parse_nearest(text).is_err(), "{param}: {text:?}");
        }
    }
}

#[test]
fn errors_name_the_cause_and_the_range() {
    for (param, typed, cause, range) in [
        (Param::MIX, "120", "is out of range", "0 % to 100 %"),
        (Param::MIX, "lots", "is not a number", "0 % to 100 %"),
        (
            Param::LOW_CUT,
            "3 dB",
            "has the wrong unit",
            "Off, 20 Hz to 2 kHz",
        ),
        (
            Param::PHASER_STAGES,
            "2.5",
            "is not a whole number",
            "1 to 24",
        ),
        (
            Param::ALLPASS,
            "1",
            "is not one of the choices",
            "Original, True",
        ),
    ] {
        let message = param.parse(typed).unwrap_err().to_string();
        assert_eq!(
            message,
            format!("\"{typed}\" {cause}: {param} takes {range}")
        );
    }
}

#[test]
fn a_control_takes_the_nearest_value_that_it_can_hold() {
    assert_eq!(Param::MIX.parse_nearest("120"), Ok(1.0));
    assert_eq!(Param::FEEDBACK.parse_nearest("100 %"), Ok(0.995));
    assert_eq!(FREQUENCY.parse_nearest("22,000 Hz"), Ok(20_000.0));
    assert_eq!(Param::PHASER_STAGES.parse_nearest("6.7"), Ok(7.0));
}

#[test]
fn displayed_text_parses_back_at_every_position() {
    for (param, position) in every_position() {
        let value = param.from_position(position);
        let text = param.format(value);
        let as_a_host_would = param.to_position(param.parse(&text).unwrap());
        assert_eq!(param.format(param.from_position(as_a_host_would)), text);
        assert_eq!(param.parse(&param.format_exact(value)), Ok(value));
    }
}
