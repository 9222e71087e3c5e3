use allverb_dsp::{Engine, Settings};
use allverb_params::Param;

use crate::wav::{FRAMES, RATE_HZ, tone};
use crate::{Scratch, largest_difference, peak, read_wav};

const SECOND: usize = RATE_HZ as usize;

#[test]
fn a_preset_with_changes_sounds_like_the_engine() {
    let options = [
        "--preset",
        "freeverb-classic",
        "--set",
        "feedback=92 %",
        "--set",
        "Output=-12",
    ];
    let rendered = Scratch::new().render("in.wav", &[&options[..], &["--tail", "1,0 s"]].concat());

    let mut settings = Settings::classic();
    settings.reverb.feedback = 0.92;
    settings.output_db = -12.0;
    let mut engine = Engine::new(RATE_HZ as f32).unwrap();
    engine.set_settings(&settings);
    let [mut left, mut right] = [0, 1].map(|side| [tone(side), vec![0.0; SECOND]].concat());
    engine.process_stereo(&mut left, &mut right);
    assert!(largest_difference(&rendered[0], &left) < 1e-5);
    assert!(largest_difference(&rendered[1], &right) < 1e-5);
}

#[test]
fn a_preset_is_found_as_a_file_or_among_the_users() {
    let scratch = Scratch::new();
    scratch.write(
        "mine/a.toml",
        "name = 'Up/Down'\nreverb = off\npolarity = invert",
    );
    let inverted: Vec<f32> = tone(0).iter().map(|sample| -sample).collect();
    for preset in ["mine/a.toml", "up/down"] {
        let [left, _] = scratch.render("in.wav", &["--preset", preset, "--tail", "0"]);
        assert!(left == inverted, "{preset}");
    }
}

#[test]
fn the_tail_is_rendered_to_its_end() {
    let options = [
        "--set",
        "feedback=92",
        "--set",
        "pre_delay=0.5 s",
        "--set",
        "output=-6",
    ];
    let [left, _] = Scratch::new().render("in.wav", &options);
    assert!(peak(&left[FRAMES + SECOND..]) > 1e-3);
    assert!(peak(&left[left.len() - SECOND / 20..]) < 10f32.powf(-90.0 / 20.0));
    assert!(left.len() < 10 * SECOND);
}

#[test]
fn freeze_holds_what_rings_when_the_input_ends() {
    let options = [
        "--set",
        "freeze=on",
        "--set",
        "pre_delay=700",
        "--tail",
        "6",
    ];
    let [left, _] = Scratch::new().render("in.wav", &options);
    assert_eq!(left.len(), FRAMES + 6 * SECOND);
    assert!(peak(&left[left.len() - SECOND..]) > 0.03);
}

#[test]
fn an_impulse_response_follows_the_rate_and_the_tempo() {
    let scratch = Scratch::new();
    let first_arrival = |sync: &str| {
        let job = [
            "--impulse",
            "ir.wav",
            "--force",
            "--rate",
            "44,1 kHz",
            "--tempo",
            "100",
        ];
        scratch.succeeds(&[&job[..], &["--preset", "Freeverb Classic", "--set", sync]].concat());
        let (spec, [left, _]) = read_wav(&scratch.path("ir.wav"));
        assert_eq!(spec.sample_rate, 44_100);
        left.iter().position(|sample| sample.abs() > 0.01).unwrap()
    };
    // Freeverb's shortest comb, and then 0.3 s more.
    assert_eq!(first_arrival("pre_delay_sync=off"), 1116);
    assert_eq!(first_arrival("pre_delay_sync=1/8"), 1116 + 13_230);
}

#[test]
fn the_lists_are_complete() {
    let scratch = Scratch::new();
    scratch.write("mine/My Own.toml", "mix = 5");
    scratch.write("mine/bad.toml", "mix = lots");
    let presets = scratch.succeeds(&["--list-presets"]);
    for preset in allverb_presets::factory() {
        assert!(presets.out.contains(&preset.name) && presets.out.contains(&preset.description));
    }
    assert!(presets.out.contains("My Own"));
    assert!(presets.err.contains("bad.toml, line 1"));

    let params = scratch.succeeds(&["--list-params"]).out;
    for param in Param::ALL {
        let line = params
            .lines()
            .find(|line| line.starts_with(&format!("  {} ", param.id())));
        assert!(line.unwrap().ends_with(&param.range_text()));
    }
}

#[test]
fn a_decay_time_holds_whatever_is_set_after_it() {
    let scratch = Scratch::new();
    let job = [
        "--impulse",
        "ir.wav",
        "--rate",
        "16k",
        "--tail",
        "2",
        "--set",
        "mix=100",
    ];
    scratch.succeeds(
        &[
            &job[..],
            &[
                "--set",
                "decay=2 s",
                "--set",
                "delay=60 %",
                "--set",
                "damping=0",
            ],
        ]
        .concat(),
    );
    let (_, [left, _]) = read_wav(&scratch.path("ir.wav"));
    let level_db = |from: usize| {
        10.0 * left[from..from + 4000]
            .iter()
            .map(|x| x * x)
            .sum::<f32>()
            .log10()
    };
    let fall_in_a_second_db = level_db(4000) - level_db(20_000);
    assert!(
        (fall_in_a_second_db - 30.0).abs() < 3.0,
        "{fall_in_a_second_db}"
    );
}

#[test]
fn text_from_a_file_cannot_steer_the_terminal() {
    let scratch = Scratch::new();
    let fields = ["name", "category", "description"]
        .map(|key| format!("{key} = \"\\u001b[31m\\u009b\\u202e\""));
    scratch.write("mine/red.toml", fields.join("\n"));
    scratch.write("mine/bad.toml", "\"\\u001b[31m\" = 1");
    let printed = scratch.succeeds(&["--list-presets"]);
    assert_eq!(printed.out.matches(r"\u{1b}[31m\u{9b}\u{202e}").count(), 3);
    assert!(printed.err.contains("bad.toml") && !printed.err.contains('\x1b'));
}

#[test]
fn the_help_has_an_example_of_each_job() {
    let help = Scratch::new().succeeds(&["--help"]).out;
    let examples = help.split_once("Options:").unwrap().1;
    for job in [
        "voice.flac wet.wav",
        "--into",
        "--impulse",
        "--match",
        "--align",
        "--flatten",
        "--lower-peaks",
    ] {
        assert!(
            examples
                .lines()
                .any(|line| line.contains("allverb-render ") && line.contains(job)),
            "{job}"
        );
    }
}
